import type { StrataTable } from "./table.js";

/** The share of its conductivity at the ground that a slice has left, over a stretch of its height. */
export class Decay {
  /** Of the share, over the stretch. Without decay, it is the thickness. */
  integral = 0;
  atTop = 0;
  perDecay = 0;

  constructor(private readonly strata: StrataTable) {}

  evaluate(slice: number, top: number, bottom: number): this {
    const rate = Math.LN10 * this.strata.inputs.decay[slice];
    const depth = this.strata.ground[slice] - top;
    const thickness = top - bottom;
    const fall = rate * thickness;
    this.atTop = rate === 0 ? 1 : Math.exp(-rate * depth);
    this.integral = fall === 0 ? this.atTop * thickness : (-this.atTop * Math.expm1(-fall)) / rate;
    // The centre of the share's weight, as a part of the thickness. The exact form cancels where it falls little.
    const centre = Math.abs(fall) < 1e-3 ? 0.5 - fall / 12 : 1 / fall - 1 / Math.expm1(fall);
    this.perDecay = -Math.LN10 * this.integral * (depth + centre * thickness);
    return this;
  }
}
