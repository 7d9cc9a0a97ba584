import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { isWet, type Model, type NodeInputs } from "../model.js";
import { unchanged } from "../properties.js";
import { saturation, saturationSlope } from "../terms/saturation.js";
import { followsHead } from "../terms/thickness.js";
import { effectiveRadius, radialResistance, skinResistance, type OpenScreen } from "./screen.js";
import { Loss, type SaturatedScreens } from "./tables.js";

/** Gives an input of the screen's cell, as it is before any property table changes it. */
export type CellInput = (input: keyof NodeInputs) => Real;

/** The conductance of a screen that is wholly under water. */
export function saturatedConductance(
  model: Model,
  screens: SaturatedScreens,
  entry: number,
  node: number,
  read: CellInput,
  skin: Real,
): Real {
  const { nodes, units } = model;
  const { openings } = screens;
  const loss = screens.losses[entry];
  if (loss === Loss.Given) return Real.of(openings.conductance[entry]);
  const unit = units[nodes.unit[node]];
  const thickness = nodes.top[node] - nodes.bottom[node];
  const fill = unit.thickness === "initial" ? read("initialHead").minus(nodes.bottom[node]).over(thickness).min(1) : 1;
  const [radius, skinRadius] = [openings.radius[entry], openings.skinRadius[entry]];
  const length = openings.top[entry] - openings.bottom[entry];
  const share = length === thickness ? fill : 1;
  const skinTransmissivity = skin.times(length).times(share);
  if (loss === Loss.AcrossSkin)
    return skinTransmissivity.times((Math.PI * (skinRadius + radius)) / (skinRadius - radius));

  const along = read("conductivity");
  const rule = unit.axes?.cross ?? "same";
  const anisotropy = rule === "same" ? Real.of(1) : read("crossConductivity").over(rule === "own" ? along : 1);
  const transmissivity = along.times(anisotropy.sqrt()).times(thickness).times(share);
  const side = Math.sqrt(nodes.area[node]);
  const outer = screens.peaceman ? effectiveRadius(side, side, anisotropy) : side / Math.sqrt(8 * Math.PI);
  let resistance = loss === Loss.SkinOnly ? Real.of(0) : radialResistance(outer, radius, transmissivity);
  if (loss !== Loss.Aquifer)
    resistance = resistance.plus(skinResistance(skinRadius, radius, skinTransmissivity, transmissivity));
  return Real.of(1).over(resistance);
}

/** The share of a screen that passes water. */
export function wettedShare(
  { nodes, units }: Model,
  screens: SaturatedScreens,
  entry: number,
  node: number,
  head: Real,
  level: Real,
): Real {
  if (!followsHead(units[nodes.unit[node]])) return Real.of(1);
  const { wetted, smoothing, openings } = screens;
  const bottom = openings.bottom[entry];
  const surface = wetted === "by-higher" ? head.max(level) : head.max(bottom).plus(level.max(bottom)).over(2);
  const fill = surface.minus(bottom).over(openings.top[entry] - bottom);
  return fill.value <= 0
    ? Real.of(0)
    : fill.map(saturation(fill.value, smoothing), saturationSlope(fill.value, smoothing));
}

/** A screen whose fixed conductance is scaled by the share of it that is wet. */
export class SaturatedScreen implements OpenScreen {
  readonly bottom: number;
  readonly seeps: boolean;
  private readonly head: Real;
  private readonly full: Real;
  private readonly converts: boolean;

  private constructor(
    private readonly model: Model,
    private readonly screens: SaturatedScreens,
    private readonly at: Recorder<string>,
    readonly entry: number,
    private readonly node: number,
  ) {
    this.bottom = screens.openings.bottom[entry];
    this.seeps = screens.seeps;
    this.head = at.unknown(node);
    this.converts = followsHead(model.units[model.nodes.unit[node]]);
    const read: CellInput = (input) => at.nodeInput(unchanged(model, input), node);
    this.full = saturatedConductance(model, screens, entry, node, read, at.input("skinConductivity", entry));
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
    const share = wettedShare(this.model, this.screens, this.entry, this.node, this.head, level);
    return this.full.times(this.at.conditions.lagged ? share.value : share);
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
