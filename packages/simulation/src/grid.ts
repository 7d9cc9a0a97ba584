/** Cells are numbered from 0: columns first, then rows, then layers. */
export interface GridShape {
  layers: number;
  rows: number;
  columns: number;
}

/** Ties a model's nodes to MODFLOW's cells. Nodes stand in cell order. */
export interface Grid extends GridShape {
  /** DELR and DELC. */
  columnWidths: Float64Array;
  rowWidths: Float64Array;
  cellOfNode: Int32Array;
}

/** 1-based, as users count. */
export interface CellAddress {
  layer: number;
  row: number;
  column: number;
}

export const cellCount = ({ layers, rows, columns }: GridShape): number => layers * rows * columns;

export function cellAt({ rows, columns }: GridShape, { layer, row, column }: CellAddress): number {
  return ((layer - 1) * rows + row - 1) * columns + column - 1;
}

export function addressOf({ rows, columns }: GridShape, cell: number): CellAddress {
  return {
    layer: Math.floor(cell / (rows * columns)) + 1,
    row: (Math.floor(cell / columns) % rows) + 1,
    column: (cell % columns) + 1,
  };
}

export function describeCell(shape: GridShape, cell: number): string {
  const { layer, row, column } = addressOf(shape, cell);
  return `layer ${layer}, row ${row}, column ${column}`;
}

/** -1 for a cell that is not a node. */
export function nodesOfCells(grid: Grid): Int32Array {
  const nodes = new Int32Array(cellCount(grid)).fill(-1);
  const { cellOfNode } = grid;
  for (let node = 0; node < cellOfNode.length; node++) nodes[cellOfNode[node]] = node;
  return nodes;
}

/** Each node's column, row and layer, which let the solver dissect the grid quickly. */
export function nodeCoordinates({ rows, columns, cellOfNode }: Grid): Float64Array[] {
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(cellOfNode.length));
  for (let node = 0; node < cellOfNode.length; node++) {
    const cell = cellOfNode[node];
    x[node] = cell % columns;
    y[node] = Math.floor(cell / columns) % rows;
    z[node] = Math.floor(cell / (rows * columns));
  }
  return [x, y, z];
}
