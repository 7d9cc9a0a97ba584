import { InputError } from "@adj/base";
import { TextReader } from "@adj/fortran";
import { cellCount, topCellOf, type GridShape } from "../grid.js";
import { readInput } from "../paths.js";

/** Reads a zone for each cell: whole numbers in the order of the cells, for the grid or for one layer that serves all. */
export function readZoneFile(path: string, grid: GridShape): Int32Array {
  const reader = new TextReader(readInput(path), path);
  const zones = new Int32Array(cellCount(grid));
  let count = 0;
  for (let line = reader.optionalLine(); line; line = reader.optionalLine()) {
    for (const word of line.text
      .replace(/#.*/, "")
      .split(/[\s,;]+/)
      .filter(Boolean)) {
      const [, repeats = "1", text] = /^(?:(\d+)\*)?(.*)$/.exec(word)!;
      const zone = text ? Number(text) : NaN;
      if (!Number.isInteger(zone) || Math.abs(zone) >= 2 ** 31)
        throw line.error(`expected a whole number for a zone, but found "${word.slice(0, 40)}"`);
      zones.fill(zone, count, (count += Number(repeats)));
    }
  }
  if (count === zones.length) return zones;
  const inLayer = grid.rows * grid.columns;
  if (count === inLayer) return zones.map((_, cell) => zones[topCellOf(grid, cell)]);
  const wanted =
    inLayer === zones.length ? `${inLayer} cells` : `${inLayer} cells in a layer and ${zones.length} in all`;
  throw new InputError(`it holds ${count} zones, but the grid has ${wanted}`, { file: path });
}
