// What the library hands out. These interfaces are promised to users, so they name none of our own types.

/** An array of cells runs through the columns first, then the rows, then the layers. */
export interface Grid {
  readonly layers: number;
  readonly rows: number;
  readonly columns: number;
  /** Where a simulation has several flow models. Their cells follow one another in the one row of the whole. */
  readonly models?: (Omit<Grid, "models"> & { readonly name?: string; readonly firstCell: number })[];
}

export interface Parameter {
  readonly name: string;
  /** As the model's files call it, such as HK or RIV; for a whole input, the input's name. */
  readonly type: string;
  readonly value: number;
}

/** A row of the table that `--obs` takes. Cells count from 1. Flow rows that share a name are summed. */
export interface ObservationRow {
  name: string;
  /** A cell is `layer`, `row` and `column`; or `layer` and `cell`; or `node`. */
  layer?: number;
  row?: number;
  column?: number;
  cell?: number;
  node?: number;
  /** With `layer`, in place of a cell: a point in the world's coordinates. */
  x?: number;
  y?: number;
  /** Where a simulation has several flow models. */
  model?: string;
  /** In place of a cell: a feature's number, a boundary name, or the name of an OBS6 observation. */
  id?: string | number;
  package?: string;
  /** From the start of the simulation, or a date such as `2020-03-01` where the model has a start date. */
  time: number | string;
  /** By default `head`. Any type that a table of observations takes, such as `riv` or `sfr-flow`. */
  type?: string;
  observed?: number;
  /** Of the squared misfit; by default 1. */
  weight?: number;
}

/** What is not known, as after reading a poorer format, is undefined. */
export interface Observation {
  readonly name: string;
  readonly simulated?: number;
  readonly observed?: number;
  /** Observed minus simulated. */
  readonly misfit?: number;
  readonly weight?: number;
  /** Its cell is dry: the simulated value is a stand-in, and the sensitivities are 0. */
  readonly dry: boolean;
}

/** A model never changes: each `with` method returns a new one, and leaves the files alone. */
export interface Model {
  readonly kind: "model";
  readonly grid: Grid;
  /** The named parameters. */
  readonly parameters: readonly Parameter[];
  /** Sets named parameters. Names match in any letter case. */
  withValues(values: Readonly<Record<string, number>>): Model;
  /** Multiplies named parameters, or all the values of inputs such as `hk` and `recharge`. */
  withFactors(factors: Readonly<Record<string, number>>): Model;
  /** Adds observations after the model's own, from the path of a CSV file or from rows. */
  withObservations(table: string | readonly ObservationRow[]): Promise<Model>;
  /** Adds transport measurements, after all other observations. The files are read by `forward`. */
  withTransport(files?: TransportFiles): Model;
}

export interface TransportFiles {
  /** The measurements' places and times. By default the file that the ADJ file names. */
  locations?: string;
  /** Their sensitivities to the flow through each face. By default the file that the ADJ file names. */
  velsens?: string;
  /** Those are to Darcy flux instead of flow. */
  perArea?: boolean;
}

/** A model with its heads in every time step: what a .fwd file holds. */
export interface Solution {
  readonly kind: "fwd";
  readonly grid: Grid;
  /** The end of each time step, from the start of the simulation. */
  readonly times: readonly number[];
  /** Each cell's head at `times[step]`, by default the last. NaN where the cell is dry or inactive. */
  heads(step?: number): Float64Array;
  observations(): Observation[];
  /** With `follow`: how many time steps the head file had, and the most that a head moved from it. */
  readonly followed?: { readonly steps: number; readonly largestMove: number };
  /** Frees its memory and threads. What was derived from it can no longer be computed. */
  close(): void;
}

/** Adjoint states: what a .lam file holds. They are solved, or read, anew each time they are used. */
export interface Adjoint {
  readonly kind: "lam";
}

export interface SensitivityParameter {
  readonly name: string;
  readonly type?: string;
  readonly value?: number;
  /** The sensitivities are to the natural logarithm. */
  readonly logarithmic?: boolean;
}

export interface SensitivityRow {
  /** Of the observation, or GRADIENT. */
  readonly name: string;
  /** A value for each of `parameters`. */
  readonly lumped: Float64Array;
  /** An array of every cell for each of `distributed`. */
  readonly distributed: readonly Float64Array[];
}

interface Described {
  /** One for each row; for a gradient, those that it sums over. */
  readonly observations: readonly Observation[];
  readonly parameters: readonly SensitivityParameter[];
  /** Present when there is the one row GRADIENT: half the weighted sum of squared misfits. */
  readonly objective?: number;
}

/** What a .sens file holds. */
export interface Sensitivities extends Described {
  readonly kind: "sens";
  readonly grid?: Grid;
  /** The parameters that also have a value in each cell. */
  readonly distributed: readonly SensitivityParameter[];
  /** Computes, or reads, the rows anew, one at a time. They are the caller's to keep. */
  rows(): AsyncIterable<SensitivityRow>;
}

/** The lumped sensitivities, in memory. */
export interface Jacobian extends Described {
  /** `values[i][j]` is the derivative of `observations[i]`, or of the objective, to `parameters[j]`. */
  readonly values: Float64Array[];
}

export interface ParameterVerdict {
  readonly name: string;
  /** At a `kink`, the model has no single derivative, and ours is that of one side. `idle`: no observation responds. */
  readonly verdict: "exact" | "kink" | "idle" | "untested" | "fault";
  /** The power of the step by which the error falls: 2 for a right derivative. Absent where none could be measured. */
  readonly order?: number;
  /** The derivative predicts a step to rounding. */
  readonly linear: boolean;
  readonly explanation: string;
}

export interface Verification {
  /** Some derivative is confirmed, and none is faulty or untested. */
  readonly passed: boolean;
  readonly summary: string;
  readonly parameters: readonly ParameterVerdict[];
  /** The observations that are dry, and so not tested. */
  readonly dry: readonly string[];
}
