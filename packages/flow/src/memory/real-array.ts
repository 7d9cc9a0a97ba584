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
    return this.realOf(this.values[index], this.slots[index]);
  }

  realOf(value: number, slot: number): Real {
    return slot < 0 ? Real.of(value) : Real.at(this.tape, slot, value);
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
    if (values.length > this.values.length) [this.values, this.slots] = [values.slice(), slots.slice()];
    this.values.set(values);
    this.slots.set(slots);
    this.length = length;
  }

  /** For hot formulas with hand-written slopes: the slot of a number that depends on two others, or -1 if neither has one. */
  slotOf(first: number, perFirst: number, second: number, perSecond: number): number {
    return first < 0 && second < 0 ? -1 : this.tape.push(first, perFirst, second, perSecond);
  }

  put(index: number, value: number, slot: number): void {
    this.values[index] = value;
    this.slots[index] = slot;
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
