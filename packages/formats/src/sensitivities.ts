import type { GridShape, InputEcho, MapFeature, Plan } from "@adj/simulation";

/** What is not known, as after a conversion from a poorer format, is absent. */
export interface SensitivityHeader {
  /** Hash of the flow model. */
  source?: string;
  /** Hash of the source, the whole list of observations and the parameters. Shards of one job share it. */
  job?: string;
  grid?: SensitivityGrid;
  /** Those with a row here, in order; for a gradient, those it sums over. */
  observations: ObservationSummary[];
  /** How many the whole job has. A shard holds fewer. */
  observationCount: number;
  shard?: { index: number; count: number };
  /** Present when there is the one row GRADIENT, instead of a row for each observation. */
  gradient?: { objective: number };
  lumped: ParameterSummary[];
  distributed: DistributedParameter[];
  /** Present when the result has the 2007 program's scaling. `firstOfKinds` are numbers in the whole job. */
  like2007?: InputEcho & { firstOfKinds?: number[] };
}

export interface SensitivityGrid extends GridShape, Plan {
  /** For each cell, 1 where it takes part. */
  active?: Uint8Array;
  /** For each cell. */
  tops?: Float32Array;
  bottoms?: Float32Array;
  /** Streams, lakes and multi-node wells. */
  features?: MapFeature[];
}

export interface ObservationSummary {
  /** Its place in the whole job, from 1. */
  number: number;
  name: string;
  /** `head`, `conc`, a boundary such as `riv`, or a feature's quantity such as `sfr-flow`. */
  kind?: string;
  simulated?: number;
  observed?: number;
  /** Of the squared misfit. */
  weight?: number;
  /** Observed minus simulated, for sources that hold only that. */
  misfit?: number;
  /** Its cell is dry: the simulated value is a stand-in and the sensitivities are 0. */
  dry?: boolean;
  /** Where it is, for maps. */
  cells?: number[];
}

export interface ParameterSummary {
  name: string;
  type?: string;
  value?: number;
  /** Sensitivities are to the natural logarithm. */
  logarithmic?: boolean;
}

export interface DistributedParameter {
  name: string;
  logarithmic?: boolean;
  /** The cells that rows have values for, ascending; the rest are 0. Absent: every cell of the grid. */
  cells?: Int32Array;
  /** The parameter's value times its multiplier, in each of those cells. */
  cellValues?: Float64Array;
}

/** Its arrays may be reused once the next row is asked for. */
export interface SensitivityRow {
  lumped: Float64Array;
  distributed: Float64Array[];
}

/** A Jacobian or a gradient, in any format. Rows can be read once, in order. */
export interface Sensitivities {
  header: SensitivityHeader;
  rows: AsyncIterable<SensitivityRow>;
}

export const GRADIENT = "GRADIENT";

/** What each row differentiates. A gradient counts as one observation whose misfit is the objective. */
export function rowSummaries({
  gradient,
  observations,
}: Pick<SensitivityHeader, "gradient" | "observations">): ObservationSummary[] {
  return gradient ? [{ number: 1, name: GRADIENT, misfit: gradient.objective }] : observations;
}

export function misfitOf({ observed, simulated, misfit }: ObservationSummary): number | undefined {
  return observed === undefined || simulated === undefined ? misfit : observed - simulated;
}
