import type { Parameter } from "@adj/adjoint";
import { sequence } from "@adj/base";
import type { StressTable } from "@adj/flow";
import type { CellList, Column, ListLayout } from "./lists.js";
import type { StressContext } from "./stress-package.js";

export interface InputColumn extends Column {
  /** The table's input that the column fills, if any. */
  input?: string;
}

/** How one package's lists become tables. */
export interface ListKind extends ListLayout {
  kind: StressTable["kind"];
  columns: InputColumn[];
  /** Checks a list that comes into force, and gives what its table has beside `kind`, `nodes` and `inputs`. */
  complete?: (list: CellList, nodes: Int32Array, period: number) => object;
}

const NEVER_NEGATIVE = ["conductance", "characteristic"];

export function nodesOf(cells: Int32Array, { numbering }: StressContext): Int32Array {
  return cells.map((cell) => (cell < 0 ? -1 : numbering.nodeOfCell[cell]));
}

/** Gives a list's table. It is made when it is first in force, so that an instance that never is leaves no trace. */
export type TableSource = (period: number) => number;

export function tableSource(
  list: CellList,
  kind: ListKind,
  context: StressContext,
  parameter?: Parameter,
): TableSource {
  let index: number | undefined;
  return (period) => (index ??= addTable(list, kind, context, period, parameter));
}

function addTable(
  list: CellList,
  kind: ListKind,
  context: StressContext,
  period: number,
  parameter?: Parameter,
): number {
  const table = context.tables.length;
  const { cells } = list;
  const nodes = nodesOf(cells, context);
  const extras = kind.complete?.(list, nodes, period);
  const inputs: Record<string, Float64Array> = {};
  kind.columns.forEach(({ input, name, scaled }, index) => {
    if (!input) return;
    let values = list.columns[index];
    if (scaled && parameter) {
      parameter.parts.push({ table, input, entries: sequence(cells.length), multipliers: values, cells });
      values = values.map((factor) => factor * parameter.value);
    }
    const least = NEVER_NEGATIVE.includes(input) ? 0 : -Infinity;
    const bad = values.findIndex((value, entry) => !Number.isFinite(value) || (value < least && nodes[entry] >= 0));
    if (bad >= 0)
      throw list.error(
        bad,
        `${name} comes to ${values[bad]}, but must be ${values[bad] < least ? "0 or more" : "finite"}`,
      );
    inputs[input] = values;
  });
  context.tables.push({ kind: kind.kind, nodes, inputs, ...extras } as StressTable);
  context.listCells.set(table, cells);
  if (kind.auxiliary.length > 0) {
    context.auxiliary.set(
      table,
      kind.auxiliary.map((name, index) => ({ name, values: list.auxiliary[index] })),
    );
  }
  return table;
}
