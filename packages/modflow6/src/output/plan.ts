import type { Simulation } from "@adj/simulation";
import type { Aquifer } from "../aquifer/index.js";
import type { ModelEntry, ReadPackage } from "../package/context.js";
import type { OutputControl } from "./control.js";

export interface PlannedPackage extends ReadPackage {
  /** The index of its table in each step, or -1. */
  tables: Int32Array;
}

/** Everything that the output files need, beyond each step's solution. */
export interface OutputPlan {
  simulation: Simulation;
  aquifer: Aquifer;
  models: { entry: ModelEntry; control: OutputControl }[];
  packages: PlannedPackage[];
  /** Of the catalogue's files. */
  observationPaths: string[];
  timeUnit: number;
}
