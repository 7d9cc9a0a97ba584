// What forward (.fwd) and adjoint (.lam) files hold. An adjoint file repeats the frames of its forward file before its
// own, so that assembly needs nothing else.
import type { SelectedParameter, SweepEvent, Target } from "@adj/adjoint";
import type { FaceWeights, State } from "@adj/flow";
import type { InputEcho, ObservationSpec, Simulation, Style, ZoneArrays } from "@adj/simulation";
import type { TransportMeasurement } from "../guide/index.js";
import type { ObservationSummary } from "../sensitivities.js";

/** Flags that an earlier stage was given for a later one, whose own flags replace them. */
export interface StageDefaults {
  solver?: "auto" | "direct" | "multigrid";
  locations?: string;
  velsens?: string;
  perArea?: boolean;
  /** From a table, beside those of the model. */
  observations?: ObservationSpec[];
  only?: string[];
  gradient?: boolean;
  shard?: { index: number; count: number };
  wrt?: string[];
  /** Of the files that `wrt` names. */
  zones?: ZoneArrays;
  lumpedOnly?: boolean;
  pilotPoints?: SelectedParameter[];
  like?: Style;
  /** Only with `like`. */
  echo?: InputEcho;
}

export interface TransportTargets {
  measurements: TransportMeasurement[];
  perArea: boolean;
}

export interface ForwardHeader {
  /** Hash of the flow model. */
  source: string;
  simulation: Simulation;
  defaults: StageDefaults;
  transport?: TransportTargets;
}

/** The rows of a job that one adjoint file, or one run, takes on. */
export interface AdjointRows {
  observations: ObservationSummary[];
  observationCount: number;
  shard?: { index: number; count: number };
  gradient?: { objective: number };
  /** Present when the observations are in the 2007 program's order: the number of the first of each kind. */
  firstOfKinds?: number[];
  /** Ascending by row, which counts from 0 over the whole job. A gradient has the one row 0. */
  targets: (Target & { row: number })[];
}

export interface AdjointHeader extends ForwardHeader, AdjointRows {
  /** Hash of the source and of all the job's observations. */
  job: string;
}

/** There is one for each time step, in order. */
export interface StateFrame extends State {
  kind: "state";
  step: number;
}

/** Left out where all weights are 0. */
export interface WeightsFrame extends FaceWeights {
  kind: "weights";
  measurement: number;
  step: number;
}

export type ForwardFrame = StateFrame | WeightsFrame;
export type AdjointFrame = ForwardFrame | SweepEvent;
