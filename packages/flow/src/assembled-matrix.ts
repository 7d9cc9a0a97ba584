import type { SparsePattern } from "@adj/sparse";

/** The matrix of a step, as those that inspect or amend it see it. */
export interface AssembledMatrix {
  readonly pattern: SparsePattern;
  readonly values: Float64Array;
  /** The position in `values` of each node's diagonal. */
  readonly diagonal: Int32Array;
  /** What a unit rise of each node's head passes straight to a boundary or to storage. */
  readonly anchorage: Float64Array;
}
