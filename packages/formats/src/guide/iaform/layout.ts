import type { GridShape } from "@adj/simulation";

export type Form = 1 | 2 | 3 | 4;

/** Bytes of the names in a binary file. */
export const PARAMETER_WIDTH = 10;
export const OBSERVATION_WIDTH = 12;
export const PAIR_WIDTH = PARAMETER_WIDTH + 1 + OBSERVATION_WIDTH;
export const MATRIX_KEYWORD = "COMPRESSEDMATRIX";

/** What stands before the first pair of an observation and a parameter. */
export interface IaformHeader {
  form: Form;
  withValues: boolean;
  threshold: number;
  parameters: string[];
  observations: string[];
  /** Only forms 1 and 2 store it. */
  grid?: GridShape;
}
