import type { Warn } from "@adj/base";
import type { InputEcho, Simulation, Style } from "@adj/simulation";
import type { ByteSink, ByteSource } from "../io/bytes.js";
import type { Sensitivities, SensitivityGrid } from "../sensitivities.js";
import type { TableName } from "../tables/cells.js";

/**
 * What a target takes from the grid: its size, only each cell's layer, row and column, only the cells' order, or
 * nothing. A source that does not store the size may still serve the lesser needs.
 */
export type GridNeed = "size" | "addresses" | "positions" | "nothing";

export interface ReadOptions {
  /** For sources that do not store it. */
  grid?: SensitivityGrid;
  /** Supplies the grid and the parameters' values, where a source lacks them. */
  model?: Simulation;
  /** Of that model, for the 2007 program's layouts. */
  echo?: InputEcho;
  /** By default the size. */
  needs?: GridNeed;
  /** Merge shards even though some are missing. */
  allowMissing?: boolean;
  /** With those that packages above this one add. By default its own. */
  formats?: readonly Format[];
  warn: Warn;
}

/** Named as the flags of adj-convert. Each format takes a few. */
export interface TargetOptions {
  table?: TableName;
  cutoff?: number;
  binary?: boolean;
  pvalues?: boolean;
  iadjfm?: number;
  scaled?: boolean;
  names?: boolean;
  crs?: string;
  cells?: boolean;
  /** A control file, as the package that hands in PEST's formats has read it. */
  pst?: { path: string };
  /** Every format takes it. By default that of the stage which made the source. */
  like?: Style;
}

export interface ConvertOptions extends ReadOptions, TargetOptions {}

export interface Format {
  /** What --to takes. */
  name: string;
  description: string;
  /** An output with this extension needs no --to. */
  extension?: string;
  /** Always binary. Otherwise text, unless it takes the option `binary`. */
  binary?: boolean;
  takes?: (keyof TargetOptions)[];
  /** What it takes as well with `like` 2007. */
  takesLike2007?: (keyof TargetOptions)[];
  /** The one kind of sensitivity that it has a place for. Absent: both. */
  holdsOnly?: "lumped" | "distributed";
  /** By default the size. */
  needs?(options: TargetOptions): GridNeed;
  /** From the first bytes of a file. Nothing is consumed. */
  detect?(source: ByteSource): Promise<boolean>;
  /** The caller closes the source. */
  read?(source: ByteSource, options: ReadOptions): Promise<Sensitivities>;
  /** Instead of `read`, for a format whose files only make sense together. */
  readTogether?(sources: ByteSource[], options: ReadOptions): Promise<Sensitivities>;
  write(sink: ByteSink, data: Sensitivities, options: ConvertOptions): Promise<void>;
}
