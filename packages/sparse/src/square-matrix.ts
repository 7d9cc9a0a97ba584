import { ComputationError } from "@adj/base";
import { SingularMatrixError } from "./errors.js";
import type { SparsePattern } from "./pattern.js";
import type { Engine } from "./runtime/engine.js";
import type { Arena } from "./runtime/heap.js";

/** Half, less rounding. */
const DOMINANT_SHARE = 0.499;

/** A matrix or its transpose. */
export interface Operator {
  /** The address of a `Matrix` of assembly/records.ts. */
  record: number;
  values: Float64Array;
  /** One over each row's absolute sum. */
  weights: Float64Array;
}

/** A structurally symmetric matrix in the shared memory, with its transpose on the same pattern. */
export class SquareMatrix {
  readonly size: number;
  readonly pattern: SparsePattern;
  /** The entry of each row's diagonal. */
  readonly diagonal: Int32Array;
  readonly plain: Operator;
  symmetric = false;
  /** Not filled in while the matrix is symmetric. */
  private readonly transposed: Operator;
  private readonly mirror: Int32Array;

  /** @param extras How many of the last rows are no part of the diffusion. */
  constructor(
    private readonly engine: Engine,
    arena: Arena,
    pattern: SparsePattern,
    readonly extras: number = 0,
  ) {
    const size = (this.size = pattern.rows);
    const rowStart = arena.ints(pattern.rowStart.subarray(0, size + 1));
    const columnIndex = arena.ints(pattern.columnIndex.subarray(0, rowStart[size]));
    this.pattern = { rows: size, columns: size, rowStart, columnIndex };
    this.diagonal = arena.ints(size);
    this.mirror = arena.ints(columnIndex.length);
    pairEntries(this.pattern, this.diagonal, this.mirror);
    [this.plain, this.transposed] = [0, 1].map(() => {
      const [values, weights] = [arena.reals(columnIndex.length), arena.reals(size)];
      return { values, weights, record: arena.record([size, rowStart, columnIndex, this.diagonal, values, weights]) };
    });
  }

  operator(transpose: boolean): Operator {
    return transpose && !this.symmetric ? this.transposed : this.plain;
  }

  /** The absolute values of the diagonal. */
  magnitudes(): Float64Array {
    const { diagonal } = this;
    const { values } = this.plain;
    const magnitudes = new Float64Array(this.size);
    for (let row = 0; row < magnitudes.length; row++) magnitudes[row] = Math.abs(values[diagonal[row]]);
    return magnitudes;
  }

  /** True if each diagonal entry outweighs the rest of its column, so that elimination cannot grow. */
  isDominant(): boolean {
    const { values } = this.plain;
    const { weights } = this.operator(true);
    return this.diagonal.every((entry, column) => Math.abs(values[entry]) * weights[column] >= DOMINANT_SHARE);
  }

  /** Removes the rounding errors that tell a symmetric matrix's two triangles apart. */
  symmetrise(): void {
    const { mirror } = this;
    const { values } = this.plain;
    for (let entry = 0; entry < values.length; entry++) values[mirror[entry]] = values[entry];
  }

  /** Derives everything else from `plain.values`. */
  refresh(): void {
    const { kernels } = this.engine;
    const { plain, transposed, mirror } = this;
    const entries = [plain.values.byteOffset, mirror.byteOffset, mirror.length] as const;
    this.symmetric = kernels.isSymmetric(...entries) !== 0;
    if (!this.symmetric) kernels.transposeValues(...entries, transposed.values.byteOffset);
    for (const { record, weights } of this.symmetric ? [plain] : [plain, transposed]) {
      kernels.findWeights(record);
      checkWeights(weights);
    }
  }
}

function checkWeights(weights: Float64Array): void {
  for (let row = 0; row < weights.length; row++) {
    if (weights[row] === Infinity) throw new SingularMatrixError(row);
    if (!(weights[row] > 0)) throw new ComputationError(`equation ${row + 1} has a coefficient that is not finite`);
  }
}

/** Finds each diagonal, and each entry's counterpart across it. That also proves the pattern sorted and symmetric. */
function pairEntries({ rows, rowStart, columnIndex }: SparsePattern, diagonal: Int32Array, mirror: Int32Array): void {
  const next = rowStart.slice(0, rows);
  const fault = (row: number): Error => new RangeError(`row ${row} is unsorted, unsymmetric or without its diagonal`);
  for (let row = 0; row < rows; row++) {
    const own = next[row];
    const end = rowStart[row + 1];
    if (own >= end || columnIndex[own] !== row) throw fault(row);
    diagonal[row] = mirror[own] = own;
    for (let entry = own + 1; entry < end; entry++) {
      const column = columnIndex[entry];
      if (column <= columnIndex[entry - 1] || column >= rows) throw fault(row);
      const opposite = next[column]++;
      if (columnIndex[opposite] !== row) throw fault(row);
      mirror[entry] = opposite;
      mirror[opposite] = entry;
    }
  }
}
