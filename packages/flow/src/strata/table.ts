// Strata are hydrogeologic units, whose shapes have nothing to do with the grid's layers. A slice is the part of one
// stratum in one node.
import type { Table } from "../tables.js";

export type StratumInput =
  | "conductivity"
  | "anisotropy"
  | "verticalConductivity"
  /** Conductivity falls by this many powers of ten for each unit of depth. */
  | "decay"
  | "storage"
  | "specificYield"
  /** A storage coefficient, which stands for a water table at the top of a confined model. */
  | "surfaceYield";

/** It takes the place of the node inputs, and every period lists it. The entries are slices, in the order of `nodes`. */
export interface StrataTable extends Table<"strata", StratumInput> {
  /** The first slice of each node, and last the number of slices. */
  firstSlice: Int32Array;
  top: Float64Array;
  bottom: Float64Array;
  /** Where depth is measured from. */
  ground: Float64Array;
  /** The slice of the same stratum in the node beneath, or -1. */
  below: Int32Array;
  /** 1 where `verticalConductivity` holds the ratio of horizontal to vertical conductivity. */
  isRatio: Uint8Array;
  /** The thickness that `storage` is multiplied by. */
  storingThickness: Float64Array;
}

export interface Strata extends StrataTable {
  /** Into `Model.tables`. */
  index: number;
}

/** A thinner slice is taken for rounding in the input. It resists vertical flow, but carries none along. */
export const THINNEST_SLICE = 1e-4;
