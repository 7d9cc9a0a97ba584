import { InputError, sameBits } from "@adj/base";
import type { TimeStep } from "@adj/flow";
import { mayShareTable, sharesTables } from "@adj/simulation";
import type { Block } from "../blocks/block.js";
import type { FileName } from "../blocks/input-files.js";
import type { ModelCells } from "../package/cells.js";
import type { PackageInput } from "../package/package-input.js";
import type { TimeSeries } from "../series/time-series.js";
import { type Entries, type EntrySource, withColumns } from "./entries.js";

/** The entries of one column that follow a time series. */
type Links = { entry: number; series: TimeSeries }[];

/** Entries from lists, where each PERIOD block replaces the one before. */
export function listEntries(input: PackageInput, items: readonly string[], most: number): EntrySource {
  let entries: Entries | undefined;
  let links: Links[] = [];
  return (step, block) => {
    if (block) {
      const list = readList(block, input, items);
      const count = list.entries.nodes.length;
      if (count > most) throw block.error(`the list has ${count} entries, but MAXBOUND is ${most}`);
      entries = shareArrays(list.entries, entries);
      links = list.links;
    }
    if (!entries?.nodes.length) return undefined;
    const columns = entries.columns.map((column, index) => withSeries(column, links[index], step));
    return (entries = withColumns(entries, columns));
  };
}

function withSeries(column: Float64Array, links: Links, step: TimeStep): Float64Array {
  if (links.every(({ entry, series }) => sharesTables() && column[entry] === series.at(step))) return column;
  const values = column.slice();
  for (const { entry, series } of links) values[entry] = series.at(step);
  return values;
}

/** Lists often repeat their cells and most of their values, which are then stored once. */
function shareArrays(entries: Entries, last: Entries | undefined): Entries {
  if (!last || !sameBits(entries.nodes, last.nodes)) return entries;
  const columns = entries.columns.map((column, n) =>
    mayShareTable(last.columns[n], column) ? last.columns[n] : column,
  );
  const sameNames = entries.names?.every((name, entry) => name === last.names?.[entry]) ?? true;
  return sameNames ? withColumns(last, columns) : { ...entries, nodes: last.nodes, columns };
}

function readList(block: Block, input: PackageInput, items: readonly string[]): { entries: Entries; links: Links[] } {
  const nodes: number[] = [];
  const columns = items.map((): number[] => []);
  const links = items.map((): Links => []);
  const names: (string | undefined)[] = [];
  const readBinary = (name: FileName): void => {
    if (input.hasNames) throw new InputError("a binary list cannot have boundary names", name.place);
    appendBinary(block.files.bytes(name), name, input.cells, nodes, columns);
  };
  for (const line of block.lines(readBinary)) {
    const entry = nodes.push(input.cells.readNode(line)) - 1;
    for (let index = 0; index < items.length; index++) {
      const value = input.timed(line, items[index]);
      columns[index].push(typeof value === "number" ? value : NaN);
      if (typeof value !== "number") links[index].push({ entry, series: value });
    }
    if (input.hasNames) names.push(input.boundaryName(line));
  }
  const entries = { nodes: Int32Array.from(nodes), columns: columns.map((values) => Float64Array.from(values)), block };
  return { entries: input.hasNames ? { ...entries, names } : entries, links };
}

/** Each entry is its cell's indices in 4 bytes each, then its values in 8. */
function appendBinary(bytes: Buffer, name: FileName, cells: ModelCells, nodes: number[], columns: number[][]): void {
  const size = 4 * cells.shape.length + 8 * columns.length;
  const fail = (reason: string): InputError => new InputError(`${name.path} ${reason}`, name.place);
  if (bytes.length % size) throw fail(`does not hold whole entries of ${size} bytes`);
  for (let at = 0, entry = 1; at < bytes.length; entry++) {
    let cell = 0;
    for (const extent of cells.shape) {
      const index = bytes.readInt32LE(at);
      if (index < 1 || index > extent) throw fail(`has a cell outside the grid in entry ${entry}`);
      cell = cell * extent + index - 1;
      at += 4;
    }
    if (cells.nodeOfCell[cell] < 0) throw fail(`lists ${cells.describe(cell)}, which IDOMAIN leaves out of the model`);
    nodes.push(cells.nodeOfCell[cell]);
    for (const column of columns) {
      const value = bytes.readDoubleLE(at);
      if (!Number.isFinite(value)) throw fail(`has a value that is no finite number in entry ${entry}`);
      column.push(value);
      at += 8;
    }
  }
}
