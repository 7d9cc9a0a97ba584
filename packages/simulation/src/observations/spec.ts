// Observations as plain data, which forward files store. Each stands alone, so any subset can be resolved.

export type ObservationKind = "head" | FlowKind | FeatureKind;
export type FlowKind = "drn" | "riv" | "ghb" | "chd" | "drt";
/** A type of package and a quantity, such as `sfr-flow`. */
export type FeatureKind = `${string}-${string}`;

/** The share that the end of a time step has in a value at some time. */
export interface StepShare {
  step: number;
  share: number;
}

interface Observation {
  name: string;
  observed?: number;
  weight: number;
  cells: number[];
}

/** `cells` lie in one row and column, one in each layer that the well is open to. */
export interface HeadObservation extends Observation {
  kind: "head";
  /** Of each cell. */
  proportions: number[];
  /** From the cell's centre, as shares of its size. */
  rowOffset: number;
  columnOffset: number;
  /** In order. A step whose share is 0 still decides whether the observation is dry, and how it is interpolated. */
  time: StepShare[];
  /** The head at this time is subtracted. */
  referenceTime?: StepShare[];
  dryValue: number;
}

/** Entries of stress tables, each with its factor. */
export interface EntryGroup {
  tables: Int32Array;
  entries: Int32Array;
  factors: Float64Array;
  /** For the tables of laws: the group of flows that `entries` count in. */
  flows?: string;
}

/** Heads of cells or unknowns of features, each with its factor. */
export interface UnknownGroup {
  unknowns: Int32Array;
  factors: Float64Array;
}

/** Fixed nodes, each with its factor. */
export interface NodeGroup {
  nodes: Int32Array;
  factors: Float64Array;
}

/** Flows into nodes, each from one neighbour. */
export interface FaceGroup {
  into: Int32Array;
  from: Int32Array;
  factors: Float64Array;
}

export interface InitialHeadGroup {
  initialHeads: Int32Array;
  factors: Float64Array;
}

export type Group = EntryGroup | NodeGroup | UnknownGroup | FaceGroup | InitialHeadGroup;

export interface FlowTerm extends StepShare {
  group: Group;
}

/** A sum of flows, or of anything else that needs no interpolation between cells. */
export interface FlowObservation extends Observation {
  kind: FlowKind | FeatureKind;
  terms: FlowTerm[];
  /** Added to the sum. */
  constant?: number;
  /** From one of MODFLOW's observation files: it takes the value that MODFLOW reports, even where the budget differs. */
  asReported?: boolean;
}

export type ObservationSpec = HeadObservation | FlowObservation;

/** Stands for a dry head where the input names no value. */
export const DEFAULT_DRY_VALUE = -1e30;

/** The package that holds each kind, in the order in which observations are numbered. */
export const FILE_TYPES: Record<"head" | FlowKind, string> = {
  head: "HOB",
  drn: "DROB",
  riv: "RVOB",
  ghb: "GBOB",
  chd: "CHOB",
  drt: "DTOB",
};
