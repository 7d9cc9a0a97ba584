import { indicesWhere } from "@adj/base";
import { readArrays } from "../blocks/arrays.js";
import type { Block } from "../blocks/block.js";
import type { ModelCells } from "../package/cells.js";
import { NO_VALUE } from "../series/time-series.js";
import type { Entries, EntrySource } from "./entries.js";

/**
 * An entry for each node where arrays of the whole grid have a value (READARRAYGRID). An empty block ends them all.
 * An array that a block leaves out keeps its values, which is only well defined where the cells stay the same.
 */
export function gridEntries(cells: ModelCells, items: readonly string[], ownCount: number): EntrySource {
  const { count: size, layers, columns: rowLength, nodeOfCell } = cells;
  const format = { type: "real", size, layers, columns: rowLength } as const;
  const formats = Object.fromEntries(items.map((item) => [item, format]));
  let kept: Entries | undefined;
  let entries: Entries | undefined;

  const read = (block: Block): Entries | undefined => {
    const arrays = readArrays(block, formats);
    const given = items.map((item) => arrays[item]);
    const first = given.find((values) => values !== undefined);
    if (!first) return undefined;
    const listed = indicesWhere(size, (cell) => first[cell] !== NO_VALUE && nodeOfCell[cell] >= 0);
    if (listed.length === 0) return undefined;
    const nodes = listed.map((cell) => nodeOfCell[cell]);
    const isSame = kept?.nodes.length === nodes.length && kept.nodes.every((node, entry) => node === nodes[entry]);
    const columns = given.map((values, index) => {
      if (values) {
        const gap = listed.find((cell) => values[cell] === NO_VALUE);
        if (gap === undefined) return Float64Array.from(listed, (cell) => values[cell]);
        throw arrays.error(items[index], `${items[index]} has no value at ${cells.describe(gap)}, but other arrays do`);
      }
      if (kept && isSame) return kept.columns[index];
      if (index >= ownCount && !kept?.columns[index].some(Boolean)) return new Float64Array(nodes.length);
      throw block.error(`${items[index]} must be given here, because the cells are not those of an earlier period`);
    });
    return (kept = { nodes: kept && isSame ? kept.nodes : nodes, columns, block });
  };

  return (_, block) => (block ? (entries = read(block)) : entries);
}
