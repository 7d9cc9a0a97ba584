// MODFLOW 6's binary records: little-endian, with 8-byte reals and no record markers.
import { bytesOf } from "@adj/base";
import type { TimeStep } from "@adj/flow";
import type { BudgetRecord } from "../package/flow-package.js";

/** The three sizes in a record's header: columns, rows and layers. */
export type Extent = readonly [number, number, number];

/** Whose numbers a list's two columns hold: a model and a package for each. */
export type Sides = readonly [string, string, string, string];

const integers = (...values: number[]): Uint8Array => bytesOf(Int32Array.from(values));
const reals = (...values: number[]): Uint8Array => bytesOf(Float64Array.from(values));
const label = (text: string): Buffer => Buffer.from(text.slice(0, 16).padEnd(16), "latin1");

/** As in a head file. The last of `extent` is the layer's number. */
export function arrayRecord(step: TimeStep, text: string, extent: Extent, values: Float64Array): Buffer {
  const { indexInPeriod, period, periodTime, totalTime } = step;
  const header = [integers(indexInPeriod + 1, period + 1), reals(periodTime, totalTime), label(text)];
  return Buffer.concat([...header, integers(...extent), bytesOf(values)]);
}

function budgetHeader(step: TimeStep, text: string, [columns, rows, layers]: Extent, method: number): Uint8Array[] {
  return [
    integers(step.indexInPeriod + 1, step.period + 1),
    label(text.padStart(16)),
    integers(columns, rows, -layers, method),
    reals(step.length, step.periodTime, step.totalTime),
  ];
}

export function budgetArray(step: TimeStep, text: string, extent: Extent, values: Float64Array): Buffer {
  return Buffer.concat([...budgetHeader(step, text, extent, 1), bytesOf(values)]);
}

/** `record` holds the numbers as they are to be written. Entries whose own number is below 1 are left out. */
export function budgetList(step: TimeStep, record: BudgetRecord, extent: Extent, sides: Sides): Buffer {
  const { text, ids, otherIds, flows, auxiliary = [] } = record;
  const body = Buffer.allocUnsafe(ids.length * (16 + 8 * auxiliary.length));
  let [count, at] = [0, 0];
  for (let entry = 0; entry < ids.length; entry++) {
    if (ids[entry] < 1) continue;
    count++;
    at = body.writeInt32LE(ids[entry], at);
    at = body.writeInt32LE(otherIds?.[entry] ?? entry + 1, at);
    at = body.writeDoubleLE(flows[entry], at);
    for (const { values } of auxiliary) at = body.writeDoubleLE(values[entry], at);
  }
  return Buffer.concat([
    ...budgetHeader(step, text, extent, 6),
    ...sides.map(label),
    integers(auxiliary.length + 1),
    ...auxiliary.map(({ name }) => label(name)),
    integers(count),
    body.subarray(0, at),
  ]);
}
