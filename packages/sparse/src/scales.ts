import { indicesWhere } from "@adj/base";
import type { SparsePattern } from "./pattern.js";

/** Turns A into A D, where D scales the last unknowns by powers of two, so that nothing is rounded. */
export class ColumnScales {
  private readonly first: number;
  private readonly scales: Float64Array;
  /** Those in the scaled columns. */
  private readonly entries: Int32Array;
  private readonly scaled: Float64Array;

  constructor(
    private readonly pattern: SparsePattern,
    scales: Float64Array,
  ) {
    if (!scales.every((scale) => scale > 0 && scale < Infinity)) throw new RangeError("a scale is not positive");
    const { rows, rowStart, columnIndex } = pattern;
    this.first = rows - scales.length;
    this.scales = scales.map((scale) => 2 ** Math.round(Math.log2(scale)));
    this.entries = indicesWhere(rowStart[rows], (entry) => columnIndex[entry] >= this.first);
    this.scaled = new Float64Array(rowStart[rows]);
  }

  /** The result holds until the next call. */
  ofMatrix(values: Float64Array): Float64Array {
    const { scaled, scales, first } = this;
    scaled.set(values);
    for (const entry of this.entries) scaled[entry] *= scales[this.pattern.columnIndex[entry] - first];
    return scaled;
  }

  /** For solutions of the scaled matrix, and for right-hand sides of its transpose. */
  apply(vectors: readonly Float64Array[]): void {
    const { scales, first } = this;
    for (const vector of vectors) for (let n = 0; n < scales.length; n++) vector[first + n] *= scales[n];
  }
}
