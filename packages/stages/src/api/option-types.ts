// The library's options. Each means what the command-line flag of that name means.
import type { Grid, Model, ObservationRow, Sensitivities } from "./types.js";

export interface WarningOptions {
  /** Takes each warning, also those of whatever is derived from the result. By default they go to standard error. */
  warn?: (message: string) => void;
}

export interface StyleOptions {
  /** "2007": the layouts, order of observations and scaling of the 2007 program. What is derived from the result follows it. */
  like?: "2007" | "adj";
}

export interface ForwardOptions {
  /** MODFLOW's own head file, or one for each model. */
  follow?: string | readonly string[];
  threads?: number;
  /** In bytes. */
  memory?: number;
  solver?: "auto" | "direct" | "multigrid";
}

export interface BackwardOptions extends StyleOptions {
  /** Beside the model's own: the path of a CSV file, or rows. */
  observations?: string | readonly ObservationRow[];
  /** Names, numbers from 1, or ranges such as "10-20". */
  only?: readonly string[];
  gradient?: boolean;
  /** `index` counts from 1. */
  shard?: { index: number; count: number };
}

export interface AssembleOptions {
  /** Named parameters, or inputs such as `hk` and `recharge`. By default those of the model's job. */
  wrt?: readonly string[];
  lumpedOnly?: boolean;
  pilotPoints?: PilotPoints;
}

/** Sets of pilot points, as the --pilot flags give them. Each list has an item for each set. */
export interface PilotPoints {
  /** Files of points, or their templates. */
  points: string[];
  /** What each fills, such as `hk:1`. */
  arrays: string[];
  /** Files of kriging factors. One may serve all sets. */
  factors: string[];
  prefixes?: string[];
  multiplier?: boolean;
  transform?: "log" | "none";
}

export interface SensitivityOptions extends BackwardOptions, AssembleOptions {
  method?: "auto" | "adjoint" | "tangent";
}

export type JacobianOptions = Omit<SensitivityOptions, "lumpedOnly">;

export interface VerifyOptions
  extends ForwardOptions, Omit<BackwardOptions, "like">, Omit<AssembleOptions, "lumpedOnly"> {
  /** Test the cell-by-cell sensitivities. */
  cells?: boolean;
  /** Test the lumped values of these, in place of computing any. */
  sensitivities?: Sensitivities;
}

export interface ReportOptions {
  title?: string;
  /** The observations that get maps. */
  only?: readonly string[];
  wrt?: readonly string[];
  maxMb?: number;
  /** Significant digits in maps, from 2 to 5. */
  digits?: number;
}

export interface ReadOptions extends WarningOptions {
  /** For a format that does not store it. */
  grid?: Grid;
  /** Supplies the grid and the parameters' values, where the format lacks them. */
  model?: Model;
  /** Merge even though shards are missing. */
  allowMissing?: boolean;
}

export interface WriteOptions extends StyleOptions {
  /** A format of adj-convert. By default the path's extension says. */
  to?: string;
  table?: "observations" | "lumped" | "distributed";
  cutoff?: number;
  binary?: boolean;
  pvalues?: boolean;
  iadjfm?: number;
  scaled?: boolean;
  names?: boolean;
  crs?: string;
  cells?: boolean;
  /** The path of a PEST control file. */
  pst?: string;
}
