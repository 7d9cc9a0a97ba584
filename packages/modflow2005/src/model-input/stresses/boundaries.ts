import { NodeStatus } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { describeCell } from "@adj/simulation";
import { readParameterCount } from "../parameters.js";
import { listPeriods, readListOptions } from "./list-periods.js";
import { type InputColumn, type ListKind, nodesOf } from "./list-tables.js";
import { type CellList, checkedCell } from "./lists.js";
import { fieldsOf, type StressContext, type StressPackage } from "./stress-package.js";

const CONDUCTANCE: InputColumn = { name: "Cond", input: "conductance", scaled: true };
const DRAIN: InputColumn[] = [{ name: "Elevation", input: "elevation" }, CONDUCTANCE];

/** The line with the most entries, the cell-by-cell unit and the options. The most entries need not be known here. */
export function readListHeader(
  reader: TextReader,
  context: StressContext,
  fileType: string,
): Pick<ListKind, "auxiliary" | "free"> {
  const line = reader.line(`the largest number of ${fileType} entries`);
  const fields = fieldsOf(line, context);
  fields.integer(`the largest number of ${fileType} entries`);
  if (fileType !== "CHD") context.budgetUnits[fileType] = fields.integer(`I${fileType}CB`, 0);
  return { auxiliary: readListOptions(line, context.note).auxiliary, free: context.basic.freeFormat };
}

function plainPackage(
  fileType: string,
  kind: ListKind["kind"],
  columns: InputColumn[],
  check?: typeof checkActive,
): StressPackage {
  return (reader, context) => {
    const parameterCount = readParameterCount(reader);
    const complete: ListKind["complete"] = check && ((list, nodes, period) => check(list, nodes, period, context));
    return listPeriods(
      reader,
      context,
      { kind, columns, complete, ...readListHeader(reader, context, fileType) },
      fileType,
      parameterCount,
    );
  };
}

export const readDrn = plainPackage("DRN", "drain", DRAIN);

export const readGhb = plainPackage("GHB", "general-head", [{ name: "Bhead", input: "head" }, CONDUCTANCE]);

export const readRiv = plainPackage("RIV", "river", [
  { name: "Stage", input: "stage" },
  CONDUCTANCE,
  { name: "Rbot", input: "bottom" },
]);

export const readChd = plainPackage(
  "CHD",
  "specified-head",
  [
    { name: "Shead", input: "startHead", scaled: true },
    { name: "Ehead", input: "endHead", scaled: true },
  ],
  checkActive,
);

function checkActive(list: CellList, nodes: Int32Array, period: number, { numbering }: StressContext): object {
  const { status, grid } = numbering;
  // After the first period, a dormant cell may have wetted.
  const entry = nodes.findIndex(
    (node) => node < 0 || status[node] === NodeStatus.Dry || (period === 0 && status[node] === NodeStatus.Dormant),
  );
  if (entry >= 0)
    throw list.error(entry, `${describeCell(grid, list.cells[entry])} is inactive, so its head cannot be specified`);
  return {};
}

const RETURN_FLOW: InputColumn[] = [
  ...["LayR", "RowR", "ColR"].map((name) => ({ name, integer: true, optional: true })),
  { name: "Rfprop", optional: true },
];

export const readDrt: StressPackage = (reader, context) => {
  const line = reader.line("MXADRT IDRTCB NPDRT MXL");
  const fields = fieldsOf(line, context);
  fields.integer("MXADRT");
  const [budgetUnit, parameterCount] = ["IDRTCB", "NPDRT", "MXL"].map((item) => fields.integer(item, 0));
  context.budgetUnits.DRT = budgetUnit;
  const { auxiliary, hasOwn: returns } = readListOptions(line, context.note, "RETURNFLOW");
  const kind: ListKind = {
    kind: "return-drain",
    columns: returns ? [...DRAIN, ...RETURN_FLOW] : DRAIN,
    auxiliary,
    ignoresAuxiliaryFactor: true,
    free: context.basic.freeFormat,
    complete: (list) => returnFlows(list, context),
  };
  return listPeriods(reader, context, kind, "DRT", Math.max(parameterCount, 0));
};

function returnFlows(list: CellList, context: StressContext): object {
  const [layers, rows, columns, fractions] = list.columns.slice(DRAIN.length);
  const returnFractions = new Float64Array(list.cells.length);
  const cells = list.cells.map((_, entry) => {
    if (!layers?.[entry]) return -1;
    const cell = checkedCell(context.dis.shape, layers[entry], rows[entry], columns[entry], list, entry);
    const fraction = (returnFractions[entry] = fractions[entry]);
    if (fraction < 0 || fraction > 1) throw list.error(entry, `Rfprop is ${fraction}, but must be from 0 to 1`);
    return fraction > 0 ? cell : -1;
  });
  return { returnNodes: nodesOf(cells, context), returnFractions };
}
