import { addressOf, describeCell } from "@adj/simulation";
import { findFace } from "../aquifer/faces.js";
import { readListParameters } from "./list-periods.js";
import { type ListKind, tableSource } from "./list-tables.js";
import { type CellList, checkedCell, readList } from "./lists.js";
import type { StressContext, StressPackage } from "./stress-package.js";

export const readHfb: StressPackage = (reader, context) => {
  const line = reader.line("NPHFB MXFB NHFBNP");
  const parameterCount = Math.max(line.integer("NPHFB"), 0);
  line.integer("MXFB");
  const plainCount = line.integer("NHFBNP");
  const kind: ListKind = {
    kind: "barrier",
    columns: [
      { name: "IROW2", integer: true },
      { name: "ICOL2", integer: true },
      { name: "Hydchr", input: "characteristic", scaled: true },
    ],
    auxiliary: [],
    free: true,
    complete: (list) => barrierFaces(list, context),
  };
  const parameters = readListParameters(reader, context, kind, "HFB", parameterCount);
  const sources =
    plainCount > 0 ? [tableSource(readList(reader, plainCount, kind, "the HFB6 list", context), kind, context)] : [];
  const active =
    parameterCount > 0 ? parameters.activate(reader.list("NACTHFB").integer("NACTHFB"), "among the active ones") : [];
  const tables = [...sources, ...active].map((source) => source(0));
  return () => tables;
};

function barrierFaces(list: CellList, context: StressContext): object {
  const { shape } = context.dis;
  const [rows, columns] = list.columns;
  const faces = list.cells.map((cell, entry) => {
    const { layer, row, column } = addressOf(shape, cell);
    const other = checkedCell(shape, layer, rows[entry], columns[entry], list, entry);
    if (Math.abs(row - rows[entry]) + Math.abs(column - columns[entry]) !== 1) {
      throw list.error(entry, `${describeCell(shape, cell)} and ${describeCell(shape, other)} share no face`);
    }
    const node = context.numbering.nodeOfCell[Math.min(cell, other)];
    return findFace(context.lateral, node, row !== rows[entry]);
  });
  return { faces };
}
