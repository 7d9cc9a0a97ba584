import type { Conditions } from "../terms/term.js";

const MOST_IN_A_STEP = 8;

/**
 * Newton's method can jump for ever between a pump's full rate and none, since at neither does it see the limit between
 * them. A well that has just made that jump is held at its limit for one iteration.
 */
export class Swings {
  /** The heads of the step being solved. Under any others, no well is held. */
  private heads?: Float64Array;
  /** 1 for the full rate at the last iterate, -1 for none, and 0 for anything else. */
  private readonly sides: Int8Array;
  private readonly throttled: Uint8Array;
  private readonly counts: Uint8Array;
  private readonly iterates: Float64Array;

  constructor(wells: number) {
    this.sides = new Int8Array(wells);
    this.throttled = new Uint8Array(wells);
    this.counts = new Uint8Array(wells);
    this.iterates = new Float64Array(wells);
  }

  enter({ heads }: Conditions): void {
    if (heads === this.heads) return;
    this.heads = heads;
    for (const values of [this.sides, this.throttled, this.counts]) values.fill(0);
    this.iterates.fill(NaN);
  }

  isThrottled(well: number, { heads }: Conditions): boolean {
    return this.throttled[well] === 1 && heads === this.heads;
  }

  /** A new iterate frees the well. `mark` is any number that changes with the heads of its cells. */
  isNewIterate(well: number, mark: number): boolean {
    if (mark === this.iterates[well]) return false;
    this.iterates[well] = mark;
    this.throttled[well] = 0;
    return true;
  }

  /** Takes the share of its rate that a free pump delivers. True if the well is now held. */
  record(well: number, share: number): boolean {
    const side = share >= 1 ? 1 : share <= 0 ? -1 : 0;
    const swings = side * this.sides[well] < 0 && this.counts[well] < MOST_IN_A_STEP;
    this.sides[well] = swings ? 0 : side;
    if (swings) [this.throttled[well], this.counts[well]] = [1, this.counts[well] + 1];
    return swings;
  }

  /** Frees every well. True if one was held, so that what has been solved is not yet the true equations. */
  release(): boolean {
    const wasHeld = this.throttled.includes(1);
    this.throttled.fill(0);
    return wasHeld;
  }
}
