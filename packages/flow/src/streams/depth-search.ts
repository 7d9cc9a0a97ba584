import { Real } from "../law/real.js";
import { findRoot } from "../law/roots.js";
import type { Tape } from "../law/tape.js";
import { wettedAt, type Hydraulics, type Wetted } from "./channel.js";
import type { StreamTable } from "./table.js";

const LEAST_DEPTH = 1e-14;
const GREATEST_DEPTH = 1e12;

/** Where a function rises through 0, bracketed outward from a guess. It leaves nothing on the tape. */
export function searchDepth(excess: (depth: Real) => Real, guess: number, tape?: Tape): number {
  const size = tape?.size ?? 0;
  const valueAt = (depth: number): number => {
    const { value } = excess(Real.of(depth));
    if (tape) tape.size = size;
    return value;
  };
  const isDeeper = valueAt(guess) < 0;
  let far = Math.max(guess, 2 * LEAST_DEPTH);
  for (let factor = 1.1; far > LEAST_DEPTH && far < GREATEST_DEPTH; factor = Math.min(factor ** 3, 4)) {
    const near = far;
    far = isDeeper ? far * factor : far / factor;
    if (valueAt(far) < 0 !== isDeeper) return findRoot(valueAt, far, near);
  }
  return isDeeper ? far : 0;
}

/** The area of the section in which a reach's channel carries a flow. */
export function areaAtFlow(
  { channels, channelOfReach, inputs, rules }: StreamTable,
  reach: number,
  flow: number,
): number {
  if (flow <= 0) return 0;
  const [width, roughness, bankRoughness] = [inputs.width, inputs.roughness, inputs.bankRoughness].map((values) =>
    Real.of(values[reach]),
  );
  const hydraulics = {
    width,
    roughness,
    bankRoughness,
    drive: Real.of(rules.manningFactor * Math.sqrt(inputs.slope[reach])),
  };
  const at = (depth: Real): Wetted => wettedAt(channels[channelOfReach[reach]], depth, hydraulics);
  return at(Real.of(searchDepth((depth) => at(depth).flow.minus(flow), wideDepth(flow, hydraulics)))).area.value;
}

/** Exact for a wide channel, and a guess for a cross section. */
export function wideDepth(flow: number, { width, drive, roughness }: Hydraulics): number {
  return ((flow * roughness.value) / (drive.value * width.value)) ** 0.6;
}
