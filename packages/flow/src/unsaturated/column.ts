import { ZERO, type Real } from "../law/real.js";
import type { Tape } from "../law/tape.js";
import { RealArray } from "../memory/real-array.js";
import { infiltrate, route, settleOn } from "./routing.js";
import { SAME_CONTENT, SCHEMES } from "./schemes.js";
import type { Soil } from "./soil.js";
import type { WaveRules } from "./table.js";
import { draw, type Demand, type Roots } from "./uptake.js";
import { Field, Kind, Waves } from "./waves.js";

/** Takes water from a column for a time, and returns the depth taken. */
export type Uptake = (column: Column, duration: number) => Real;

export interface ColumnStep {
  /** From the top to the water table at the end of the step. */
  thickness: Real;
  inflow: Real;
  duration: number;
  substeps?: number;
  uptake?: Uptake;
}

/** The unsaturated zone over one place. One object serves all of a law's columns in turn. */
export class Column {
  readonly waves: Waves;
  soil!: Soil;
  private readonly spare: RealArray;

  constructor(
    tape: Tape,
    readonly rules: WaveRules,
  ) {
    this.waves = new Waves(new RealArray(tape));
    this.spare = new RealArray(tape);
  }

  get thickness(): number {
    return this.waves.value(0, Field.Depth);
  }

  get stored(): number {
    return this.waves.storedValue(this.soil.residual.value);
  }

  /** Why the last step cannot stand, if it cannot. */
  get overflow(): string | undefined {
    const { capacity, capacitySetting } = this.rules;
    if (this.waves.peak <= capacity) return undefined;
    return `the unsaturated zone needs more than the ${capacity} waves that it has room for: raise ${capacitySetting}`;
  }

  /** Leaves one water content throughout, or the residual one if that is more. */
  fill(thickness: Real, content: Real | number): void {
    const held = this.soil.residual.max(content);
    this.waves.fill(thickness.max(0), held, this.soil.fluxAt(held));
  }

  /** Returns the depths of water that reach the aquifer and that the roots take. */
  advance({ thickness, inflow, duration, substeps = 1, uptake }: ColumnStep): { recharge: Real; taken: Real } {
    const { waves, soil, rules } = this;
    const time = duration / substeps;
    waves.peak = 0;
    if (this.thickness <= 0) waves.fill(0, soil.residual, 0);
    // A water table at rest counts as rising: both ways have the same slope there, which a dead band would hide.
    const rises = thickness.value - this.thickness <= rules.tolerance;
    if (!rises) this.uncover(thickness);
    const collectsFirst = rules.scheme === "fans";

    let recharge = ZERO;
    let taken = ZERO;
    for (let substep = 0; substep < substeps; substep++) {
      infiltrate(waves, soil, rules, inflow);
      recharge = recharge.plus(route(waves, soil, SCHEMES[rules.scheme], time));
      if (rises && collectsFirst && substep === 0)
        recharge = recharge.plus(waves.storedBelow(thickness, soil.residual));
      if (uptake) taken = taken.plus(uptake(this, time));
    }
    if (rises && !collectsFirst) recharge = recharge.plus(waves.storedBelow(thickness, soil.residual));
    if (thickness.value <= 0) waves.fill(0, soil.residual, 0);
    else if (rises) settleOn(waves, soil, waves.waveAt(thickness.value), thickness);
    return { recharge, taken };
  }

  /** Lets roots draw on the column. Unless `accepts` the depth taken, it is left as it was. */
  tryDraw(roots: Roots, demand: Demand, accepts: (taken: Real) => boolean = () => true): Real {
    const { waves, spare } = this;
    spare.copy(waves.data);
    const taken = draw(waves, this.soil, this.rules, roots, demand);
    if (taken.value >= 0 && accepts(taken)) return taken;
    waves.data.copy(spare);
    return ZERO;
  }

  /** A falling water table leaves dry ground, into which the deepest wave moves on. */
  private uncover(thickness: Real): void {
    const { waves, soil } = this;
    if (Math.abs(waves.value(0, Field.Content) - soil.residual.value) <= SAME_CONTENT)
      return waves.set(0, Field.Depth, thickness);
    waves.insert(0, thickness, soil.residual, 0, Kind.Front);
    waves.setFrontSpeed(1, 0);
  }
}
