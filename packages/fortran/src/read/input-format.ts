import { POINT } from "./characters.js";
import type { NumberArray } from "./fields.js";
import { fieldEnd, fieldError, parseField } from "./fixed-fields.js";
import { parseFormat, type ParsedFormat } from "./format-syntax.js";
import type { Line } from "./line.js";
import { isGap, isInteger } from "./numbers.js";
import type { TextReader } from "./text-reader.js";

/** A Fortran format for reading numbers, such as `(1X,10F8.2)`. */
export class InputFormat {
  /** The first line with a value whose decimal point the format had to supply. */
  impliedPoint?: Line;
  /** The first line that ended before its last field, which was then read as 0. */
  shortLine?: Line;
  /** Lets `read` store NaN for a NaN or an infinity. */
  allowsGaps = false;

  private constructor(private readonly format: ParsedFormat) {}

  /** Undefined if the text is not a format that reads numbers. */
  static parse(text: string): InputFormat | undefined {
    const format = parseFormat(text);
    return format && new InputFormat(format);
  }

  /** One READ statement into `target[start, end)`. An Int32Array takes integers only. */
  read(reader: TextReader, target: NumberArray, item: string, start = 0, end = target.length): void {
    const { edits, reversion } = this.format;
    const integer = target instanceof Int32Array;
    let line = reader.lineOrBlank(item);
    let index = start;
    let scale = 0;
    let blanksAreZeros = false;
    for (let next = 0; index < end || (next < edits.length && edits[next].kind !== "number"); next++) {
      if (next === edits.length) {
        next = reversion;
        line = reader.lineOrBlank(item);
      }
      const edit = edits[next];
      if (edit.kind === "move") line.at = Math.max(line.start, line.at + edit.by);
      else if (edit.kind === "column") line.at = line.start + Math.max(edit.column - 1, 0);
      else if (edit.kind === "scale") scale = integer ? 0 : edit.power;
      else if (edit.kind === "blanks") blanksAreZeros = edit.areZeros;
      else if (edit.kind === "next-line") line = reader.lineOrBlank(item);
      else {
        const decimals = integer ? 0 : edit.decimals;
        for (let left = edit.count; left > 0; left--) {
          if (index === end) return;
          const first = line.at;
          const last = fieldEnd(line, first, edit.width);
          const value = blanksAreZeros
            ? parseZeroFilled(line.bytes.toString("latin1", first, last), decimals, scale)
            : parseField(line.bytes, first, last, decimals, scale);
          if (integer ? !isInteger(value) : Number.isNaN(value)) {
            const isAllowed = this.allowsGaps && !integer && isGap(line.bytes.toString("latin1", first, last));
            if (!isAllowed) throw fieldError(line, first, last, integer, item);
          }
          if (first >= line.end) this.shortLine ??= line;
          if (decimals > 0 && value && !hasPoint(line.bytes, first, last)) this.impliedPoint ??= line;
          target[index++] = value;
          line.at = last < line.end ? Math.min(last + 1, first + edit.width) : first + edit.width;
        }
      }
    }
  }
}

function hasPoint(bytes: Buffer, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (bytes[at] === POINT) return true;
  return false;
}

function parseZeroFilled(field: string, decimals: number, scale: number): number {
  const bytes = Buffer.from(field.trimStart().replaceAll(" ", "0"));
  return parseField(bytes, 0, bytes.length, decimals, scale);
}
