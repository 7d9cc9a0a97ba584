import { counted } from "@adj/base";

/**
 * Cells are numbered from 0: columns first, then rows, then layers, and one model after another. The shape is that of
 * MODFLOW's head file.
 */
export interface GridShape {
  layers: number;
  rows: number;
  columns: number;
  /** `vertices`: each layer is one row of cells. `unstructured`: one layer of one row. Absent: true rows and columns. */
  kind?: "vertices" | "unstructured";
  /** Of the one model, where it has a name. */
  name?: string;
  /** Present where there are several. The whole is then `unstructured`, and has no plan of its own. */
  models?: ModelGrid[];
}

/** Where one model's cells lie, seen from above, in its own coordinates. What is not known is absent. */
export interface Plan {
  /** Along x, from 0. */
  columnWidths?: Float64Array;
  /** Against y: the last row ends at 0. */
  rowWidths?: Float64Array;
  mesh?: Mesh;
  /** Where the model's (0, 0) lies in the world, and the degrees by which it is turned anticlockwise about that point. */
  origin?: {
    x: number;
    y: number;
    rotation: number;
    /** World units in one of the model's, if not 1. */ scale?: number;
    /** It is a note beside the model and no input of it, so tools that show the model itself leave it out. */
    isNote?: boolean;
  };
  /** The world's coordinate reference system, as the model's files name it. */
  crs?: string;
}

/** A polygon for each cell of a layer. */
export interface Mesh {
  /** Pairs of x and y. */
  vertices: Float64Array;
  centres: Float64Array;
  /** Cell n has the vertices `corners[cornerStart[n]]` up to `cornerStart[n + 1]`, clockwise, and each of them once. */
  cornerStart: Int32Array;
  corners: Int32Array;
}

export interface ModelGrid extends Omit<GridShape, "models">, Plan {
  firstCell: number;
}

/** Ties a model's nodes to MODFLOW's cells. Nodes stand in cell order, and hold the elevations. */
export interface Grid extends GridShape, Plan {
  cellOfNode: Int32Array;
}

/** One model of rows and columns. */
export interface StructuredGrid extends Grid {
  columnWidths: Float64Array;
  rowWidths: Float64Array;
}

/** 1-based, as users count. */
export interface CellAddress {
  layer: number;
  row: number;
  column: number;
  /** Index into `models`, where there are several. */
  model?: number;
}

export const cellCount = ({ layers, rows, columns }: GridShape): number => layers * rows * columns;

export const isStructured = (grid: Grid): grid is StructuredGrid =>
  grid.columnWidths !== undefined && grid.rowWidths !== undefined;

/** Each model of a grid, be there one or several. */
export function gridModels(grid: GridShape & Plan): ModelGrid[] {
  return grid.models ?? [{ ...grid, firstCell: 0 }];
}

/** Without its plan, and without the name of a lone model. */
export function shapeOf({ layers, rows, columns, kind, models }: GridShape): GridShape {
  const own = models?.map((model) => ({ name: model.name, firstCell: model.firstCell, ...shapeOf(model) }));
  return { layers, rows, columns, ...(kind && { kind }), ...(own && { models: own }) };
}

/** The grid that holds these models, whose cells follow one another. */
export function joinModels(models: ModelGrid[]): GridShape & Plan {
  if (models.length > 1) {
    const columns = models.reduce((sum, model) => sum + cellCount(model), 0);
    return { layers: 1, rows: 1, columns, kind: "unstructured", models };
  }
  const only: Partial<ModelGrid> = { ...models[0] };
  delete only.firstCell;
  return only as GridShape & Plan;
}

/** Its index among `gridModels`, or -1. Letter case does not count. */
export function findModel(grid: GridShape, name: string): number {
  return gridModels(grid).findIndex((model) => model.name?.toUpperCase() === name.toUpperCase());
}

/** The index among `gridModels` of the one that holds a cell. */
export function modelOfCell({ models }: GridShape, cell: number): number {
  return models ? models.findLastIndex(({ firstCell }) => firstCell <= cell) : 0;
}

export function cellAt(grid: GridShape, { layer, row, column, model = 0 }: CellAddress): number {
  const { rows, columns } = grid.models?.[model] ?? grid;
  return (grid.models?.[model].firstCell ?? 0) + ((layer - 1) * rows + row - 1) * columns + column - 1;
}

export function addressOf(grid: GridShape, cell: number): CellAddress {
  const { rows, columns, models } = grid;
  if (models) {
    const model = modelOfCell(grid, cell);
    return { ...addressOf(models[model], cell - models[model].firstCell), model };
  }
  return {
    layer: Math.floor(cell / (rows * columns)) + 1,
    row: (Math.floor(cell / columns) % rows) + 1,
    column: (cell % columns) + 1,
  };
}

/** The cell of the first layer that lies over a cell. */
export function topCellOf(grid: GridShape, cell: number): number {
  const model = grid.models?.[modelOfCell(grid, cell)];
  const { rows, columns } = model ?? grid;
  const first = model?.firstCell ?? 0;
  return first + ((cell - first) % (rows * columns));
}

export function describeCell(grid: GridShape, cell: number): string {
  const { layer, row, column, model = 0 } = addressOf(grid, cell);
  const { kind, name } = grid.models?.[model] ?? grid;
  const inLayer = kind ? `cell ${column}` : `row ${row}, column ${column}`;
  const place = kind === "unstructured" ? `node ${column}` : `layer ${layer}, ${inLayer}`;
  return grid.models ? `${place} of model ${name}` : place;
}

/** Such as "3 layers × 40 rows × 20 columns". */
export function describeShape({ layers, rows, columns, kind, models }: GridShape, count = counted, by = " × "): string {
  if (models) return `${count(models.length, "model")} with ${count(columns, "cell")}`;
  if (kind === "unstructured") return count(columns, "node");
  const inLayer = kind ? [count(columns, "cell")] : [count(rows, "row"), count(columns, "column")];
  return [count(layers, "layer"), ...inLayer].join(by);
}

/** -1 for a cell that is not a node. */
export function nodesOfCells(grid: Grid): Int32Array {
  const nodes = new Int32Array(cellCount(grid)).fill(-1);
  const { cellOfNode } = grid;
  for (let node = 0; node < cellOfNode.length; node++) nodes[cellOfNode[node]] = node;
  return nodes;
}

/**
 * Each node's column, row and layer, which let the solver dissect the grid quickly. Several models stand side by side.
 * Cells without rows and columns have none, and the solver then goes by their connections.
 */
export function nodeCoordinates(grid: Grid): Float64Array[] | undefined {
  const { cellOfNode } = grid;
  const models = gridModels(grid);
  if (models.some(({ kind }) => kind)) return undefined;
  const [x, y, z] = [0, 1, 2].map(() => new Float64Array(cellOfNode.length));
  let [node, left] = [0, 0];
  for (const model of models) {
    const { rows, columns, firstCell } = model;
    for (const end = firstCell + cellCount(model); node < cellOfNode.length && cellOfNode[node] < end; node++) {
      const cell = cellOfNode[node] - firstCell;
      x[node] = left + (cell % columns);
      y[node] = Math.floor(cell / columns) % rows;
      z[node] = Math.floor(cell / (rows * columns));
    }
    left += columns;
  }
  return [x, y, z];
}
