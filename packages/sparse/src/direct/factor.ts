import type { Blocks, Preconditioner } from "../iterative/blocks.js";
import type { FactorSize } from "../ordering/dissection.js";
import type { Engine } from "../runtime/engine.js";
import type { Arena } from "../runtime/heap.js";
import type { SquareMatrix } from "../square-matrix.js";
import type { Analysis } from "./analysis.js";
import { MAX_WIDTH } from "./symbolic.js";

/** The most vectors that share one pass over the factor. */
const MAX_LANES = 16;
/** Large systems take fewer, to keep a thread's block below this. */
const BLOCK_BYTES = 2 ** 27;

/**
 * A pivot this far below its row and column is replaced. One of `rounding` is all error. A `cautious` factor also gives
 * up those that make it grow, as they can where a row is not diagonally dominant.
 */
export const NEGLIGIBLE_PIVOT = { rounding: 1e-15, cautious: 1e-8 };

export function factorBytes({ entries }: FactorSize, symmetric: boolean): number {
  return entries * (symmetric ? 8 : 16);
}

/** L D U' without row exchanges. For a symmetric matrix U is L: Cholesky's method without the square roots. */
export class Factor {
  readonly symmetric: boolean;
  readonly flops: number;
  /** Relative to its row and column. A negligible one has been replaced, and solves must then be refined. */
  readonly smallestPivot: number;
  /** `Factor` records of assembly/records.ts, for the matrix and for its transpose. */
  private readonly records: number[];

  constructor(
    private readonly engine: Engine,
    arena: Arena,
    readonly analysis: Analysis,
    matrix: SquareMatrix,
    readonly negligiblePivot: number = NEGLIGIBLE_PIVOT.rounding,
  ) {
    const { size, supernodeCount, supernodes, rows, order, place, entries } = analysis;
    this.symmetric = matrix.symmetric;
    this.flops = analysis.flops * (this.symmetric ? 1 : 2);
    const lower = arena.raw(factorBytes(analysis, this.symmetric));
    const upper = this.symmetric ? lower : lower + 8 * entries;
    const pivots = arena.raw(8 * size);
    const shared = [size, supernodeCount, supernodes, rows, order, place];
    this.records = [arena.record([...shared, lower, upper, pivots]), arena.record([...shared, upper, lower, pivots])];
    this.smallestPivot = engine.withArena((scratch) => this.compute(scratch, matrix));
  }

  /** Of a solve with a dense right-hand side. */
  get solveFlops(): number {
    return 4 * this.analysis.entries;
  }

  preconditioner(blocks: Blocks, transpose: boolean): Preconditioner {
    const { size } = this.analysis;
    const scratch = blocks.allocate(size);
    return (right, result) =>
      blocks.run("applyFactor", size, 1, this.records[Number(transpose)], right, result, scratch);
  }

  /** Returns each vector's backward error. Those with an error above `limit` keep their right-hand side. */
  solve(matrix: SquareMatrix, vectors: readonly Float64Array[], transpose: boolean, limit: number): number[] {
    const { engine } = this;
    const { size } = this.analysis;
    const maxLanes = Math.min(MAX_LANES, 4 * Math.max(1, Math.floor(BLOCK_BYTES / (32 * size))));
    const blockBytes = (lanes: number): number => 8 * (lanes + 2) * size + 32 * (lanes + 4);
    const available =
      vectors.length > 1 ? engine.threadsFor(vectors.length * this.solveFlops, blockBytes(maxLanes)) : 1;
    const starts = divideVectors(vectors.length, available, maxLanes);
    const tasks = starts.length - 1;
    const threads = Math.min(tasks, available);
    const lanes = starts[1] === 1 ? 1 : 4 * Math.ceil(starts[1] / 4);
    return engine.withArena((arena) => {
      const last = vectors[vectors.length - 1];
      const addresses = arena.record([...vectors, last, last, last]);
      const scratch = arena.record(Array.from({ length: threads }, () => arena.raw(blockBytes(lanes))));
      const errors = arena.reals(vectors.length).fill(limit);
      const system = [this.records[Number(transpose)], matrix.operator(transpose).record] as const;
      engine.run(
        "solveVectors",
        tasks,
        threads,
        ...system,
        addresses,
        arena.record(starts),
        scratch,
        errors.byteOffset,
      );
      return Array.from(errors);
    });
  }

  private compute(arena: Arena, matrix: SquareMatrix): number {
    const { size, supernodeCount, maxHeight, ranges, updates } = this.analysis;
    const frontBytes = 8 * MAX_WIDTH * (maxHeight + 1);
    const threads = this.engine.threadsFor(this.flops, 2 * frontBytes + 4 * size);
    const fronts = Array.from({ length: threads }, () => {
      const lower = arena.raw(frontBytes);
      const upper = this.symmetric ? lower : arena.raw(frontBytes);
      const buffers = [4 * size, 4 * (maxHeight + 4), 8 * MAX_WIDTH * (MAX_WIDTH + 4), MAX_WIDTH];
      return arena.record([lower, upper, ...buffers.map((bytes) => arena.raw(bytes)), 0]);
    });
    const smallestPivots = arena.reals(ranges.length / 2).fill(this.negligiblePivot);
    this.engine.run(
      "factorSupernodes",
      smallestPivots.length,
      threads,
      this.records[0],
      matrix.plain.record,
      matrix.operator(true).record,
      ranges.byteOffset,
      updates.byteOffset,
      arena.record(fronts),
      arena.ints(supernodeCount).byteOffset,
      smallestPivots.byteOffset,
    );
    return smallestPivots.reduce((smallest, pivot) => Math.min(smallest, pivot), 1);
  }
}

/** The bounds of blocks that load the threads evenly, the largest first. All but the last hold whole fours. */
function divideVectors(count: number, threads: number, maxLanes: number): number[] {
  if (count <= threads) return Array.from({ length: count + 1 }, (_, index) => index);
  const starts = [0];
  let fours = Math.ceil(count / 4);
  for (let blocks = Math.min(fours, threads * Math.ceil(count / maxLanes / threads)); blocks > 0; blocks--) {
    const taken = Math.ceil(fours / blocks);
    starts.push(Math.min(count, starts[starts.length - 1] + 4 * taken));
    fours -= taken;
  }
  return starts;
}
