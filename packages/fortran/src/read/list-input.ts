import type { InputError, Place } from "@adj/base";
import { COMMA, HASH, isBlank, isSeparator, quoted, SLASH, SPACE, STAR } from "./characters.js";
import { expected, type Fields, type NumberArray } from "./fields.js";
import { isMistypedNumber, type Line, refuseDecimalComma } from "./line.js";
import { isGap, isInteger, parseReal } from "./numbers.js";
import { takePlainNumbers } from "./plain-numbers.js";

/** One list-directed READ: it starts on a new line, takes as many lines as it needs, and drops the rest of the last. */
export class ListInput implements Fields {
  /** Lets `fill` store NaN for a NaN or an infinity. */
  allowsGaps = false;
  private repeats = 0;
  private repeated = 0;
  private afterValue = false;

  constructor(
    private readonly reader: { line(item: string): Line },
    /** The line that is being read. Options that follow the values can be read from it. */
    public line: Line,
  ) {}

  get place(): Place {
    return this.line.place;
  }

  /** Another number follows on the line, and would be dropped. */
  get hasSurplus(): boolean {
    return this.repeats > 0 || (!this.line.atEnd && /^[+-]?\.?\d[\d.*ED+-]*$/.test(this.line.peek()));
  }

  error(reason: string): InputError {
    return this.line.error(reason);
  }

  integer(item: string, fallback?: number): number {
    return fallback === undefined || this.numberFollows() ? this.next(true, item, true) : fallback;
  }

  real(item: string, fallback?: number): number {
    return fallback === undefined || this.numberFollows() ? this.next(false, item, true) : fallback;
  }

  acceptGap(): boolean {
    if (this.repeats > 0 || !this.line.acceptGap()) return false;
    this.afterValue = true;
    return true;
  }

  word(item: string): string {
    this.seek(item);
    return this.line.word(item);
  }

  /** Fills `target[start, end)`. An Int32Array takes integers only. */
  fill(target: NumberArray, item: string, start = 0, end = target.length): void {
    const integer = target instanceof Int32Array;
    for (let index = start; index < end;) {
      if (this.repeats === 0) {
        const first = index;
        index = takePlainNumbers(this.line, target, index, end, integer);
        if (index > first) this.afterValue = true;
      }
      if (index < end) target[index++] = this.next(integer, item, false);
    }
  }

  private numberFollows(): boolean {
    return this.repeats > 0 || isMistypedNumber(this.line.peek());
  }

  private next(integer: boolean, item: string, alone: boolean): number {
    if (this.repeats > 0) {
      this.repeats--;
      if (integer && !isInteger(this.repeated)) throw this.error(expected(true, item, `${this.repeated}`));
      return this.repeated;
    }
    this.seek(item);
    const { line } = this;
    const { bytes, at: start, end: lineEnd } = line;
    let end = start;
    for (; end < lineEnd; end++) {
      const byte = bytes[end];
      if (byte <= SLASH && (byte === SPACE || byte === SLASH || isSeparator(byte))) break;
    }
    line.at = end;
    let value = parseReal(bytes, start, end, 0, 0);
    if (Number.isNaN(value)) value = this.startRepeat(start, end);
    if (integer ? !isInteger(value) : Number.isNaN(value)) {
      if (this.allowsGaps && !integer && isGap(bytes.toString("latin1", start, end).replace(/^\d+\*/, ""))) return NaN;
      throw this.error(expected(integer, item, quoted(bytes.toString("utf8", start, Math.max(end, start + 1)))));
    }
    if (alone && !integer && bytes[end] === COMMA) refuseDecimalComma(line, start, end, item);
    return value;
  }

  /** The value of `3*1.5`, or NaN. */
  private startRepeat(start: number, end: number): number {
    const { bytes } = this.line;
    let star = start;
    while (star < end && bytes[star] !== STAR) star++;
    const count = parseReal(bytes, start, star, 0, 0);
    if (star + 1 >= end || !isInteger(count) || count < 1) return NaN;
    this.repeats = count - 1;
    return (this.repeated = parseReal(bytes, star + 1, end, 0, 0));
  }

  /** Moves to the next value. Fortran leaves a variable as it was for an empty value, which is never what is meant. */
  private seek(item: string): void {
    for (;;) {
      const { line } = this;
      const { bytes, end } = line;
      let { at } = line;
      for (; at < end; at++) {
        const byte = bytes[at];
        if (byte === COMMA) {
          if (!this.afterValue) throw this.error(`expected a value for ${item}, but found none before a comma`);
          this.afterValue = false;
        } else if (byte === HASH) at = end;
        else if (!isBlank(byte)) break;
      }
      line.at = at;
      if (at < end) break;
      this.line = this.reader.line(item);
    }
    this.afterValue = true;
  }
}
