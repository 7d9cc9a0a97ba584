// The tabular files of TABFILES.
import type { TimeStep } from "@adj/flow";
import type { TextReader } from "@adj/fortran";

/** Each rate holds from its time to the next. */
export interface RateSeries {
  times: Float64Array;
  rates: Float64Array;
}

export function readRateSeries(reader: TextReader, count: number): RateSeries {
  reader.checkRoom(count, "times and rates");
  const [times, rates] = [new Float64Array(count), new Float64Array(count)];
  for (let row = 0; row < count; row++) {
    const line = reader.line(`time and rate ${row + 1} of ${count}`);
    [times[row], rates[row]] = [line.real("the time"), line.real("the rate")];
    if (times[row] < times[row - 1]) throw line.error(`the time ${times[row]} is before that of the line above`);
  }
  return { times, rates };
}

/** As in MODFLOW, a step that starts outside the table takes its nearest rate, and one that runs off its end gets nothing there. */
export function meanRate({ times, rates }: RateSeries, { totalTime: end, length }: TimeStep): number {
  const start = end - length;
  const last = times.length - 1;
  if (start < times[0]) return rates[0];
  if (start > times[last]) return rates[last];
  let [row, high] = [0, last];
  while (high - row > 1) {
    const middle = (row + high) >> 1;
    if (times[middle] <= start) row = middle;
    else high = middle;
  }
  if (length === 0 || (row < last && end <= times[row + 1])) return rates[row];
  let volume = 0;
  for (; row < last && times[row] < end; row++)
    volume += rates[row] * (Math.min(end, times[row + 1]) - Math.max(start, times[row]));
  return volume / length;
}
