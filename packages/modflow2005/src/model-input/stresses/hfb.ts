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

/** Once a layer is convertible, HUF2 works out every conductance anew, but HFB6 changes only that layer's again. */
function isLostByHuf(layer: number, { nameFile, note, properties: { layers } }: StressContext): boolean {
  const isConfined = (index: number): boolean => layers[index].unit.thickness === "full";
  if (!nameFile.entry("HUF2") || !isConfined(layer) || layers.every((_, index) => isConfined(index))) return false;
  const reason = "with HUF2 and a convertible layer, barriers in confined layers have no effect, as in MODFLOW";
  note(nameFile.entry("HFB6")!.place, reason);
  return true;
}

function barrierFaces(list: CellList, context: StressContext): object {
  const { shape } = context.dis;
  const [rows, columns] = list.columns;
  const faces = list.cells.map((cell, entry) => {
    const { layer, row, column } = addressOf(shape, cell);
    const other = checkedCell(shape, layer, rows[entry], columns[entry], list, entry);
    if (Math.abs(row - rows[entry]) + Math.abs(column - columns[entry]) !== 1) {
      throw list.error(entry, `${describeCell(shape, cell)} and ${describeCell(shape, other)} share no face`);
    }
    if (isLostByHuf(layer - 1, context)) return -1;
    const node = context.numbering.nodeOfCell[Math.min(cell, other)];
    return findFace(context.lateral, node, row !== rows[entry]);
  });
  return { faces };
}
