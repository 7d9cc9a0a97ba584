// The binary grid file: a few lines of text that name each item, and then the items.
import { bytesOf } from "@adj/base";
import type { Mesh } from "@adj/simulation";
import type { ModelAquifer } from "../model-aquifer.js";
import type { Adjacency } from "./adjacency.js";

/** `shape` is absent for a single number. */
interface Item {
  values: Int32Array | Float64Array | Uint8Array;
  shape?: number[];
}

type Items = Record<string, Item>;

const HEADER_WIDTH = 50;
const DEFINITION_WIDTH = 100;

const integer = (value: number): Item => ({ values: Int32Array.of(value) });
const real = (value: number): Item => ({ values: Float64Array.of(value) });
const list = (values: Item["values"]): Item => ({ values, shape: [values.length] });

/** The pieces of the file, in order. */
export function gridFileOf(model: ModelAquifer, adjacency: Adjacency): Uint8Array[] {
  const { grid, referenceSystem } = model.grid;
  const items = itemsOf(model, adjacency);
  if (referenceSystem !== undefined) items.CRS = list(Buffer.from(referenceSystem));
  const definitions = Object.entries(items).map(([name, { values, shape }]) => {
    const type = values instanceof Int32Array ? "INTEGER" : values instanceof Float64Array ? "DOUBLE" : "CHARACTER";
    return `${name} ${type} NDIM ${shape ? [shape.length, ...shape].join(" ") : `0 # ${values[0]}`}`;
  });
  const header = [
    `GRID ${grid.kind === "vertices" ? "DISV" : grid.kind ? "DISU" : "DIS"}`,
    `VERSION ${items.CRS ? 2 : 1}`,
    `NTXT ${definitions.length}`,
    `LENTXT ${DEFINITION_WIDTH}`,
  ];
  const padded = (lines: string[], width: number): string =>
    lines.map((line) => `${line.padEnd(width - 1)}\n`).join("");
  const text = padded(header, HEADER_WIDTH) + padded(definitions, DEFINITION_WIDTH);
  return [Buffer.from(text), ...Object.values(items).map(({ values }) => bytesOf(values))];
}

function itemsOf(model: ModelAquifer, adjacency: Adjacency): Items {
  const { grid, top, bottom } = model.grid;
  const { layers, rows, columns, kind, mesh, origin } = grid;
  const NJA = integer(adjacency.neighbours.length);
  const placement = {
    XORIGIN: real(origin?.x ?? 0),
    YORIGIN: real(origin?.y ?? 0),
    ANGROT: real(origin?.rotation ?? 0),
  };
  const polygons = mesh && meshItems(mesh);
  const cells = cellItems(model, adjacency);
  if (kind === "unstructured")
    return { NODES: integer(columns), NJA, ...placement, TOP: list(top), BOT: list(bottom), ...cells, ...polygons };

  const sizes = { NCELLS: integer(top.length), NLAY: integer(layers) };
  const elevations = { TOP: list(top.subarray(0, rows * columns)), BOTM: list(bottom) };
  if (!polygons) {
    const widths = { DELR: list(grid.columnWidths!), DELC: list(grid.rowWidths!) };
    return {
      ...sizes,
      NROW: integer(rows),
      NCOL: integer(columns),
      NJA,
      ...placement,
      ...widths,
      ...elevations,
      ...cells,
    };
  }
  const counts = { NVERT: integer(mesh.vertices.length / 2), NJAVERT: integer(polygons.JAVERT.values.length) };
  return { ...sizes, NCPL: integer(columns), ...counts, NJA, ...placement, ...elevations, ...polygons, ...cells };
}

function cellItems({ grid, flow }: ModelAquifer, { start, neighbours }: Adjacency): Items {
  const { cellOfNode, domain, top } = grid;
  const [rowStart, types] = [new Int32Array(top.length + 1), new Int32Array(top.length)];
  cellOfNode.forEach((cell, node) => {
    rowStart[cell + 1] = start[node + 1] - start[node];
    types[cell] = flow.cellTypes[cell] < 0 ? Number(!flow.usesInitialThickness) : flow.cellTypes[cell];
  });
  rowStart[0] = 1;
  for (let cell = 0; cell < top.length; cell++) rowStart[cell + 1] += rowStart[cell];
  return {
    IA: list(rowStart),
    JA: list(neighbours.map((node) => cellOfNode[node] + 1)),
    IDOMAIN: list(domain ?? new Int32Array(top.length).fill(1)),
    ICELLTYPE: list(types),
  };
}

/** The file closes each polygon with its first vertex. */
function meshItems({ vertices, centres, cornerStart, corners }: Mesh): Items {
  const count = cornerStart.length - 1;
  const closed = new Int32Array(corners.length + count);
  for (let cell = 0; cell < count; cell++) {
    closed.set(corners.subarray(cornerStart[cell], cornerStart[cell + 1]), cornerStart[cell] + cell);
    closed[cornerStart[cell + 1] + cell] = corners[cornerStart[cell]];
  }
  return {
    VERTICES: { values: vertices, shape: [2, vertices.length / 2] },
    CELLX: list(centres.filter((_, at) => at % 2 === 0)),
    CELLY: list(centres.filter((_, at) => at % 2 === 1)),
    IAVERT: list(cornerStart.map((first, cell) => first + cell + 1)),
    JAVERT: list(closed.map((vertex) => vertex + 1)),
  };
}
