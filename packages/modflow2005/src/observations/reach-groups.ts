import { describePlace, InputError, type Place } from "@adj/base";
import type { StreamTable } from "@adj/flow";
import type { EntryGroup, ObservationContext } from "@adj/simulation";

/** A line of a group of flow observations. */
export interface GroupRow {
  /** SEGMENT and REACH, or LAYER, ROW and COLUMN. */
  address: number[];
  factor: number;
  at: Place;
}

/** The leakage of some of STR's reaches. `cells` fills as the periods are asked for. */
export function reachGroups(
  rows: GroupRow[],
  context: ObservationContext,
): { cells: number[]; groupIn: (period: number, name: string) => EntryGroup } {
  const { model, grid } = context.flow;
  const feature = model.features!.findIndex(({ type }) => type === "str");
  const cells: number[] = [];
  const groups = new Map<number, EntryGroup>();
  const groupOf = (index: number, period: number, name: string): EntryGroup => {
    const { names, nodes } = model.tables[index] as StreamTable;
    const entries = Int32Array.from(rows, ({ address: [segment, reach], at }) => {
      const entry = nodes.findIndex((_, n) => names![2 * n] === segment && names![2 * n + 1] === reach);
      if (entry < 0)
        throw new InputError(
          `observation ${name} needs reach ${reach} of segment ${segment}, but stress period ${period + 1} has none`,
          at,
        );
      if (nodes[entry] < 0) return entry;
      const cell = grid.cellOfNode[nodes[entry]];
      if (groups.size === 0) cells.push(cell);
      if (context.boundaries.fixedFrom(cell) <= period)
        context.warn(
          `${describePlace(at)}: this reach is in a constant-head cell, so it leaks nothing, though MODFLOW's STOB counts a flow there`,
        );
      return entry;
    });
    const factors = Float64Array.from(rows, ({ factor }) => factor);
    return { tables: entries.map(() => index), entries, factors, flows: "leakage" };
  };
  const groupIn = (period: number, name: string): EntryGroup => {
    const index = model.periods[period].tables.find(
      (table) => (model.tables[table] as StreamTable).feature === feature,
    )!;
    if (!groups.has(index)) groups.set(index, groupOf(index, period, name));
    return groups.get(index)!;
  };
  return { cells, groupIn };
}
