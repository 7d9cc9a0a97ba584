// What a model's own files give names to, so that rows of observations can use those names in any later stage.
import type { ObservationKind } from "./spec.js";

/** A sum of terms, in one time step. */
export interface Reading {
  unknowns?: { unknown: number; weight: number }[];
  /** Of a package's table. `group` names one of a law's groups of flows. Without an `entry`, all are meant. */
  flows?: { group?: string; entry?: number; weight: number }[];
  /** Flows between two neighbours. */
  faces?: { into: number; from: number; weight: number }[];
  initialHeads?: { node: number; weight: number }[];
  constant?: number;
}

/** Something that can have a value in every time step. */
export interface Series {
  name: string;
  kind: ObservationKind;
  /** Index into `Catalogue.packages`. */
  package: number;
  /** In order. Each holds from its step until the next. Without a reading there is no value. */
  changes: { step: number; reading?: Reading }[];
}

export interface CataloguedPackage {
  /** In upper case, as all three are. */
  name: string;
  type: string;
  model: string;
  /** The index of its table in each step, or -1. */
  tables: Int32Array;
  /** The flow into the aquifer from the whole package, and from the entries of each boundary name. */
  total?: Series;
  boundaries: Series[];
}

/** An output file with a row for each time step, and after the time a column for each of its series. */
export interface SeriesFile {
  /** From the simulation's folder, with forward slashes. */
  name: string;
  binary: boolean;
  /** Significant digits of a text file. Absent: all. */
  digits?: number;
  /** Indices into `Catalogue.observations`. */
  columns: number[];
}

export interface Catalogue {
  packages: CataloguedPackage[];
  /** Those that the model defines, without times or observed values. */
  observations: Series[];
  files: SeriesFile[];
}

export function readingAt({ changes }: Series, step: number): Reading | undefined {
  let [low, high] = [-1, changes.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (changes[middle].step <= step) low = middle;
    else high = middle;
  }
  return changes[low]?.reading;
}
