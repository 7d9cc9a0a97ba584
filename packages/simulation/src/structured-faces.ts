import type { LateralFaces, VerticalFaces } from "@adj/flow";
import type { StructuredGrid } from "./grid.js";

/** How many of the cells in `[start, end)` are nodes, with another node `step` cells on. */
function countPairs(nodeOfCell: Int32Array, start: number, end: number, step: number): number {
  let count = 0;
  for (let cell = start; cell < end; cell++) if ((nodeOfCell[cell] | nodeOfCell[cell + step]) >= 0) count++;
  return count;
}

/** Writes those pairs from index `at` on, and returns the index after them. */
function listPairs(
  nodeOfCell: Int32Array,
  start: number,
  end: number,
  step: number,
  first: Int32Array,
  second: Int32Array,
  at: number,
): number {
  for (let cell = start; cell < end; cell++) {
    if ((nodeOfCell[cell] | nodeOfCell[cell + step]) < 0) continue;
    first[at] = nodeOfCell[cell];
    second[at++] = nodeOfCell[cell + step];
  }
  return at;
}

/**
 * First all faces to the next column, then all those to the next row, each in cell order.
 * @param firstNode The number that `nodeOfCell` gives the first of the grid's nodes.
 */
export function lateralFaces(grid: StructuredGrid, nodeOfCell: Int32Array, firstNode = 0): LateralFaces {
  const { layers, rows, columns, rowWidths, columnWidths, cellOfNode } = grid;
  const lines = layers * rows;
  let count = 0;
  for (let line = 0, start = 0; line < lines; line++, start += columns) {
    count += countPairs(nodeOfCell, start, start + columns - 1, 1);
    if (line % rows < rows - 1) count += countPairs(nodeOfCell, start, start + columns, columns);
  }
  const [from, to] = [new Int32Array(count), new Int32Array(count)];
  const [width, fromDistance, toDistance] = [0, 1, 2].map(() => new Float64Array(count));

  const halves = columnWidths.map((columnWidth) => columnWidth / 2);
  /** Gives the faces from `face` to `end`, all in the row at `start`, the value of their first cell's column. */
  const byColumn = (target: Float64Array, values: Float64Array, start: number, face: number, end: number): void => {
    if (end - face === values.length) target.set(values, face);
    else for (; face < end; face++) target[face] = values[cellOfNode[from[face] - firstNode] - start];
  };

  let face = 0;
  const [leftHalves, rightHalves] = [halves.subarray(0, -1), halves.subarray(1)];
  for (let line = 0, start = 0; line < lines; line++, start += columns) {
    const end = listPairs(nodeOfCell, start, start + columns - 1, 1, from, to, face);
    width.fill(rowWidths[line % rows], face, end);
    byColumn(fromDistance, leftHalves, start, face, end);
    byColumn(toDistance, rightHalves, start, face, end);
    face = end;
  }
  const anisotropic = new Uint8Array(count).fill(1, face);
  for (let line = 0, start = 0; line < lines; line++, start += columns) {
    const row = line % rows;
    if (row === rows - 1) continue;
    const end = listPairs(nodeOfCell, start, start + columns, columns, from, to, face);
    byColumn(width, columnWidths, start, face, end);
    fromDistance.fill(rowWidths[row] / 2, face, end);
    toDistance.fill(rowWidths[row + 1] / 2, face, end);
    face = end;
  }
  return { from, to, width, fromDistance, toDistance, anisotropic };
}

export function verticalFaces(grid: StructuredGrid, nodeOfCell: Int32Array): VerticalFaces {
  const size = grid.rows * grid.columns;
  const end = nodeOfCell.length - size;
  const count = countPairs(nodeOfCell, 0, end, size);
  const [upper, lower] = [new Int32Array(count), new Int32Array(count)];
  listPairs(nodeOfCell, 0, end, size, upper, lower, 0);
  return { upper, lower };
}

/** For each cell of a layer. */
export function cellAreas({
  rowWidths,
  columnWidths,
}: Pick<StructuredGrid, "rowWidths" | "columnWidths">): Float64Array {
  const columns = columnWidths.length;
  const areas = new Float64Array(rowWidths.length * columns);
  for (let row = 0; row < rowWidths.length; row++) {
    for (let column = 0; column < columns; column++)
      areas[row * columns + column] = rowWidths[row] * columnWidths[column];
  }
  return areas;
}
