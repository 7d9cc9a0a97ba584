// Places in the world's coordinates, and the cells that hold them.
import type { Mesh, ModelGrid, Plan } from "./grid.js";
import { toWorld } from "./plan.js";

export interface Point {
  x: number;
  y: number;
}

function fromWorld({ origin }: Plan, { x, y }: Point): Point {
  if (!origin) return { x, y };
  const { rotation, scale = 1 } = origin;
  const back = { x: 0, y: 0, rotation: -rotation, scale: 1 / scale };
  const [ownX, ownY] = toWorld({ origin: back }, Float64Array.of(x - origin.x, y - origin.y));
  return { x: ownX, y: ownY };
}

export const hasPlan = ({ mesh, columnWidths }: Plan): boolean => mesh !== undefined || columnWidths !== undefined;

/** The cells of a model's first layer that hold a point of the world: one at most, unless cells are stacked in it. */
export function cellsAtPoint(model: ModelGrid, world: Point): number[] {
  const { x, y } = fromWorld(model, world);
  const { mesh, columnWidths, rowWidths } = model;
  if (mesh) return cellsOfMesh(mesh, { x, y });
  const [column, rowFromLast] = [intervalOf(x, columnWidths!), intervalOf(y, rowWidths!.toReversed())];
  return column < 0 || rowFromLast < 0 ? [] : [(model.rows - 1 - rowFromLast) * model.columns + column];
}

/** An edge between two belongs to the later one. */
function intervalOf(position: number, widths: Float64Array): number {
  let end = 0;
  const index = widths.findIndex((width) => position < (end += width));
  return position < 0 || position > end ? -1 : index < 0 ? widths.length - 1 : index;
}

function cellsOfMesh({ vertices, cornerStart, corners }: Mesh, { x, y }: Point): number[] {
  const found: number[] = [];
  for (let cell = 0; cell + 1 < cornerStart.length; cell++) {
    let isInside = false;
    for (let at = cornerStart[cell], before = cornerStart[cell + 1] - 1; at < cornerStart[cell + 1]; before = at++) {
      // In the order of the vertices, so that two cells see their common edge alike.
      const a = 2 * Math.min(corners[at], corners[before]);
      const b = 2 * Math.max(corners[at], corners[before]);
      if (vertices[a + 1] > y === vertices[b + 1] > y) continue;
      const share = (y - vertices[a + 1]) / (vertices[b + 1] - vertices[a + 1]);
      if (x < vertices[a] + share * (vertices[b] - vertices[a])) isInside = !isInside;
    }
    if (isInside) found.push(cell);
  }
  return found;
}

/** The range of a model's cells in the world, for a message. */
export function describeExtent(model: ModelGrid): string {
  const sum = (widths: Float64Array): number => widths.reduce((total, width) => total + width, 0);
  const [width, height] = model.mesh ? [0, 0] : [sum(model.columnWidths!), sum(model.rowWidths!)];
  const outline = toWorld(model, model.mesh?.vertices ?? Float64Array.of(0, 0, width, 0, 0, height, width, height));
  const [low, high] = [
    { x: Infinity, y: Infinity },
    { x: -Infinity, y: -Infinity },
  ];
  for (let at = 0; at < outline.length; at += 2) {
    const point = { x: outline[at], y: outline[at + 1] };
    for (const axis of ["x", "y"] as const)
      [low[axis], high[axis]] = [Math.min(low[axis], point[axis]), Math.max(high[axis], point[axis])];
  }
  const range = (axis: "x" | "y"): string =>
    `${axis} from ${[low, high].map((end) => Number(end[axis].toFixed(2))).join(" to ")}`;
  return `${range("x")} and ${range("y")}${model.origin?.rotation ? `, turned by ${model.origin.rotation} degrees` : ""}`;
}
