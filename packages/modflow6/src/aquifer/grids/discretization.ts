import { checkLimit, indicesWhere } from "@adj/base";
import type { ModelGrid, Plan } from "@adj/simulation";
import type { ArrayFormat } from "../../blocks/arrays.js";
import type { Keywords } from "../../blocks/keywords.js";
import { ModelCells } from "../../package/cells.js";
import type { PackageEntry } from "../../package/context.js";
import type { FaceSet } from "./face-set.js";

export const EXPORT_OPTIONS = { EXPORT_ARRAY_ASCII: "ignored", EXPORT_ARRAY_NETCDF: "ignored" } as const;

/** The options of DIS, DISV and DISU alike. */
export const GRID_OPTIONS = {
  ...EXPORT_OPTIONS,
  LENGTH_UNITS: "ignored",
  NOGRB: "flag",
  GRB6: "output-file",
  XORIGIN: "real",
  YORIGIN: "real",
  ANGROT: "real",
  CRS: "word",
  NCF6: "ignored",
} as const;

/** Which cells of a model are nodes. */
export interface Numbering {
  cells: ModelCells;
  /** The simulation's number for the model's first node. */
  firstNode: number;
  /** The model's own number for the cell of each of its nodes. */
  cellOfNode: Int32Array;
}

/** One model's grid, as its file gives it. */
export interface Discretization extends Numbering {
  grid: Omit<ModelGrid, "firstCell">;
  /** For each cell. */
  top: Float64Array;
  bottom: Float64Array;
  domain?: Int32Array;
  /** For each cell of a layer. */
  area: Float64Array;
  faces: FaceSet;
  /** Where the binary grid file goes, unless none is wanted. */
  gridFile?: string;
  referenceSystem?: string;
}

export function describedBy(
  options: Keywords<typeof GRID_OPTIONS>,
  entry: PackageEntry,
): Pick<Discretization, "gridFile" | "referenceSystem"> & { placement: Pick<Plan, "origin" | "crs"> } {
  const { XORIGIN: x = 0, YORIGIN: y = 0, ANGROT: rotation = 0, CRS: crs } = options;
  return {
    placement: { ...((x || y || rotation) && { origin: { x, y, rotation } }), ...(crs && { crs }) },
    gridFile: options.NOGRB ? undefined : (options.GRB6?.path ?? `${entry.path}.grb`),
    referenceSystem: options.CRS,
  };
}

/** Dimensions that must each be 1 or more, and whose product is a number of cells. */
export function readShape<Name extends string>(
  dimensions: Keywords<Record<Name, "count">>,
  entry: PackageEntry,
  ...names: Name[]
): number[] {
  const sizes = names.map((name) => {
    const size: number = dimensions.required(name);
    if (size < 1) throw dimensions.error(name, `${name} is ${size}, but must be 1 or more`);
    return size;
  });
  const count = sizes.reduce((product, size) => product * size);
  checkLimit("cells", count, { file: entry.path });
  if (sizes.length > 1) checkLimit("layers", sizes[0], { file: entry.path });
  return sizes;
}

/** The format of an array with a value for each cell. */
export function cellArray<const Type extends ArrayFormat["type"]>(
  type: Type,
  shape: readonly number[],
): ArrayFormat & { type: Type } {
  const size = shape.reduce((product, count) => product * count);
  return { type, size, layers: shape.length > 1 ? shape[0] : 1, columns: shape.length === 3 ? shape[2] : undefined };
}

/** `fail` is given what is wrong with the domain. */
export function numberCells(
  shape: number[],
  domain: Int32Array | undefined,
  firstNode: number,
  fail: (reason: string) => Error,
): Numbering {
  const nodeOfCell = new Int32Array(shape.reduce((product, size) => product * size)).fill(-1);
  const cellOfNode = indicesWhere(nodeOfCell.length, (cell) => !domain || domain[cell] > 0);
  if (cellOfNode.length === 0) throw fail("IDOMAIN leaves no cell in the model");
  for (let node = 0; node < cellOfNode.length; node++) nodeOfCell[cellOfNode[node]] = firstNode + node;
  const passesThrough = domain?.some((flag) => flag < 0) ? Uint8Array.from(domain, (flag) => +(flag < 0)) : undefined;
  return { cells: new ModelCells(shape, nodeOfCell, passesThrough), firstNode, cellOfNode };
}

export function checkThicknesses(
  { cells, cellOfNode }: Numbering,
  top: Float64Array,
  bottom: Float64Array,
  fail: (reason: string) => Error,
): void {
  const cell = cellOfNode.find((candidate) => !(top[candidate] > bottom[candidate]));
  if (cell === undefined) return;
  throw fail(`${cells.describe(cell)} has no thickness: its top is ${top[cell]} and its bottom ${bottom[cell]}`);
}

/** The values of a model's nodes, from those of its cells. It is the same array where every cell is a node. */
export function atNodes({ cellOfNode }: Numbering, values: Float64Array): Float64Array {
  if (cellOfNode.length === values.length) return values;
  const gathered = new Float64Array(cellOfNode.length);
  for (let node = 0; node < gathered.length; node++) gathered[node] = values[cellOfNode[node]];
  return gathered;
}
