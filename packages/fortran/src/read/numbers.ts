import { isExponentLetter, MINUS, PLUS, POINT, ZERO } from "./characters.js";

/** The powers of ten that a double holds exactly. */
export const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** A number as Fortran reads it (`1.5D3`, `1.5+3`), or NaN if the text is no finite number. */
export function parseNumber(text: string): number {
  const bytes = Buffer.from(text.trim());
  return parseReal(bytes, 0, bytes.length, 0, 0);
}

/**
 * The correctly rounded value of `bytes[start, end)`, or NaN if they are no finite number.
 * `decimals` places are implied where there is no point; `scale` (a format's P) applies where there is no exponent.
 */
export function parseReal(bytes: Buffer, start: number, end: number, decimals: number, scale: number): number {
  let at = start;
  const negative = bytes[at] === MINUS;
  if (negative || bytes[at] === PLUS) at++;

  const first = at;
  let mantissa = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) mantissa = mantissa * 10 + digit;
    else if (digit === POINT - ZERO && point < 0) point = at;
    else break;
  }
  if (at - first <= (point < 0 ? 0 : 1)) return NaN;

  const power = (point < 0 ? -decimals : point + 1 - at) + (at < end ? parseExponent(bytes, at, end) : -scale);
  let value: number;
  // Both operands are exact here, so the one rounding of the product or quotient is the correct one.
  if (mantissa < 2 ** 53 && power >= -22 && power <= 22) {
    value = power < 0 ? mantissa / POWERS[-power] : mantissa * POWERS[power];
  } else {
    value = Number(`${bytes.toString("latin1", first, at).replace(".", "")}e${power}`);
    if (value === Infinity) return NaN;
  }
  return negative ? 0 - value : value;
}

function parseExponent(bytes: Buffer, start: number, end: number): number {
  let at = isExponentLetter(bytes[start]) ? start + 1 : start;
  const negative = bytes[at] === MINUS;
  if (negative || bytes[at] === PLUS) at++;
  if (at >= end) return NaN;
  let exponent = 0;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit < 0 || digit > 9) return NaN;
    exponent = Math.min(exponent * 10 + digit, 99_999);
  }
  return negative ? -exponent : exponent;
}

/** NaN or an infinity, as Fortran reads them. Programs write these where a cell has no value. */
export const isGap = (text: string): boolean => /^\s*[+-]?(nan(\(\w*\))?|inf(inity)?)\s*$/i.test(text);

/** Whether a Fortran INTEGER can hold the value. `3.0` counts: its meaning is certain. */
export const isInteger = (value: number): boolean => (value | 0) === value;
