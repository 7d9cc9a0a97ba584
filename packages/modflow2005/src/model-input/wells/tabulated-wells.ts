import type { TimeStep, WellTable } from "@adj/flow";
import type { Fields, TextReader } from "@adj/fortran";
import { meanRate, readRateSeries, type RateSeries } from "../rate-series.js";
import { nodesOf } from "../stresses/list-tables.js";
import { readFlags, type PeriodReader, type StressContext } from "../stresses/stress-package.js";
import { readCell } from "./read-cell.js";
import { periodsOfSteps, tablesOfSeries } from "./step-tables.js";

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
  const ratesAt = (step: TimeStep): Float64Array => Float64Array.from(series, (rates) => rateIn(rates, step));
  return periodsOfSteps(context, [
    tablesOfSeries(context, cells, ratesAt, (rate) => ({ kind: "well", nodes, inputs: { rate }, ...fading })),
  ]);
}

function readRates(fields: Fields, { nameFile }: StressContext): RateSeries {
  const [unit, count] = [fields.integer("TABUNIT"), fields.integer("TABVAL")];
  const entry = nameFile.entryOfUnit(unit);
  if (!entry) throw fields.error(`TABUNIT is ${unit}, but the name file has no such unit`);
  if (count < 1) throw fields.error(`TABVAL is ${count}, but must be at least 1`);
  // Wells may share a file, and each reads it from the start.
  return readRateSeries(nameFile.openText(entry.path, entry.place), count);
}

/** Unlike a stream's, a well's step that starts at the last time takes the last rate. */
function rateIn(series: RateSeries, step: TimeStep): number {
  return step.totalTime - step.length >= series.times.at(-1)! ? series.rates.at(-1)! : meanRate(series, step);
}
