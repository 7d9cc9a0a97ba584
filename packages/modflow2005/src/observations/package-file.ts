import type { OnProblem, ObservationSpec } from "@adj/simulation";

export interface PackageOptions {
  /** `plain` is MODFLOW-2005's layout; `weighted` adds the statistics of the ADJ guide's section 3.5. */
  layout: "plain" | "weighted" | "modflow-2000";
  onProblem: OnProblem;
}

/** What one observation package holds. */
export interface PackageFile {
  specs: ObservationSpec[];
  /** MODFLOW-2000's, one for each observation. */
  plotSymbols: number[];
  /** Where the simulated values are saved, if above 0. */
  outputUnit: number;
}
