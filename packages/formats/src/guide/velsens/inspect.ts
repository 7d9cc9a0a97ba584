import { VelsensRecords, type VelsensLayout } from "./records.js";

export interface VelsensRecordSummary {
  /** All three count from 1. */
  record: number;
  measurement: number;
  step: number;
  nonZeros: number;
  min: number;
  max: number;
}

/** The length of the file's records, which tells adj's layout from the 2007 program's. */
export function velsensRecordBytes(path: string, layout: VelsensLayout): number {
  const records = new VelsensRecords(path, layout);
  records.close();
  return records.recordBytes;
}

/** A summary of each record in turn. */
export function* inspectVelsens(path: string, layout: VelsensLayout): Generator<VelsensRecordSummary> {
  for (const { measurement, step, values } of eachRecord(path, layout)) {
    let [nonZeros, min, max] = [0, Infinity, -Infinity];
    for (let at = 0; at < values.length; at++) {
      if (values[at] !== 0) nonZeros++;
      min = Math.min(min, values[at]);
      max = Math.max(max, values[at]);
    }
    const record = (measurement - 1) * layout.steps + step;
    yield { record, measurement, step, nonZeros, min: shortestSingle(min), max: shortestSingle(max) };
  }
}

/** Measurements and steps count from 1. */
export function* eachRecord(
  path: string,
  layout: VelsensLayout,
): Generator<{ measurement: number; step: number; values: Float32Array; isLast: boolean }> {
  const records = new VelsensRecords(path, layout);
  try {
    for (let record = 0; record < records.count; record++) {
      const [measurement, step] = [Math.floor(record / layout.steps), record % layout.steps];
      const values = records.read(measurement, step)!;
      yield { measurement: measurement + 1, step: step + 1, values, isLast: record + 1 === records.count };
    }
  } finally {
    records.close();
  }
}

/** The number with the fewest digits, from six on, that rounds to this single-precision value. */
export function shortestSingle(value: number): number {
  for (let digits = 6; value !== 0 && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}
