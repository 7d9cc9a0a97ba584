import { bytesOf } from "@adj/base";
import type { SeriesFile } from "@adj/simulation";

const NAME_LENGTH = 40;

/** Fortran's G form without its blanks, which may have more digits than a field of fixed width is made for. */
function general(value: number, count: number, exponentWidth = 2): string {
  const [mantissa, exponent] = Math.abs(value)
    .toExponential(count - 1)
    .split("e");
  const [sign, digits, whole] = [value < 0 ? "-" : "", mantissa.replace(".", ""), Number(exponent) + 1];
  if (whole >= 0 && whole <= count) return `${sign}${digits.slice(0, whole) || "0"}.${digits.slice(whole)}`;
  return `${sign}0.${digits}E${whole < 0 ? "-" : "+"}${String(Math.abs(whole)).padStart(exponentWidth, "0")}`;
}

export const fullPrecision = (value: number): string => general(value, 17, 1);

export function formatSeriesHeader({ binary }: SeriesFile, names: string[]): Buffer {
  if (!binary) return Buffer.from(`${["time", ...names].join(",")}\n`);
  return Buffer.concat([
    Buffer.from(`cont double${String(NAME_LENGTH).padStart(4)}`.padEnd(100)),
    bytesOf(Int32Array.of(names.length)),
    ...names.map((name) => Buffer.from(name.slice(0, NAME_LENGTH).padEnd(NAME_LENGTH), "latin1")),
  ]);
}

/** One time step of an observation file, laid out as MODFLOW 6 does, since instruction files can count on columns. */
export function formatSeriesRow({ binary, digits }: SeriesFile, time: number, values: number[]): Uint8Array {
  if (binary) return bytesOf(Float64Array.from([time, ...values]));
  const texts = values.map((value) => (digits ? general(value, digits) : fullPrecision(value)));
  return Buffer.from(`${[general(time, 13), ...texts].join(",")}\n`);
}
