import { isStructured, type Grid } from "../grid.js";
import type { HeadObservation } from "./spec.js";

/** Cells of one layer, as distances in cell numbers from the observation's own, with their weights. */
export type Stencil = { shift: number; weight: number }[];

/** MODFLOW takes a smaller offset for none. */
const LEAST_OFFSET = 0.001;

interface Neighbour {
  /** In rows or columns. */
  direction: number;
  /** How far the point lies on the way to the neighbour's centre. */
  share: number;
}

function neighbourToward(offset: number, index: number, widths: Float64Array): Neighbour | undefined {
  const direction = Math.sign(offset);
  const next = index + direction;
  if (Math.abs(offset) < LEAST_OFFSET || next < 0 || next >= widths.length) return undefined;
  return { direction, share: (2 * Math.abs(offset) * widths[index]) / (widths[index] + widths[next]) };
}

/** Interpolates over the rectangle, triangle or line of usable cell centres around the observation. */
export function stencilOf(grid: Grid, spec: HeadObservation, usable: (shift: number) => boolean): Stencil {
  if (!isStructured(grid)) return [{ shift: 0, weight: 1 }];
  const [cell] = spec.cells;
  const across = neighbourToward(spec.columnOffset, cell % grid.columns, grid.columnWidths);
  const down = neighbourToward(spec.rowOffset, Math.floor(cell / grid.columns) % grid.rows, grid.rowWidths);
  const toColumn = across?.direction ?? 0;
  const toRow = (down?.direction ?? 0) * grid.columns;
  const [u, v] = [across?.share ?? 0, down?.share ?? 0];
  const hasColumn = toColumn !== 0 && usable(toColumn);
  const hasRow = toRow !== 0 && usable(toRow);
  const hasCorner = toColumn !== 0 && toRow !== 0 && usable(toColumn + toRow);

  let [column, row, corner] = [0, 0, 0];
  if (hasColumn && hasRow) [column, row, corner] = hasCorner ? [u - u * v, v - u * v, u * v] : [u, v, 0];
  else if (hasColumn) [column, corner] = hasCorner ? [u - v, v] : [u, 0];
  else if (hasRow) [row, corner] = hasCorner ? [v - u, u] : [v, 0];
  return [
    { shift: 0, weight: 1 - column - row - corner },
    { shift: toColumn, weight: column },
    { shift: toRow, weight: row },
    { shift: toColumn + toRow, weight: corner },
  ].filter(({ weight }) => weight !== 0);
}
