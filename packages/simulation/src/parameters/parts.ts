// The ways in which an input that `--wrt` names lies in a model.
import type { ParameterPart } from "@adj/adjoint";
import { sequence } from "@adj/base";
import type { NodeInputs, StressTable, Unit } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { topCellOf } from "../grid.js";

export type Parts = (flow: FlowModel) => ParameterPart[];
export type Where = (unit: Unit, index: number, flow: FlowModel) => boolean;

/** The entries of `values` whose cell is not -1. */
export function partOf(values: Float64Array, cellOf: (entry: number) => number): Omit<ParameterPart, "input"> {
  const entries = new Int32Array(values.length);
  const cells = new Int32Array(values.length);
  const multipliers = new Float64Array(values.length);
  let count = 0;
  for (let entry = 0; entry < values.length; entry++) {
    const cell = cellOf(entry);
    if (cell < 0) continue;
    entries[count] = entry;
    cells[count] = cell;
    multipliers[count++] = values[entry];
  }
  return { entries: entries.slice(0, count), cells: cells.slice(0, count), multipliers: multipliers.slice(0, count) };
}

export function nodeInput(input: keyof NodeInputs, ...conditions: Where[]): Parts {
  return (flow) => {
    const { inputs, units, nodes } = flow.model;
    const values = inputs[input];
    if (!values) return [];
    const exists = units.map((unit, index) => conditions.every((where) => where(unit, index, flow)));
    return [{ input, ...partOf(values, (node) => (exists[nodes.unit[node]] ? flow.grid.cellOfNode[node] : -1)) }];
  };
}

export interface TableInputOptions {
  /** Only these tables. */
  where?(table: StressTable, flow: FlowModel): boolean;
  /** The node in whose cell each entry is reported, or -1. By default the table's own `nodes`. */
  nodes?(table: StressTable, flow: FlowModel): ArrayLike<number>;
  /** Reported in the first layer. By default, tables that have an entry for each stack of cells. */
  isAreal?(table: StressTable): boolean;
  /** It has no cells, and so no distributed value. */
  lumpedOnly?: boolean;
}

/** Inputs of every table of some kinds. A feature's entries without a cell count in the lumped value alone. */
export function tableInput(kinds: StressTable["kind"][], names: string[], options: TableInputOptions = {}): Parts {
  return (flow) =>
    flow.model.tables.flatMap((table, index) => {
      if (!kinds.includes(table.kind) || options.where?.(table, flow) === false) return [];
      const { grid } = flow;
      const nodes = options.nodes?.(table, flow) ?? table.nodes;
      const isAreal = options.isAreal?.(table) ?? "highestWet" in table;
      const cellOf = (entry: number): number => {
        if (nodes[entry] < 0) return -1;
        return isAreal ? topCellOf(grid, grid.cellOfNode[nodes[entry]]) : grid.cellOfNode[nodes[entry]];
      };
      return names.flatMap((input): ParameterPart[] => {
        const values = (table.inputs as Record<string, Float64Array | undefined>)[input];
        if (!values) return [];
        const name = { table: index, input };
        if (options.lumpedOnly) {
          const { length } = values;
          return [
            { ...name, entries: sequence(length), cells: new Int32Array(length), multipliers: values, only: "lumped" },
          ];
        }
        const placed = { ...name, ...partOf(values, cellOf) };
        if (!("feature" in table) || placed.entries.length === values.length) return [placed];
        return [placed, { ...name, ...partOf(values, (entry) => (nodes[entry] < 0 ? 0 : -1)), only: "lumped" }];
      });
    });
}

/** One input that lies in several places. */
export const allOf =
  (...sources: Parts[]): Parts =>
  (flow) =>
    sources.flatMap((source) => source(flow));
