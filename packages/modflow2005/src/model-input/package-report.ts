import type { FlowList, State, StepFlows, TimeStep } from "@adj/flow";
import type { Gage } from "./streams/gage-columns.js";

export interface SolvedStep {
  step: TimeStep;
  state: State;
  flows: StepFlows;
}

/** A term of the aquifer's budget, in the listing and in the cell-by-cell file. */
export interface BudgetTerm {
  /** The file type under which `budgetUnits` holds its unit. */
  type: string;
  label: string;
  /** In a compact file. */
  form: "grid" | "list" | "plane";
  /** It is only saved, being no flow into the aquifer. */
  isOutsideBudget?: boolean;
  flows(solved: SolvedStep): FlowList[];
  /** Of a list that is saved with a count of its columns: the auxiliary ones, with a value for each flow. */
  auxiliary?(solved: SolvedStep): { name: string; values: Float64Array }[];
}

/** A text file that a package writes, such as a gage's. */
export interface ReportFile {
  unit: number;
  /** For a message. */
  what: string;
  /** It is written only in the steps whose budget is saved. */
  withBudget?: boolean;
  /** What to append. It is asked for every step, in order. */
  text(solved: SolvedStep): string;
}

/** What a package with a law of its own adds to MODFLOW's output. */
export interface PackageReport {
  budget?: BudgetTerm[];
  files?: ReportFile[];
  /** Those of the files whose numbers can be traced to the model. */
  gages?: Gage[];
  /** Levels that the head file shows in cells without a head, by cell. It is asked for every step, in order. */
  levels?(step: TimeStep, state: State): ReadonlyMap<number, number>;
}
