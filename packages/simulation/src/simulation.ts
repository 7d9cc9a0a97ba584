import type { FlowModel } from "./flow-model.js";
import type { InputEcho } from "./input-echo.js";
import type { ModelOutput, WriteOutput } from "./model-output.js";
import type { Catalogue } from "./observations/catalogue.js";
import type { ObservationSpec } from "./observations/spec.js";
import type { TracedFile } from "./traced-file.js";

/** What to compute. Forward files store it, so it holds no absolute path of ours. */
export interface Job {
  /** From the ADJ or SEN file. Absent: every named parameter. */
  parameters?: { name: string; logarithmic: boolean }[];
  /** Indices into `parameters`. Absent: all of them. */
  distributed?: number[];
  gradient: boolean;
  /** One adjoint sweep for each location, even where that is approximate. */
  byLocation: boolean;
  /** The head closure of the adjoint's own solver file, where it is tighter than the default. */
  adjointTolerance?: number;
  /** File names as the ADJ file writes them. */
  transport?: { maxMeasurements: number; locations: string; velsens: string };
}

/** Plain data: JSON values and typed arrays. */
export interface Simulation extends FlowModel {
  observations: ObservationSpec[];
  job: Job;
  /** What rows of observations can name. */
  catalogue?: Catalogue;
}

/** The files that an ADJ file asks for, with their paths resolved. */
export interface GuideRequests {
  operation: 1 | 2 | 3 | 4;
  /** What operation 3 writes and operation 4 reads. */
  forwardPath?: string;
  /** The one observation of operation 4, from 1. */
  observationNumber?: number;
  /** `names` is IADJPC. */
  lumped?: { path: string; format: number; scaled: boolean; names: number };
  observationMapPath?: string;
  /** A form below 1 asks for no values. */
  distributed?: { path: string; binary: boolean; form: number; cutoff: number; withValues: boolean };
  transport?: { locationsPath: string; velsensPath: string };
}

export interface LoadedSimulation {
  simulation: Simulation;
  requests?: GuideRequests;
  /** Worked out on demand, as only the 2007 program's layouts need it. */
  echo?(): InputEcho;
  /** Every file that was read. No output may replace one. */
  inputPaths: string[];
  /** What MODFLOW writes for a cell without a head, beside ±1e30. */
  headMarks?: number[];
  openOutput(write: WriteOutput): ModelOutput;
  /** Those of the output files that instructions can be followed over. */
  tracedFiles(): TracedFile[];
}

export interface CheckedSimulation {
  problems: string[];
  warnings: string[];
  /** It lacks the parts that had a problem. */
  simulation?: Simulation;
}
