import type { State, StressFlows, StressTable, TimeStep } from "@adj/flow";
import type { Line } from "@adj/fortran";
import type { Reading } from "@adj/simulation";
import type { FileName } from "../blocks/input-files.js";

/** What a package's reader returns: the few hooks through which the simulation uses it. */
export interface FlowPackage {
  /**
   * The table in force. It is called once for each step, in order, after every package has been read.
   * While nothing changes, it returns the same object.
   */
  tableAt(step: TimeStep): StressTable | undefined;
  observations?: PackageObservations;
  output?: PackageOutput;
  /** Present with the MOVER option. */
  mover?: FeaturePorts | ListPorts;
}

/** A feature with the ports `offer` and `taken` for each provider, and `received` or else `inlet` for each member. */
export interface FeaturePorts {
  feature: number;
  /** By default, every member is one. */
  providers?: number;
  /** The member that each provider belongs to, under which a mover's budget lists it. */
  members?: ArrayLike<number>;
}

/** A package whose entries offer what they take from the aquifer. */
export interface ListPorts {
  /** The mover's reader fills it: for each entry that it draws on at any time, the unknown that holds the rate taken. */
  taken: Map<number, number>;
}

export interface PackageObservations {
  /** From the OBS6 option. */
  file?: FileName;
  /** For each type in upper case: reads the identifiers from the rest of the line. */
  types: Record<string, (line: Line) => Observer>;
  /** The flow into the aquifer from the entries with a boundary name or, without one, from them all. */
  total?(boundaryName?: string): Observer;
  /** Those in use under the latest table. */
  boundaryNames?(): readonly (string | undefined)[] | undefined;
}

/** Says what is observed under the table that `tableAt` has just returned, if anything. It is asked for each new table. */
export type Observer = () => Reading | undefined;

export type { Reading };

/** A finished step, as one package sees it. */
export interface SolvedStep {
  step: TimeStep;
  state: State;
  table: StressTable | undefined;
  flows: StressFlows | undefined;
}

/** One record of a budget file, and one line of the budget's summary. */
export interface BudgetRecord {
  /** Such as `SFR` or `SFR-TO-MVR`. */
  text: string;
  /** Nodes in the model's budget. In a package's own budget, its features' numbers from 1. */
  ids: ArrayLike<number>;
  /** Numbers from 1 on the other side; 1, 2, 3 and so on if absent. Nodes, if `toNodes`. */
  otherIds?: ArrayLike<number>;
  toNodes?: boolean;
  /** In a package's own budget: the model and the package of each side, where they are not its own. */
  names?: readonly [string, string, string, string];
  /** Into the node or the feature. */
  flows: ArrayLike<number>;
  auxiliary?: { name: string; values: ArrayLike<number> }[];
}

export interface PackageOutput {
  /** The SAVE_FLOWS option. */
  savesFlows: boolean;
  /** The package's terms in the model's budget. It is called for every step, in order. */
  budget(solved: SolvedStep): BudgetRecord[];
  /** Files like a head file, such as STAGE FILEOUT. They are written when the model saves its heads. */
  arrays?: { file: FileName | undefined; text: string; values(solved: SolvedStep): ArrayLike<number> }[];
  /** BUDGET FILEOUT and BUDGETCSV FILEOUT. */
  ownBudget?: {
    file?: FileName;
    csvFile?: FileName;
    records(solved: SolvedStep): BudgetRecord[];
    /** The lines of the CSV file, where they are not the records. */
    summary?(solved: SolvedStep): BudgetRecord[];
  };
}
