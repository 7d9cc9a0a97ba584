import type { Tape } from "./tape.js";

export type Operand = Real | number;

export const valueOf = (operand: Operand): number => (typeof operand === "number" ? operand : operand.value);

/** A number whose arithmetic goes on a tape. A constant has none, so a law also runs as plain arithmetic. */
export class Real {
  private constructor(
    readonly value: number,
    readonly tape: Tape | undefined,
    /** -1 for a constant. */
    readonly slot: number,
  ) {}

  static of(operand: Operand): Real {
    return typeof operand === "number" ? new Real(operand, undefined, -1) : operand;
  }

  static variable(tape: Tape, value: number): Real {
    return new Real(value, tape, tape.push(-1, 0, -1, 0));
  }

  /** A number that is on a tape already. */
  static at(tape: Tape, slot: number, value: number): Real {
    return new Real(value, tape, slot);
  }

  /** Any function of this number, given its value and its slope here. */
  map(value: number, slope: number): Real {
    const { tape } = this;
    return tape && slope !== 0
      ? new Real(value, tape, tape.push(this.slot, slope, -1, 0))
      : new Real(value, undefined, -1);
  }

  /** Any function of this number and another, given its value and its two slopes here. */
  combine(other: Real, value: number, slope: number, otherSlope: number): Real {
    const tape = this.tape ?? other.tape;
    return new Real(value, tape, tape ? tape.push(this.slot, slope, other.slot, otherSlope) : -1);
  }

  plus(other: Operand): Real {
    if (typeof other === "number") return new Real(this.value + other, this.tape, this.slot);
    return this.combine(other, this.value + other.value, 1, 1);
  }

  minus(other: Operand): Real {
    if (typeof other === "number") return new Real(this.value - other, this.tape, this.slot);
    return this.combine(other, this.value - other.value, 1, -1);
  }

  times(other: Operand): Real {
    if (typeof other === "number") return this.map(this.value * other, other);
    return this.combine(other, this.value * other.value, other.value, this.value);
  }

  over(other: Operand): Real {
    if (typeof other === "number") return this.map(this.value / other, 1 / other);
    const quotient = this.value / other.value;
    return this.combine(other, quotient, 1 / other.value, -quotient / other.value);
  }

  negated(): Real {
    return this.map(-this.value, -1);
  }

  /** At 0, a slope that would be infinite counts as 0, as does that to the exponent. */
  pow(exponent: Operand): Real {
    const [base, power] = [this.value, valueOf(exponent)];
    const value = base ** power;
    const slope = base !== 0 ? (power * value) / base : power === 1 ? 1 : 0;
    if (typeof exponent === "number") return this.map(value, slope);
    return this.combine(exponent, value, slope, base > 0 ? value * Math.log(base) : 0);
  }

  sqrt(): Real {
    const root = Math.sqrt(this.value);
    return this.map(root, root === 0 ? 0 : 0.5 / root);
  }

  log(): Real {
    return this.map(Math.log(this.value), 1 / this.value);
  }

  exp(): Real {
    const value = Math.exp(this.value);
    return this.map(value, value);
  }

  abs(): Real {
    return this.value < 0 ? this.negated() : this;
  }

  /** The smaller of the two. A tie goes to this one, as it does in `max`. */
  min(other: Operand): Real {
    return this.value <= valueOf(other) ? this : Real.of(other);
  }

  max(other: Operand): Real {
    return this.value >= valueOf(other) ? this : Real.of(other);
  }
}

export const ZERO = Real.of(0);
