// Where cells lie, seen from above. Points are pairs of x and y in one array.
import type { Mesh, Plan } from "./grid.js";

/** 0, and then the running sums. */
export function edgesOf(widths: ArrayLike<number>): Float64Array {
  const edges = new Float64Array(widths.length + 1);
  for (let index = 0; index < widths.length; index++) edges[index + 1] = edges[index] + widths[index];
  return edges;
}

/** Of the cells of a layer, in the model's own frame. Undefined where the plan is not known. */
export function centresOf({ mesh, columnWidths, rowWidths }: Plan): Float64Array | undefined {
  if (mesh || !columnWidths || !rowWidths) return mesh?.centres;
  const [xs, ys] = [edgesOf(columnWidths), edgesOf(rowWidths.toReversed()).reverse()];
  const columns = columnWidths.length;
  const centres = new Float64Array(2 * rowWidths.length * columns);
  for (let cell = 0; 2 * cell < centres.length; cell++) {
    const [row, column] = [Math.floor(cell / columns), cell % columns];
    centres[2 * cell] = (xs[column] + xs[column + 1]) / 2;
    centres[2 * cell + 1] = (ys[row] + ys[row + 1]) / 2;
  }
  return centres;
}

/** The polygons of the cells of a layer, for rows and columns too. */
export function meshOf(plan: Plan): Mesh | undefined {
  const { mesh, columnWidths, rowWidths } = plan;
  if (mesh || !columnWidths || !rowWidths) return mesh;
  const [xs, ys] = [edgesOf(columnWidths), edgesOf(rowWidths.toReversed()).reverse()];
  const [columns, count] = [columnWidths.length, columnWidths.length * rowWidths.length];
  const vertices = Float64Array.from({ length: 2 * xs.length * ys.length }, (_, at) =>
    at % 2 ? ys[Math.floor((at >> 1) / xs.length)] : xs[(at >> 1) % xs.length],
  );
  const around = [0, 1, columns + 2, columns + 1];
  return {
    vertices,
    centres: centresOf(plan)!,
    cornerStart: Int32Array.from({ length: count + 1 }, (_, cell) => 4 * cell),
    corners: Int32Array.from(
      { length: 4 * count },
      (_, at) => (at >> 2) + Math.floor((at >> 2) / columns) + around[at % 4],
    ),
  };
}

/** Takes points from the model's own frame to the world's. */
export function toWorld({ origin }: Plan, points: Float64Array): Float64Array {
  if (!origin) return points;
  const angle = (origin.rotation * Math.PI) / 180;
  const [cosine, sine] = [Math.cos(angle), Math.sin(angle)].map((value) => value * (origin.scale ?? 1));
  return points.map((value, at) =>
    at % 2 ? origin.y + sine * points[at - 1] + cosine * value : origin.x + cosine * value - sine * points[at + 1],
  );
}
