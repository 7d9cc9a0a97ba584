import { timeSteps, type StressTable, type TimeStep } from "@adj/flow";
import { mayShareTable } from "@adj/simulation";
import type { PeriodReader, StressContext } from "../stresses/stress-package.js";

/** Gives the index of a step's table. */
export type StepTable = (step: TimeStep) => number;

/** A step whose values are those of the step before shares its table. */
export function tablesOfSeries(
  context: StressContext,
  cells: Int32Array,
  valuesAt: (step: TimeStep) => Float64Array,
  tableOf: (values: Float64Array) => StressTable,
): StepTable {
  let last: { values: Float64Array; index: number } | undefined;
  return (step) => {
    const values = valuesAt(step);
    if (!last || !mayShareTable(last.values, values)) {
      last = { values, index: context.tables.push(context.shelf.keep(tableOf(values))) - 1 };
      context.listCells.set(last.index, cells);
    }
    return last.index;
  };
}

/** Tables go by step only in periods within which they change. */
export function periodsOfSteps({ dis }: StressContext, sources: StepTable[]): PeriodReader {
  const steps = timeSteps(dis.periods);
  let first = 0;
  return (period) => {
    const ofPeriod = steps.slice(first, (first += dis.periods[period].steps));
    const bySteps = ofPeriod.map((step) => sources.map((source) => source(step)));
    return bySteps.every((tables) => tables.every((table, n) => table === bySteps[0][n])) ? bySteps[0] : { bySteps };
  };
}
