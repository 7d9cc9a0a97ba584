import { bytesOf } from "@adj/base";
import { formatNumber } from "@adj/fortran";
import type { SeriesFile } from "@adj/simulation";

const NAME_LENGTH = 40;

/** With all 17 digits, as Fortran's G0 has them. */
export const fullPrecision = (value: number): string =>
  formatNumber(value, "G26.17")
    .trim()
    .replace(/(?<=\d)E?([+-])0*(?=\d)/, "E$1");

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
  const texts = values.map((value) =>
    digits ? formatNumber(value, `G${digits + 7}.${digits}`).trim() : fullPrecision(value),
  );
  return Buffer.from(`${[formatNumber(time, "G20.13").trim(), ...texts].join(",")}\n`);
}
