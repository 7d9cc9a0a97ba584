import { InputError } from "@adj/base";
import { NodeStatus, type TimeStep } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { describeCell } from "@adj/simulation";
import { nodesOf } from "../stresses/list-tables.js";
import type { StressContext, StressPackage } from "../stresses/stress-package.js";
import { readCell } from "./read-cell.js";
import { periodsOfSteps, tablesOfSeries, type StepTable } from "./step-tables.js";

/** Cells with a value at each of the package's times. */
interface CellSeries {
  cells: Int32Array;
  /** IAUX. */
  faces: Float64Array;
  values: Float64Array[];
}

export const readFhb: StressPackage = (reader, context) => {
  const header = reader.list("NBDTIM NFLW NHED IFHBSS IFHBCB NFHBX1 NFHBX2");
  const items = ["NBDTIM", "NFLW", "NHED", "IFHBSS", "IFHBCB", "NFHBX1", "NFHBX2"];
  const [timeCount, flowCount, headCount, variesInSteady, unit, ...extras] = items.map((item) => header.integer(item));
  if (flowCount < 1 && headCount < 1) return () => [];
  if (timeCount < 1) throw header.error(`NBDTIM is ${timeCount}, but must be at least 1`);
  for (const count of extras) {
    if (count > 5) throw header.error(`FHB has ${count} auxiliary variables of one kind, but may have 5 at most`);
    for (let n = 0; n < count; n++) reader.line("the name and weight of an auxiliary variable");
  }
  const times = readTimes(reader, timeCount, context);
  const flows = readSeries(reader, "flow", flowCount, extras[0], timeCount, context);
  const heads = readSeries(reader, "head", headCount, extras[1], timeCount, context);
  const isConstant = timeCount === 1 || (!context.dis.transient && variesInSteady === 0);

  const sources: StepTable[] = [];
  if (flowCount > 0) {
    const nodes = nodesOf(flows.cells, context);
    const ratesAt = (step: TimeStep): Float64Array =>
      Float64Array.from(flows.values, (values) => (isConstant ? values[0] : meanOver(times, values, step)));
    sources.push(
      tablesOfSeries(context, flows.cells, ratesAt, (rate) => ({ kind: "specified-flow", nodes, inputs: { rate } })),
    );
  }
  const held = heldNodes(heads.cells, context);
  if (headCount > 0) {
    const headsAt = ({ totalTime }: TimeStep): Float64Array =>
      Float64Array.from(heads.values, (values) => (isConstant ? values[0] : valueAt(times, values, totalTime)));
    const common = { kind: "specified-head", nodes: held, isTabulated: true } as const;
    sources.push(
      tablesOfSeries(context, heads.cells, headsAt, (head) => ({
        ...common,
        inputs: { startHead: head, endHead: head },
      })),
    );
  }
  reportFlows(context, unit, flows);

  const readPeriod = periodsOfSteps(context, sources);
  const refuseOverlap = overlapCheck(reader, held, context);
  return (period) => (refuseOverlap(), readPeriod(period));
};

/** The line that says where the values are, and what multiplies them. */
function openValues(reader: TextReader, what: string, { nameFile }: StressContext): [TextReader, number] {
  const fields = reader.list(`IFHBUN CNSTM IFHBPT of ${what}`);
  const [unit, factor] = [fields.integer(`IFHBUN of ${what}`), fields.real(`CNSTM of ${what}`)];
  fields.integer(`IFHBPT of ${what}`);
  return [nameFile.textOfUnit(unit, fields.place), factor];
}

function readTimes(reader: TextReader, count: number, context: StressContext): Float64Array {
  const [source, factor] = openValues(reader, "the times", context);
  source.checkRoom(count, "times");
  const given = new Float64Array(count);
  source.list("BDTIM").fill(given, "BDTIM");
  const times = given.map((time) => time * factor);
  if (times[0] !== 0) throw source.error(`the first time of FHB is ${times[0]}, but must be 0`);
  if (times.some((time, n) => time < times[n - 1])) throw source.error("the times of FHB must not fall");
  return times;
}

function readSeries(
  reader: TextReader,
  what: string,
  count: number,
  extras: number,
  timeCount: number,
  context: StressContext,
): CellSeries {
  if (count < 1) return { cells: new Int32Array(), faces: new Float64Array(), values: [] };
  const [source, factor] = openValues(reader, `the specified ${what}s`, context);
  source.checkRoom(count, `cells of specified ${what}`, 10);
  const [cells, faces] = [new Int32Array(count), new Float64Array(count)];
  const given = new Float64Array(timeCount);
  const values = Array.from(cells, (_, entry) => {
    const fields = source.list(`cell ${entry + 1} of specified ${what}`);
    cells[entry] = readCell(fields, context);
    faces[entry] = fields.integer("IAUX");
    fields.fill(given, `the ${what}s of cell ${entry + 1}`);
    const scaled = given.map((value) => value * factor);
    if (!scaled.every(Number.isFinite)) throw fields.error(`a ${what} times CNSTM is too large`);
    return scaled;
  });
  for (let extra = 0; extra < extras; extra++) {
    const [other] = openValues(reader, "an auxiliary variable", context);
    for (let entry = 0; entry < count; entry++) other.list("auxiliary values").fill(given, "an auxiliary value");
  }
  return { cells, faces, values };
}

/** A cell that is inactive is passed over, and one that is listed twice takes its last head. */
function heldNodes(cells: Int32Array, context: StressContext): Int32Array {
  const lastEntry = new Map(Array.from(cells, (cell, entry) => [cell, entry]));
  return nodesOf(cells, context).map((node, entry) =>
    context.numbering.status[node] <= NodeStatus.Fixed && lastEntry.get(cells[entry]) === entry ? node : -1,
  );
}

/** Checks the tables that have been added since it was last called. */
function overlapCheck(
  { file }: TextReader,
  held: Int32Array,
  { tables, numbering: { grid } }: StressContext,
): () => void {
  const isHeld = new Set(held.filter((node) => node >= 0));
  let checked = 0;
  return () => {
    for (; checked < tables.length; checked++) {
      const table = tables[checked];
      const node =
        table.kind === "specified-head" && !table.isTabulated ? table.nodes.find((n) => isHeld.has(n)) : undefined;
      if (node === undefined) continue;
      const cell = describeCell(grid, grid.cellOfNode[node]);
      throw new InputError(
        `both FHB and CHD specify the head in ${cell}. MODFLOW uses FHB's: take the cell out of CHD`,
        { file },
      );
    }
  };
}

function reportFlows({ budgetUnits, reports, tables }: StressContext, unit: number, { faces }: CellSeries): void {
  budgetUnits.FHB = unit;
  reports.push({
    budget: [
      {
        type: "FHB",
        label: "SPECIFIED FLOWS",
        form: "list",
        flows: ({ flows }) => flows.stresses.filter(({ table }) => tables[table].kind === "specified-flow"),
        auxiliary: () => [{ name: "IFACE", values: faces }],
      },
    ],
  });
}

/** Linear between the times, and beyond the last. At a time that is repeated, it is the earlier value. */
function valueAt(times: Float64Array, values: Float64Array, time: number, span = spanAt(times, time, true)): number {
  const length = times[span + 1] - times[span];
  return length === 0
    ? values[span + 1]
    : values[span] + ((time - times[span]) / length) * (values[span + 1] - values[span]);
}

function meanOver(times: Float64Array, values: Float64Array, { totalTime: end, length }: TimeStep): number {
  const start = end - length;
  const [first, last] = [spanAt(times, start), spanAt(times, end, true)];
  if (last <= first) return valueAt(times, values, (start + end) / 2);
  let volume = 0;
  for (let span = first; span <= last; span++) {
    const [from, to] = [span === first ? start : times[span], span === last ? end : times[span + 1]];
    volume += (to - from) * valueAt(times, values, (from + to) / 2, span);
  }
  return volume / length;
}

/** The last record at or before a time, but neither the very last nor one before the first. `times` do not fall. */
function spanAt(times: ArrayLike<number>, time: number, takesEarlier = false): number {
  let low = 0;
  for (let high = times.length - 2; low < high;) {
    const middle = (low + high + 1) >> 1;
    if (takesEarlier ? times[middle] < time : times[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}
