import { InputError } from "@adj/base";
import { cellCount, type GridShape, type Mesh, type Plan } from "./grid.js";

/** What is wrong with a grid that comes from a stored file, if anything. */
export function gridFault(grid: GridShape & Plan): string | undefined {
  const { rows, columns, columnWidths, rowWidths, mesh, models } = grid;
  if (columnWidths && columnWidths.length !== columns) return "columnWidths does not fit the grid";
  if (rowWidths && rowWidths.length !== rows) return "rowWidths does not fit the grid";
  if (mesh && !meshFits(mesh, rows * columns)) return "the mesh does not fit the grid";
  if (!models) return undefined;
  let cells = 0;
  for (const model of models) {
    const fault =
      model.firstCell === cells && !("models" in model) ? gridFault(model) : "the models do not follow one another";
    if (fault) return fault;
    cells += cellCount(model);
  }
  return cells === cellCount(grid) ? undefined : "the models do not fill the grid";
}

export function checkThreeFaces({ kind, models }: GridShape): void {
  if (!kind) return;
  const own = models ? "several models" : kind === "vertices" ? "a DISV grid" : "a DISU grid";
  throw new InputError(
    `a VELSENS file has three faces a cell, so it is for one model with a DIS grid, and not for ${own}`,
  );
}

function meshFits({ vertices, centres, cornerStart, corners }: Mesh, count: number): boolean {
  return (
    centres.length === 2 * count &&
    cornerStart.length === count + 1 &&
    cornerStart[count] === corners.length &&
    cornerStart.every((start, cell) => (cell === 0 ? start === 0 : start > cornerStart[cell - 1])) &&
    corners.every((vertex) => vertex >= 0 && 2 * vertex + 1 < vertices.length) &&
    [vertices, centres].every((points) => points.every(Number.isFinite))
  );
}
