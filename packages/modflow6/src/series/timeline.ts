import { InputError, type Place } from "@adj/base";
import type { TimeStep } from "@adj/flow";

export const METHODS = ["STEPWISE", "LINEAR", "LINEAREND"] as const;

/** The times at which a series has values, and how it is read between them. */
export interface Timeline {
  name: string;
  place: Place;
  method: (typeof METHODS)[number];
  times: readonly number[];
  /** The last value holds to the end of the simulation. Otherwise a step beyond it is an error. */
  extended: boolean;
}

const isClose = (a: number, b: number): boolean => Math.abs(a - b) <= 2.3e-14 * Math.max(Math.abs(a), Math.abs(b));

/**
 * The share that each record has in a step's value: the mean over the step or, for LINEAREND, the value at its end.
 * Within one record of a stepwise series the share is exactly 1, so such steps have equal values.
 */
export function sharesAt(timeline: Timeline, step: TimeStep): Map<number, number> {
  const { times, method } = timeline;
  const end = snap(times, step.totalTime);
  const start = method === "LINEAREND" ? end : snap(times, step.totalTime - step.length, step.totalTime);
  const holds = timeline.extended || (method === "STEPWISE" && start === end);
  if (times.length === 0 || start < times[0] || (end > times[times.length - 1] && !holds)) {
    const range = times.length > 0 ? `runs from ${times[0]} to ${times.at(-1)}` : "has no values";
    const reason = `the time series ${timeline.name} ${range}, but is needed from ${start} to ${end}`;
    throw new InputError(reason, timeline.place);
  }
  const shares = new Map<number, number>();
  const add = (record: number, share: number): void => {
    if (share !== 0) shares.set(record, (shares.get(record) ?? 0) + share);
  };
  let record = lastNotAfter(times, start);
  do {
    const next = times[record + 1] ?? Infinity;
    const [from, to] = [Math.max(start, times[record]), Math.min(end, next)];
    const share = end > start ? (to - from) / (end - start) : 1;
    const along = method === "STEPWISE" ? 0 : ((from + to) / 2 - times[record]) / (next - times[record]);
    add(record, share * (1 - along));
    add(record + 1, share * along);
  } while (++record < times.length && times[record] < end);
  return shares;
}

/** The time of a record, if it differs from `time` only by the rounding of numbers of the size of `scale`. */
function snap(times: readonly number[], time: number, scale = 0): number {
  const record = lastNotAfter(times, time);
  return [times[record], times[record + 1]].find((near) => isClose(near + scale, time + scale)) ?? time;
}

function lastNotAfter(times: readonly number[], time: number): number {
  let [low, high] = [-1, times.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}
