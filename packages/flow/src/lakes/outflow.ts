import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { wettedAt } from "../streams/channel.js";
import type { OutletLaw } from "./table.js";

/** Out of the lake. `available` is what is left to draw on; a steady step sets no limit. */
export function outflow(
  at: Pick<Recorder<string>, "input">,
  outlet: number,
  law: OutletLaw,
  stage: Real,
  available: Real | undefined,
): Real {
  if (law.kind === "pumped") return at.input("outletRate", outlet).min(available ?? Infinity);
  const depth = stage.minus(at.input("sill", outlet));
  if (depth.value <= 0) return Real.of(0);
  switch (law.kind) {
    case "released": {
      const share = depth.over(law.fadeHeight).min(1);
      return at.input("outletRate", outlet).times(share.times(share.negated().plus(2)));
    }
    case "stream": {
      const [width, roughness, bankRoughness] = ["width", "roughness", "bankRoughness"].map((name) =>
        at.input(name, outlet),
      );
      const hydraulics = { width, roughness, bankRoughness, drive: Real.of(law.drive) };
      const steps = depth.over(law.depthStep);
      const below = Math.min(Math.floor(steps.value), law.rows - 2);
      const [low, high] = [below, below + 1].map(
        (row) => wettedAt(law.channel, Real.of(row * law.depthStep), hydraulics).flow,
      );
      return low.plus(high.minus(low).times(steps.minus(below)));
    }
    default: {
      const height = depth.min(law.greatestDepth ?? Infinity);
      const width = at.input("width", outlet).times(law.coefficient);
      if (law.kind === "weir") return width.times(height.pow(1.5));
      const roughness = at.input("roughness", outlet);
      if (roughness.value <= 0) return Real.of(0);
      return width
        .times(height.pow(5 / 3))
        .times(at.input("slope", outlet).sqrt())
        .over(roughness);
    }
  }
}
