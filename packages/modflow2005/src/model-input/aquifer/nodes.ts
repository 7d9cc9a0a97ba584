import { type Nodes, NodeStatus } from "@adj/flow";
import { cellAreas, cellCount, type GridShape, nodesOfCells, type StructuredGrid } from "@adj/simulation";
import type { Context } from "../context.js";
import type { AquiferProperties } from "./properties.js";

/** Which cells are nodes. */
export interface Numbering {
  grid: StructuredGrid;
  nodeOfCell: Int32Array;
  /** The first node of each layer, and last the number of nodes. */
  layerStarts: Int32Array;
  status: Uint8Array;
}

export function numberNodes({ basic, dis }: Context, { layers, leaks }: AquiferProperties, newton: boolean): Numbering {
  const { shape, columnWidths, rowWidths } = dis;
  const { ibound } = basic;
  const size = shape.rows * shape.columns;
  const cells = new Int32Array(cellCount(shape));
  const status = new Uint8Array(cells.length);
  const layerStarts = new Int32Array(shape.layers + 1);
  let count = 0;
  for (let layer = 0; layer < layers.length; layer++) {
    const { planes, wetting } = layers[layer];
    const conductivity = planes.conductivity.values;
    for (let position = 0, cell = layer * size; position < size; position++, cell++) {
      const bound = ibound[cell];
      if (bound === 0 && (wetting === undefined || wetting[position] === 0)) continue;
      if (newton && isIsolated(ibound, shape, cell)) status[count] = NodeStatus.Dry;
      else if (conductivity[position] === 0 && !leaks(layer, position)) continue;
      else status[count] = bound > 0 ? NodeStatus.Variable : bound < 0 ? NodeStatus.Fixed : NodeStatus.Dormant;
      cells[count++] = cell;
    }
    layerStarts[layer + 1] = count;
  }
  const grid = { ...shape, columnWidths, rowWidths, cellOfNode: cells.slice(0, count) };
  return { grid, nodeOfCell: nodesOfCells(grid), layerStarts, status: status.slice(0, count) };
}

/** MODFLOW-NWT drops a cell without an active neighbour. Those above and below count only on the smallest grids. */
function isIsolated(ibound: Int32Array, { rows, columns }: GridShape, cell: number): boolean {
  const size = rows * columns;
  const column = cell % columns;
  if ((column > 0 && ibound[cell - 1]) || (column < columns - 1 && ibound[cell + 1])) return false;
  const position = cell % size;
  if ((position >= columns && ibound[cell - columns]) || (position < size - columns && ibound[cell + columns]))
    return false;
  return rows + columns >= 7 || !(ibound[cell - size] || ibound[cell + size]);
}

/** Each node's value from its layer's plane, or from the one number of its layer. */
export function gather({ grid, layerStarts }: Numbering, sources: (Float64Array | number)[]): Float64Array {
  const { cellOfNode } = grid;
  const size = grid.rows * grid.columns;
  const values = new Float64Array(cellOfNode.length);
  for (let layer = 0; layer < sources.length; layer++) {
    const source = sources[layer];
    const start = layerStarts[layer];
    const end = layerStarts[layer + 1];
    if (typeof source === "number") values.fill(source, start, end);
    else if (end - start === size) values.set(source, start);
    else for (let node = start; node < end; node++) values[node] = source[cellOfNode[node] - layer * size];
  }
  return values;
}

/** For each row and column, the highest node or -1. `nextBelow`, if given, is filled on the way. */
export function stackTops({ grid, layerStarts }: Numbering, nextBelow?: Int32Array): Int32Array {
  const { cellOfNode } = grid;
  const size = grid.rows * grid.columns;
  const tops = new Int32Array(size).fill(-1);
  for (let layer = grid.layers - 1; layer >= 0; layer--) {
    for (let node = layerStarts[layer]; node < layerStarts[layer + 1]; node++) {
      const position = cellOfNode[node] - layer * size;
      if (nextBelow) nextBelow[node] = tops[position];
      tops[position] = node;
    }
  }
  return tops;
}

export function buildNodes({ dis }: Context, numbering: Numbering): Nodes {
  const { grid, layerStarts, status } = numbering;
  const count = status.length;
  const areas = cellAreas(grid);
  const unit = new Int32Array(count);
  dis.layers.forEach((_, layer) => unit.fill(layer, layerStarts[layer], layerStarts[layer + 1]));
  const nextBelow = new Int32Array(count);
  stackTops(numbering, nextBelow);
  return {
    count,
    area: gather(
      numbering,
      dis.layers.map(() => areas),
    ),
    top: gather(
      numbering,
      dis.layers.map(({ top }) => top.values),
    ),
    bottom: gather(
      numbering,
      dis.layers.map(({ bottom }) => bottom.values),
    ),
    status,
    unit,
    nextBelow,
  };
}
