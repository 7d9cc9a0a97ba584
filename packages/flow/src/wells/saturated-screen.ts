import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { isWet, type Model } from "../model.js";
import { saturation, saturationSlope } from "../terms/saturation.js";
import { followsHead } from "../terms/thickness.js";
import { effectiveRadius, radialResistance, skinResistance, type OpenScreen } from "./screen.js";
import { Loss, type SaturatedScreens } from "./tables.js";

/** What a screen's conductance is worked out from. */
export interface ScreenMaterials {
  /** The cell's two lateral conductivities. */
  along: Real;
  across: Real;
  skin: Real;
  /** The share of the cell's thickness that carries flow, where that never changes. */
  fill: Real;
}

/** The conductance of a screen that is wholly under water. */
export function saturatedConductance(
  screens: SaturatedScreens,
  entry: number,
  cell: { area: number; thickness: number },
  { along, across, skin, fill }: ScreenMaterials,
): Real {
  const { openings } = screens;
  const loss = screens.losses[entry];
  if (loss === Loss.Given) return Real.of(openings.conductance[entry]);
  const [radius, skinRadius] = [openings.radius[entry], openings.skinRadius[entry]];
  const length = openings.top[entry] - openings.bottom[entry];
  const skinTransmissivity = skin.times(length).times(length === cell.thickness ? fill : 1);
  if (loss === Loss.AcrossSkin)
    return skinTransmissivity.times((Math.PI * (skinRadius + radius)) / (skinRadius - radius));

  const transmissivity = along.times(across).sqrt().times(cell.thickness).times(fill);
  const side = Math.sqrt(cell.area);
  const outer = screens.peaceman ? effectiveRadius(side, side, across.over(along)) : side / Math.sqrt(8 * Math.PI);
  let resistance = loss === Loss.SkinOnly ? Real.of(0) : radialResistance(outer, radius, transmissivity);
  if (loss !== Loss.Aquifer)
    resistance = resistance.plus(skinResistance(skinRadius, radius, skinTransmissivity, transmissivity));
  return Real.of(1).over(resistance);
}

/** A screen whose fixed conductance is scaled by the share of it that is wet. */
export class SaturatedScreen implements OpenScreen {
  readonly bottom: number;
  readonly seeps: boolean;
  private readonly head: Real;
  private readonly full: Real;
  private readonly converts: boolean;

  private constructor(
    { nodes, units }: Model,
    private readonly screens: SaturatedScreens,
    private readonly at: Recorder<string>,
    readonly entry: number,
    node: number,
  ) {
    const unit = units[nodes.unit[node]];
    const thickness = nodes.top[node] - nodes.bottom[node];
    this.bottom = screens.openings.bottom[entry];
    this.seeps = screens.seeps;
    this.head = at.unknown(node);
    this.converts = followsHead(unit);
    const along = at.nodeInput("conductivity", node);
    const start = unit.thickness === "initial" ? at.nodeInput("initialHead", node) : undefined;
    this.full = saturatedConductance(
      screens,
      entry,
      { area: nodes.area[node], thickness },
      {
        along,
        across: along.times(at.nodeInput("anisotropy", node)),
        skin: at.input("skinConductivity", entry),
        fill: start?.minus(nodes.bottom[node]).over(thickness).min(1) ?? Real.of(1),
      },
    );
  }

  /** Undefined where it can pass no water. */
  static open(
    model: Model,
    screens: SaturatedScreens,
    at: Recorder<string>,
    entry: number,
    node: number,
  ): OpenScreen | undefined {
    if (!isWet(at.conditions.status[node])) return undefined;
    const screen = new SaturatedScreen(model, screens, at, entry, node);
    return screen.full.value > 0 ? screen : undefined;
  }

  conductance(level: Real): Real {
    if (!this.converts) return this.full;
    const { screens, bottom, head } = this;
    const surface = screens.wetted === "by-higher" ? head.max(level) : head.max(bottom).plus(level.max(bottom)).over(2);
    const fill = surface.minus(bottom).over(screens.openings.top[this.entry] - bottom);
    const { value } = fill;
    if (value <= 0) return Real.of(0);
    const slope = this.at.conditions.lagged ? 0 : saturationSlope(value, screens.smoothing);
    return this.full.times(fill.map(saturation(value, screens.smoothing), slope));
  }

  flow(level: Real, seeps: boolean): Real {
    const { head, bottom } = this;
    const isPerched = this.seeps && (level.value < bottom || (this.converts && head.value < bottom));
    const fills = level.value >= head.value;
    const difference = fills
      ? level.minus(isPerched ? head.max(bottom) : head)
      : (isPerched && seeps ? level.max(bottom) : level).minus(head);
    return this.conductance(level).times(difference);
  }

  flowAtLimit(limit: number, level: Real): Real {
    return this.conductance(level).times(this.head.max(this.bottom).negated().plus(Math.max(limit, this.bottom)));
  }
}
