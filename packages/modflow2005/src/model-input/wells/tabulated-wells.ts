import type { TimeStep, WellTable } from "@adj/flow";
import type { Fields, TextReader } from "@adj/fortran";
import { nodesOf } from "../stresses/list-tables.js";
import { readFlags, type PeriodReader, type StressContext } from "../stresses/stress-package.js";
import { readCell } from "./read-cell.js";
import { periodsOfSteps, spanAt, tablesOfSeries } from "./step-tables.js";

/** Each rate holds from its time to the next. */
interface Rates {
  times: number[];
  rates: number[];
}

/** WEL with TABFILES, which has a list in its first stress period alone. */
export function tabulatedWells(
  reader: TextReader,
  context: StressContext,
  count: number,
  fading: Pick<WellTable, "fadeFraction">,
): PeriodReader {
  if (readFlags(reader, context, ["ITMP"], 0)[0] <= 0) {
    context.note(reader.place, "ITMP of stress period 1 is not positive, so no well of TABFILES pumps, as in MODFLOW");
    return () => [];
  }
  reader.checkRoom(count, "wells of TABFILES", 10);
  const cells = new Int32Array(count);
  const series = Array.from(cells, (_, well) => {
    const fields = reader.list(`TABUNIT of well ${well + 1}`);
    const rates = readRates(fields, context);
    cells[well] = readCell(fields, context);
    return rates;
  });
  const nodes = nodesOf(cells, context);
  const ratesAt = (step: TimeStep): Float64Array => Float64Array.from(series, (rates) => meanRate(rates, step));
  return periodsOfSteps(context, [
    tablesOfSeries(context, cells, ratesAt, (rate) => ({ kind: "well", nodes, inputs: { rate }, ...fading })),
  ]);
}

function readRates(fields: Fields, { nameFile }: StressContext): Rates {
  const [unit, count] = [fields.integer("TABUNIT"), fields.integer("TABVAL")];
  const entry = nameFile.entryOfUnit(unit);
  if (!entry) throw fields.error(`TABUNIT is ${unit}, but the name file has no such unit`);
  if (count < 1) throw fields.error(`TABVAL is ${count}, but must be at least 1`);
  // Wells may share a file, and each reads it from the start.
  const file = nameFile.openText(entry.path, entry.place);
  const series: Rates = { times: [], rates: [] };
  for (let record = 0; record < count; record++) {
    const line = file.line(`${count} times and rates`);
    const time = line.real("the time");
    if (time < series.times[record - 1]) throw line.error(`the time ${time} is earlier than the one before it`);
    series.times.push(time);
    series.rates.push(line.real("the rate"));
  }
  return series;
}

/** As in MODFLOW, a step that starts outside the table takes the nearest rate, and one that leaves it gets no more. */
function meanRate({ times, rates }: Rates, { totalTime: end, length }: TimeStep): number {
  const start = end - length;
  const last = times.length - 1;
  if (start < times[0]) return rates[0];
  if (start >= times[last]) return rates[last];
  let span = spanAt(times, start);
  if (end <= times[span + 1]) return rates[span];
  let volume = 0;
  for (; span < last && times[span] < end; span++)
    volume += rates[span] * (Math.min(end, times[span + 1]) - Math.max(start, times[span]));
  return volume / length;
}
