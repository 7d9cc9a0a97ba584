import { timeSteps } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import type { Context } from "../context.js";
import { meanRate, readRateSeries } from "../rate-series.js";
import type { SfrHeader } from "./sfr-header.js";

/** By segment, from 0: its FLOW in a step of a period. */
export type InflowFiles = Map<number, (period: number, step: number) => number>;

/** The list of TABFILES, which follows the first stress period. */
export function readInflowFiles(reader: TextReader, header: SfrHeader, { nameFile, dis, note }: Context): InflowFiles {
  const files: InflowFiles = new Map();
  if (header.inflowFiles === 0) return files;
  const steps = timeSteps(dis.periods);
  const firstSteps = steps.filter(({ indexInPeriod }) => indexInPeriod === 0);
  for (let file = 1; file <= header.inflowFiles; file++) {
    const list = reader.list(`SEGNUM NUMVAL IUNIT of tabular file ${file}`);
    const [segment, count, unit] = ["SEGNUM", "NUMVAL", "IUNIT"].map((item) => list.integer(item));
    if (segment < 1 || segment > header.segments)
      throw list.error(`SEGNUM is ${segment}, but NSS is ${header.segments}`);
    if (count < 1) throw list.error(`NUMVAL is ${count}, but must be at least 1`);
    const entry = nameFile.entryOfUnit(unit);
    if (!entry) throw list.error(`unit ${unit} is not in the name file ${nameFile.path}`);
    const source = nameFile.openText(entry.path, entry.place);
    const { times, rates } = readRateSeries(source, count);
    if (rates.some((rate) => rate < 0)) note({ file: source.file }, "a negative inflow counts as 0, as in MODFLOW");
    const series = { times, rates: rates.map((rate) => Math.max(rate, 0)) };
    files.set(segment - 1, (period, step) => meanRate(series, steps[firstSteps[period].index + step]));
  }
  return files;
}
