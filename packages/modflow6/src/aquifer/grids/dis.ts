import { cellAreas, lateralFaces } from "@adj/simulation";
import { BlockFile } from "../../blocks/block-file.js";
import type { InputFiles } from "../../blocks/input-files.js";
import type { PackageEntry } from "../../package/context.js";
import { describedBy, GRID_OPTIONS, readShape, type Discretization } from "./discretization.js";
import { readLayers } from "./layers.js";

const FORMAT = {
  options: GRID_OPTIONS,
  dimensions: { NLAY: "count", NROW: "count", NCOL: "count" },
  blocks: ["GRIDDATA"],
} as const;

export function readDis(entry: PackageEntry, files: InputFiles, firstNode: number): Discretization {
  const file = new BlockFile(entry, FORMAT, files);
  const shape = readShape(file.dimensions, entry, "NLAY", "NROW", "NCOL");
  const [layerCount, rows, columns] = shape;
  const { layers, arrays } = readLayers(file.block("GRIDDATA"), shape, firstNode, {
    DELR: { type: "real", size: columns },
    DELC: { type: "real", size: rows },
  });
  const [columnWidths, rowWidths] = (["DELR", "DELC"] as const).map((name) => {
    const widths = arrays.required(name);
    const faulty = widths.findIndex((width) => !(width > 0));
    if (faulty >= 0)
      throw arrays.error(name, `entry ${faulty + 1} of ${name} is ${widths[faulty]}, but must be above 0`);
    return widths;
  });
  const { placement, ...description } = describedBy(file.options, entry);
  const grid = { layers: layerCount, rows, columns, columnWidths, rowWidths, ...placement };
  const { vertical, ...rest } = layers;
  const lateral = lateralFaces({ ...grid, cellOfNode: layers.cellOfNode }, layers.cells.nodeOfCell, firstNode);
  return { ...rest, ...description, grid, area: cellAreas(grid), faces: { lateral, vertical } };
}
