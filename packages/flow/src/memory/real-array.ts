import { Real, type Operand } from "../law/real.js";
import type { Tape } from "../law/tape.js";

/** A list of `Real`s that takes no object for each, so that long lists are quick to load, search and shift. */
export class RealArray {
  length = 0;
  values = new Float64Array(64);
  /** On the tape, or -1 for a constant. */
  slots = new Int32Array(64);

  constructor(private readonly tape: Tape) {}

  get(index: number): Real {
    const slot = this.slots[index];
    return slot < 0 ? Real.of(this.values[index]) : Real.at(this.tape, slot, this.values[index]);
  }

  set(index: number, operand: Operand): void {
    const isConstant = typeof operand === "number";
    this.values[index] = isConstant ? operand : operand.value;
    this.slots[index] = isConstant ? -1 : operand.slot;
  }

  /** New entries are to be set before they are read. */
  resize(length: number): void {
    if (length > this.values.length) {
      const { values, slots } = this;
      (this.values = new Float64Array(2 * length)).set(values);
      (this.slots = new Int32Array(2 * length)).set(slots);
    }
    this.length = length;
  }

  fill(length: number, value: number): void {
    this.resize(length);
    for (let index = 0; index < length; index++) this.set(index, value);
  }

  copy({ values, slots, length }: RealArray): void {
    this.resize(length);
    for (let index = 0; index < length; index++) {
      this.values[index] = values[index];
      this.slots[index] = slots[index];
    }
  }

  /** Moves the entries from `start` on by `distance`, either way, and the end of the list with them. */
  shift(start: number, distance: number): void {
    const end = this.length;
    this.resize(end + distance);
    this.values.copyWithin(start + distance, start, end);
    this.slots.copyWithin(start + distance, start, end);
  }

  /** Adds `factor` times the entry `offset` further on to every `stride`th entry from `start`. */
  addMultiples(start: number, stride: number, offset: number, factor: Real): void {
    const { values, slots, tape, length } = this;
    const { value: scale, slot: scaleSlot } = factor;
    for (let n = start; n < length; n += stride) {
      const rate = values[n + offset];
      values[n] += scale * rate;
      if (slots[n + offset] >= 0) slots[n] = tape.push(slots[n], 1, slots[n + offset], scale);
      if (scaleSlot >= 0) slots[n] = tape.push(slots[n], 1, scaleSlot, rate);
    }
  }
}
