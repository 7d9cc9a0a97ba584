import { sameBits, suggestion } from "@adj/base";
import { type Line, quoted } from "@adj/fortran";
import { mayShareTable } from "@adj/simulation";
import { arrayText, readNamedArray } from "../blocks/arrays.js";
import type { Block } from "../blocks/block.js";
import { readKeyword } from "../blocks/fields.js";
import type { ModelCells } from "../package/cells.js";
import { ArraySeries } from "../series/array-series.js";
import { type Entries, type EntrySource, withColumns } from "./entries.js";

export interface LayerArrays {
  /** The name of the array that says which layer each entry is in. */
  layerItem: string;
  items: readonly string[];
  auxiliaryNames: readonly string[];
  series: ArraySeries[];
}

/**
 * An entry for each cell of a layer (READASARRAYS). An array that a PERIOD block leaves out keeps its latest values,
 * even if they came from a series; an auxiliary one becomes 0.
 */
export function layerEntries(cells: ModelCells, arrays: LayerArrays): EntrySource {
  const { layerItem, items, auxiliaryNames } = arrays;
  const size = cells.count / cells.layers;
  const all = [...items, ...auxiliaryNames];
  const known = Object.fromEntries([layerItem, ...all].map((item) => [item, true]));
  const zeros = new Float64Array(size);
  let nodes: Int32Array = cells.nodeOfCell.slice(0, size);
  let sources: (Float64Array | ArraySeries)[] = [];
  let entries: Entries | undefined;

  const read = (block: Block): void => {
    sources = all.map((_, index) => (index < items.length && entries?.columns[index]) || zeros);
    const text = arrayText(block);
    for (let line = text.optionalLine(); line; line = text.optionalLine()) {
      const item = readKeyword(line, "array", known);
      const index = all.lastIndexOf(item);
      if (index < 0) {
        const layers = readNamedArray(text, line, item, { type: "integer", size }, block.files);
        const listed = nodesInLayers(layers as Int32Array, cells, item, line);
        if (!sameBits(listed, nodes)) nodes = listed;
      } else if (line.accept("TIMEARRAYSERIES")) {
        sources[index] = findSeries(line, arrays.series);
      } else {
        const values = readNamedArray(text, line, item, { type: "real", size, layers: 1 }, block.files) as Float64Array;
        const last = entries?.columns[index];
        sources[index] = last && mayShareTable(last, values) ? last : values;
      }
    }
    if (entries?.nodes !== nodes) entries = { nodes, columns: [], block };
  };

  return (step, block) => {
    if (block) read(block);
    const columns = sources.map((source) => (source instanceof ArraySeries ? source.at(step) : source));
    return (entries &&= withColumns(entries, columns));
  };
}

function nodesInLayers(layers: Int32Array, cells: ModelCells, item: string, line: Line): Int32Array {
  return layers.map((layer, cell) => {
    if (layer >= 1 && layer <= cells.layers) return cells.nodeOfCell[(layer - 1) * layers.length + cell];
    throw line.error(`${item} is ${layer} at ${cells.describe(cell)}, but the layers are 1 to ${cells.layers}`);
  });
}

function findSeries(line: Line, all: ArraySeries[]): ArraySeries {
  const name = line.word("the name of a time-array series").toUpperCase();
  const series = all.find((candidate) => candidate.name === name);
  if (series) return series;
  const names = all.map((candidate) => candidate.name);
  throw line.error(`no TAS6 file of this package has the series ${quoted(name)}.${suggestion(name, names)}`);
}
