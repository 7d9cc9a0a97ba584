import type { InputName } from "@adj/flow";

/** A sparse map onto inputs: each entry gets `value` × its multiplier, on top of what other parameters give it. */
export interface Parameter {
  name: string;
  /** As the model's files call it, such as HK or RIV; for a whole input, the input's name. */
  type: string;
  value: number;
  parts: ParameterPart[];
}

export interface ParameterPart extends InputName {
  /** Positions in the input array. They may repeat. */
  entries: Int32Array;
  /** It may be fetched on each access, so loops take it once. */
  multipliers: Float64Array;
  /** Where each entry's distributed sensitivity is reported. Entries that share a cell add up. -1 in a lumped part: no cell. */
  cells: Int32Array;
  /** It counts in these stress periods alone, from 0, though its table may act in more. */
  periods?: { first: number; last: number };
  /** The part counts for one kind of sensitivity alone. */
  only?: "lumped" | "distributed";
}

export const countsIn = ({ periods }: Pick<ParameterPart, "periods">, period: number): boolean =>
  !periods || (periods.first <= period && period <= periods.last);

export interface SelectedParameter {
  parameter: Parameter;
  /** Differentiate to the logarithm of the value, and of each multiplier. */
  logarithmic: boolean;
  /** Distributed values are to the multipliers themselves, even if `logarithmic`. */
  linearCells?: boolean;
}

/** The columns of a Jacobian. */
export interface ParameterSelection {
  lumped: SelectedParameter[];
  /** Those also reported cell by cell, as indices into `lumped`, in the order of reporting. */
  distributed: number[];
}
