import type { InputError, Place } from "@adj/base";
import { COMMA, isBlank, isDigit, isSeparator, quoted } from "./characters.js";
import { expected, type Fields } from "./fields.js";
import { isGap, isInteger, parseReal } from "./numbers.js";

/** A line, as far as its columns go. */
interface Line extends Pick<Fields, "place" | "error"> {
  readonly bytes: Buffer;
  readonly start: number;
  readonly end: number;
  at: number;
}

/** Where a numeric field that starts at `start` ends: after its width, or early at a comma or the end of the line. */
export function fieldEnd({ bytes, end }: Line, start: number, width: number): number {
  const last = Math.min(start + width, end);
  let at = start;
  while (at < last && bytes[at] !== COMMA) at++;
  return at;
}

/** The number in a field: 0 if it is blank, NaN if it is not one number. */
export function parseField(bytes: Buffer, start: number, end: number, decimals: number, scale: number): number {
  while (start < end && isBlank(bytes[start])) start++;
  while (start < end && isBlank(bytes[end - 1])) end--;
  if (start >= end) return 0;
  const value = parseReal(bytes, start, end, decimals, scale);
  if (!Number.isNaN(value)) return value;
  // Old programs wrote "1.0E 03" and "-  5".
  const closed = Buffer.from(bytes.toString("latin1", start, end).replace(/(?<=[ED+-]) +/gi, ""));
  return parseReal(closed, 0, closed.length, decimals, scale);
}

export function fieldError(line: Line, start: number, end: number, integer: boolean, item: string): InputError {
  const text = line.bytes.toString("utf8", start, end);
  const columns = `columns ${start - line.start + 1} to ${end - line.start}`;
  const advice = /\t|[\d.] +[\d.+-]/.test(text)
    ? ". The values are read in fixed columns here, but seem to be in free format: align them, or declare free format"
    : "";
  return line.error(expected(integer, item, `${quoted(text)} in ${columns}`) + advice);
}

/** Fields of one width, as I10 and F10.0 read them: they may touch, and a blank one is 0. */
export class FixedFields implements Fields {
  constructor(
    private readonly line: Line,
    private readonly width: number,
  ) {}

  get place(): Place {
    return this.line.place;
  }

  error(reason: string): InputError {
    return this.line.error(reason);
  }

  integer(item: string, fallback?: number): number {
    return this.value(true, item, fallback);
  }

  real(item: string, fallback?: number): number {
    return this.value(false, item, fallback);
  }

  acceptGap(): boolean {
    const { line, width } = this;
    const end = fieldEnd(line, line.at, width);
    if (isDigit(line.bytes[end - 1]) || !isGap(line.bytes.toString("latin1", line.at, end))) return false;
    line.at = Math.min(end < line.at + width ? end + 1 : end, line.end);
    return true;
  }

  /** A text field of its own width, trimmed. */
  text(width: number): string {
    const { line } = this;
    const start = line.at;
    line.at = Math.min(start + width, line.end);
    return line.bytes.toString("utf8", start, line.at).trim();
  }

  private value(integer: boolean, item: string, fallback: number | undefined): number {
    const { line, width } = this;
    const start = line.at;
    const end = fieldEnd(line, start, width);
    const value = parseField(line.bytes, start, end, 0, 0);
    if (integer ? !isInteger(value) : Number.isNaN(value)) {
      if (fallback !== undefined && /^\s*[^\s\d.+-]/.test(line.bytes.toString("latin1", start, end))) return fallback;
      throw fieldError(line, start, end, integer, item);
    }
    if (end === start + width && end < line.end) this.refuseOverhang(start, end, value, item);
    line.at = Math.min(end < start + width ? end + 1 : end, line.end);
    return value;
  }

  /** A number that runs over the edge of its field is cut there. One that fills the next field merely touches. */
  private refuseOverhang(start: number, end: number, value: number, item: string): void {
    const { line } = this;
    const { bytes } = line;
    if (isSeparator(bytes[end - 1]) || isSeparator(bytes[end])) return;
    let first = end;
    while (first > start && !isSeparator(bytes[first - 1])) first--;
    let last = end;
    while (last < line.end && !isSeparator(bytes[last])) last++;
    const whole = parseReal(bytes, first, last, 0, 0);
    if (last - end >= this.width || !(Math.abs(whole - value) > 1e-4 * Math.abs(whole))) return;
    throw line.error(
      `${quoted(bytes.toString("utf8", first, last))} for ${item} runs past column ${end - line.start}, where its ` +
        `field ends, and would be read as ${value}: align it, or declare free format`,
    );
  }
}
