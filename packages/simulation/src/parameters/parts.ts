// The ways in which an input that `--wrt` names lies in a model.
import type { ParameterPart } from "@adj/adjoint";
import type { NodeInputs, StressTable, Unit } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { Layouts, type Layout } from "./layouts.js";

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
  return (flow) => {
    const layouts = new Layouts(flow.grid);
    return flow.model.tables.flatMap((table, index) => {
      if (!kinds.includes(table.kind) || options.where?.(table, flow) === false) return [];
      const inputs = table.inputs as Record<string, Float64Array | undefined>;
      return names.flatMap((input): ParameterPart[] => {
        if (!inputs[input]) return [];
        const part = ({ entries, cells }: Layout, only?: "lumped"): ParameterPart => ({
          table: index,
          input,
          entries,
          cells,
          only,
          // Not kept, because a long run's tables do not all fit in memory.
          get multipliers(): Float64Array {
            return valuesAt(inputs[input]!, entries);
          },
        });
        if (options.lumpedOnly) return [part(layouts.unplaced(inputs[input].length), "lumped")];
        const nodes = options.nodes?.(table, flow) ?? table.nodes;
        const { placed, rest } = layouts.of(
          nodes,
          options.isAreal?.(table) ?? ("highestWet" in table && !table.listed),
        );
        return "feature" in table && rest.entries.length ? [part(placed), part(rest, "lumped")] : [part(placed)];
      });
    });
  };
}

const valuesAt = (values: Float64Array, entries: Int32Array): Float64Array => {
  if (entries.length === values.length) return values;
  const chosen = new Float64Array(entries.length);
  for (let n = 0; n < entries.length; n++) chosen[n] = values[entries[n]];
  return chosen;
};

/** One input that lies in several places. */
export const allOf =
  (...sources: Parts[]): Parts =>
  (flow) =>
    sources.flatMap((source) => source(flow));
