import type { SparsePattern } from "../pattern.js";
import { LEFT, LevelChoice, RIGHT, SEPARATOR, type Cutter } from "./cut.js";

/**
 * Normals of the cutting planes, longest axis first. On a seven-point stencil a diagonal plane separates with no more
 * vertices than a straight one, and encloses twice as many.
 */
const NORMALS: number[][] = [
  [1, 1, 1],
  [1, -1, 1],
  [1, 1, -1],
  [1, -1, -1],
];
/** The coordinates are of no use if more than this share of the vertices have a neighbour that is not adjacent. */
const MAX_IRREGULAR = 0.2;

/** Cuts with planes through a grid, given each vertex's whole-numbered coordinates. */
export class GridCutter implements Cutter {
  /** Each vertex's level along each normal. */
  private readonly levels: Int32Array[];
  private readonly counts: Int32Array;
  private readonly choice = new LevelChoice();

  /** Undefined if the coordinates do not describe the pattern as a grid. Vertices whose side is SEPARATOR do not count. */
  static create(
    pattern: SparsePattern,
    coordinates: readonly Float64Array[],
    side: Uint8Array,
  ): GridCutter | undefined {
    if (coordinates.length > 3 || coordinates.some((axis) => axis.length < pattern.rows)) return undefined;
    const axes = [0, 1, 2].map((axis) => toAxis(coordinates[axis], pattern.rows)).sort((a, b) => b.extent - a.extent);
    if (!(axes[0].extent <= 4 * pattern.rows + 100_000)) return undefined;
    const irregular = new Uint8Array(pattern.rows);
    const count = markIrregular(pattern, axes, side, irregular);
    return count > MAX_IRREGULAR * pattern.rows
      ? undefined
      : new GridCutter(pattern, axes, count ? irregular : undefined);
  }

  private constructor(
    private readonly pattern: SparsePattern,
    private readonly axes: Axis[],
    private readonly irregular: Uint8Array | undefined,
  ) {
    this.counts = new Int32Array(axes[0].extent + axes[1].extent + axes[2].extent);
    this.levels = NORMALS.map((normal) => project(axes, normal));
  }

  /** Sorted along the axes, so that a piece borders on runs of a separator and not on scattered vertices. */
  sort(order: Int32Array): Int32Array {
    return this.axes.reduceRight(sortAlong, order);
  }

  cut(order: Int32Array, from: number, to: number, side: Uint8Array): boolean {
    const { choice } = this;
    let best: Int32Array | undefined;
    choice.score = Infinity;
    for (let normal = 0; normal < this.levels.length; normal++) {
      if (this.improves(this.levels[normal], order, from, to)) best = this.levels[normal];
    }
    if (!best) return false;
    choice.apply(best, order, from, to, side);
    if (this.irregular) this.severLongEdges(this.irregular, order, from, to, side);
    return true;
  }

  private improves(levels: Int32Array, order: Int32Array, from: number, to: number): boolean {
    const { counts } = this;
    let first = counts.length;
    let last = 0;
    for (let index = from; index < to; index++) {
      const level = levels[order[index]];
      counts[level]++;
      if (level < first) first = level;
      if (level > last) last = level;
    }
    return this.choice.consider(counts, first, last, to - from);
  }

  /** Moves the busier end of each edge that jumps over the plane into the separator. */
  private severLongEdges(irregular: Uint8Array, order: Int32Array, from: number, to: number, side: Uint8Array): void {
    const { rowStart, columnIndex } = this.pattern;
    for (let index = from; index < to; index++) {
      const vertex = order[index];
      if (!irregular[vertex]) continue;
      const end = rowStart[vertex + 1];
      for (let entry = rowStart[vertex]; entry < end && side[vertex] === LEFT; entry++) {
        const other = columnIndex[entry];
        if (side[other] !== RIGHT) continue;
        side[rowStart[other + 1] - rowStart[other] > end - rowStart[vertex] ? other : vertex] = SEPARATOR;
      }
    }
  }
}

/** Coordinates from 0 to `extent` - 1. */
interface Axis {
  values: Int32Array;
  extent: number;
}

function toAxis(coordinates: Float64Array | undefined, size: number): Axis {
  const values = new Int32Array(size);
  if (!coordinates || size === 0) return { values, extent: 1 };
  values.set(coordinates.subarray(0, size));
  let least = values[0];
  let most = least;
  for (let vertex = 0; vertex < size; vertex++) {
    if (values[vertex] < least) least = values[vertex];
    if (values[vertex] > most) most = values[vertex];
  }
  if (least !== 0) for (let vertex = 0; vertex < size; vertex++) values[vertex] -= least;
  return { values, extent: most - least + 1 };
}

function project(axes: readonly Axis[], normal: readonly number[]): Int32Array {
  const [x, y, z] = axes.map(({ values }) => values);
  const [a, b, c] = normal;
  const shift = axes.reduce((sum, { extent }, axis) => sum + (normal[axis] < 0 ? extent - 1 : 0), 0);
  const levels = new Int32Array(x.length);
  for (let vertex = 0; vertex < x.length; vertex++)
    levels[vertex] = a * x[vertex] + b * y[vertex] + c * z[vertex] + shift;
  return levels;
}

function markIrregular(pattern: SparsePattern, axes: readonly Axis[], side: Uint8Array, marks: Uint8Array): number {
  const [x, y, z] = axes.map(({ values }) => values);
  const { rows, rowStart, columnIndex } = pattern;
  let count = 0;
  for (let vertex = 0; vertex < rows; vertex++) {
    for (let entry = rowStart[vertex]; columnIndex[entry] < vertex; entry++) {
      const other = columnIndex[entry];
      if (Math.abs(x[other] - x[vertex]) + Math.abs(y[other] - y[vertex]) + Math.abs(z[other] - z[vertex]) <= 1)
        continue;
      if (side[vertex] === SEPARATOR || side[other] === SEPARATOR) continue;
      count += 2 - marks[vertex] - marks[other];
      marks[vertex] = marks[other] = 1;
    }
  }
  return count;
}

function sortAlong(order: Int32Array, { values, extent }: Axis): Int32Array {
  const next = new Int32Array(extent + 1);
  for (let vertex = 0; vertex < values.length; vertex++) next[values[vertex] + 1]++;
  for (let value = 0; value < extent; value++) next[value + 1] += next[value];
  const sorted = new Int32Array(order.length);
  for (let index = 0; index < order.length; index++) sorted[next[values[order[index]]]++] = order[index];
  return sorted;
}
