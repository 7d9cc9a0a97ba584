import type { InputError, Shelf, ShelvedMap, Warn } from "@adj/base";
import type { PackageReport } from "./package-report.js";

export interface ReadOptions {
  warn: Warn;
  /** Takes the stresses of a long run. */
  shelf?: Shelf;
  /** By upper-case name, from a SEN file. They act as a PVAL file's do. */
  parameterValues?: Map<string, number>;
  /** Upper-case names of the YHK and YVK parameters whose multipliers are logarithms. */
  logMultipliers?: Set<string>;
  /**
   * Takes each bad or unsupported package, and reading goes on without it. A fault that leaves no model to return,
   * as one in DIS, is still thrown, and is not handed here too.
   */
  onProblem?: (error: InputError) => void;
}

export interface AuxiliaryColumn {
  name: string;
  /** One for each entry of the table. */
  values: Float64Array;
}

/** What the records of a compact budget hold beside flows. */
export interface BudgetLayout {
  /** By the kind of a package's tables. They are written even where it has no list. */
  auxiliaryNames: Record<string, string[]>;
  /** IRCH and its like, by index into `Model.tables`. */
  layers: Map<number, Int32Array>;
}

/** What a model's files say beside the flow problem: the other readers and the output writers need it. */
export interface ModelSettings {
  /** BAS6's FREE. */
  freeFormat: boolean;
  /** BAS6's XSECTION. */
  crossSection: boolean;
  /** The first two comment lines of BAS6. */
  title: string[];
  /** ITMUNI: 0 undefined, 1 seconds, 2 minutes, 3 hours, 4 days, 5 years. */
  timeUnit: number;
  /** LENUNI: 0 undefined, 1 feet, 2 metres, 3 centimetres. */
  lengthUnit: number;
  /** HNOFLO. */
  inactiveHead: number;
  /** HDRY. */
  dryHead: number;
  /** UPW's IPHDRY: a head near or below its cell's bottom is written as `dryHead`. False for LPF and BCF6. */
  marksDryHeads: boolean;
  /** The cell-by-cell unit of each package that the model has, by file type: LPF, UPW, BCF6, WEL, DRN and so on. */
  budgetUnits: Record<string, number>;
  /** By index into `Model.tables`, for the tables that have any. */
  auxiliary: ShelvedMap<number, AuxiliaryColumn[]>;
  /** The cell of each entry, node or not, by index into `Model.tables`, for the tables that were read as lists. */
  listCells: ShelvedMap<number, Int32Array>;
  budgetLayout: BudgetLayout;
  reports: PackageReport[];
  /** STRT and IBOUND as read, for every cell. */
  startingHeads: Float64Array;
  ibound: Int32Array;
}
