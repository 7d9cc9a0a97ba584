import { InputError, type Warn } from "@adj/base";
import type { InputEcho, Simulation } from "@adj/simulation";
import type { DistributedParameter, SensitivityGrid } from "../../sensitivities.js";

export interface IaformOptions {
  /** From 1 to 4. The 2007 program also takes less, and then writes no values. */
  form: number;
  binary: boolean;
  /** DISCUT: forms 3 and 4 leave out values below this share of a pair's largest. */
  cutoff: number;
  /** PVALUEOUT. */
  withValues: boolean;
  /** The 2007 program's layout, in place of the guide's. */
  like2007?: boolean;
  warn: Warn;
}

export interface IaformReadOptions {
  /** Forms 3 and 4 do not store it. */
  grid?: SensitivityGrid;
  /**
   * What the caller takes from the grid; by default its `size`. Form 3 gives `addresses` (layer, row and column) and
   * form 4 `positions` (cells in order, and layers) with no `grid`. The header's grid then serves that purpose alone.
   */
  needs?: "size" | "addresses" | "positions" | "nothing";
  /** Says which cells the 2007 program's form 1 lists. */
  model?: Simulation;
  echo?: InputEcho;
  warn: Warn;
}

export function cellValuesOf({ name, cellValues }: DistributedParameter): Float64Array {
  if (!cellValues) throw new InputError(`the source does not hold the cell values of ${name}: give --model`);
  return cellValues;
}
