/** A record of arithmetic: for each result, its two operands at most and its derivative to each. */
export class Tape {
  size = 0;
  /** After `pullBack`, the derivative to each slot. After `pushForward`, the change of each. */
  weights = new Float64Array(256);
  private operands = new Int32Array(512);
  private slopes = new Float64Array(512);

  clear(): void {
    this.size = 0;
  }

  /** Returns the slot of a result. An operand of -1 is absent, so a slot with two of them is an independent variable. */
  push(first: number, perFirst: number, second: number, perSecond: number): number {
    if (this.size === this.weights.length) this.grow();
    const at = 2 * this.size;
    this.operands[at] = first;
    this.operands[at + 1] = second;
    this.slopes[at] = perFirst;
    this.slopes[at + 1] = perSecond;
    return this.size++;
  }

  /** Sets `weights`, up to a slot, to that slot's derivatives. */
  differentiate(slot: number): void {
    const { weights } = this;
    for (let earlier = 0; earlier < slot; earlier++) weights[earlier] = 0;
    weights[slot] = 1;
    this.pullBack(slot);
  }

  /** Adds the weight of each result, from `last` down, to those of its operands. */
  pullBack(last: number = this.size - 1): void {
    const { weights, operands, slopes } = this;
    for (let slot = last; slot >= 0; slot--) {
      const weight = weights[slot];
      if (weight === 0) continue;
      if (operands[2 * slot] >= 0) weights[operands[2 * slot]] += weight * slopes[2 * slot];
      if (operands[2 * slot + 1] >= 0) weights[operands[2 * slot + 1]] += weight * slopes[2 * slot + 1];
    }
  }

  /** Works out the change of every result from those that `weights` holds for the independent variables. */
  pushForward(): void {
    const { weights, operands, slopes } = this;
    for (let slot = 0; slot < this.size; slot++) {
      const first = operands[2 * slot];
      const second = operands[2 * slot + 1];
      if (first < 0 && second < 0) continue;
      weights[slot] =
        (first < 0 ? 0 : weights[first] * slopes[2 * slot]) + (second < 0 ? 0 : weights[second] * slopes[2 * slot + 1]);
    }
  }

  private grow(): void {
    const { operands, slopes } = this;
    this.weights = new Float64Array(operands.length);
    (this.operands = new Int32Array(2 * operands.length)).set(operands);
    (this.slopes = new Float64Array(2 * slopes.length)).set(slopes);
  }
}
