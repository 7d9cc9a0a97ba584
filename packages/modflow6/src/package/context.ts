import type { Warn } from "@adj/base";
import type { Model, TimeStep } from "@adj/flow";
import type { FileName, InputFiles } from "../blocks/input-files.js";
import type { ModelCells } from "./cells.js";
import type { FlowPackage } from "./flow-package.js";

/** A line of a model's name file. */
export interface PackageEntry extends FileName {
  /** In upper case and without the 6, as `WEL`. */
  type: string;
  /** In upper case: the given name, or one such as `WEL-1`. */
  name: string;
}

/** A flow model's name file. */
export interface ModelEntry extends FileName {
  /** In upper case. */
  name: string;
  newton: boolean;
  /** NEWTON UNDER_RELAXATION. */
  underRelaxation: boolean;
  savesFlows: boolean;
  listing: string;
  packages: PackageEntry[];
}

/** A GWF6-GWF6 line of the simulation's name file. */
export interface ExchangeEntry extends FileName {
  /** Such as `GWF-GWF_1`. */
  name: string;
  /** Indices of the two flow models. */
  models: [number, number];
}

export interface SimulationContext {
  files: InputFiles;
  warn: Warn;
  periodCount: number;
  /** 1 to 5 for seconds, minutes, hours, days and years; 0 if unknown. */
  timeUnit: number;
  /** Before the aquifer is read, `steady` is not yet known. */
  steps: readonly TimeStep[];
}

/** What the reader of a package gets. */
export interface ModelContext extends SimulationContext {
  entry: ModelEntry;
  cells: ModelCells;
  /** The whole simulation's nodes, faces and node inputs. It has no tables yet. */
  model: Model;
  /** Those that were read before, in every model. Movers are read last. */
  packages: readonly ReadPackage[];
}

export interface ReadPackage {
  model: ModelEntry;
  entry: PackageEntry;
  package: FlowPackage;
  /** Of its table in the step that it was last asked for. */
  tableIndex?: number;
}

export type PackageReader = (entry: PackageEntry, context: ModelContext) => FlowPackage;
