import type { Unit } from "@adj/flow";
import { readArrays } from "../blocks/arrays.js";
import { BlockFile } from "../blocks/block-file.js";
import type { Block } from "../blocks/block.js";
import { readChoice } from "../blocks/fields.js";
import type { ModelEntry, PackageEntry, SimulationContext } from "../package/context.js";
import { openChanges, type ChangeFile } from "./changes.js";
import { atNodes, cellArray, EXPORT_OPTIONS, type Discretization } from "./grids/discretization.js";

const FORMAT = {
  options: {
    ...EXPORT_OPTIONS,
    SAVE_FLOWS: "flag",
    STORAGECOEFFICIENT: "flag",
    SS_CONFINED_ONLY: "flag",
    TVS6: "input-file",
    DEV_ORIGINAL_SPECIFIC_STORAGE: "flag",
    DEV_OLDSTORAGEFORMULATION: "flag",
  },
  blocks: ["GRIDDATA", "PERIOD"],
} as const;

/** What STO says. Inputs have a value for each of the model's nodes. */
export interface StorageProperties {
  /** For each cell: not 0 where it drains. */
  converts: Int32Array;
  storage: Float64Array;
  /** Absent where no cell drains. */
  specificYield?: Float64Array;
  isCoefficient: boolean;
  elastic: NonNullable<Unit["elasticStorage"]>;
  /** For each period. */
  steady: boolean[];
  /** The periods that have a block. */
  listedPeriods: Set<number>;
  changes?: ChangeFile;
  savesFlows: boolean;
}

export function readSto(
  entry: PackageEntry,
  model: ModelEntry,
  grid: Discretization,
  { files, periodCount }: SimulationContext,
): StorageProperties {
  const file = new BlockFile(entry, FORMAT, files);
  const { options } = file;
  const real = cellArray("real", grid.cells.shape);
  const ICONVERT = cellArray("integer", grid.cells.shape);
  const arrays = readArrays(file.block("GRIDDATA"), { ICONVERT, SS: real, SY: real });
  const notNegative = (name: "SS" | "SY"): Float64Array => {
    const values = atNodes(grid, arrays.required(name));
    const node = values.findIndex((value) => value < 0);
    if (node < 0) return values;
    const where = grid.cells.describe(grid.cellOfNode[node]);
    throw arrays.error(name, `${name} is ${values[node]} at ${where}, but cannot be negative`);
  };
  const converts = arrays.required("ICONVERT");
  const periods = file.periods();
  let isSteady = false;
  const confinedOnly = options.SS_CONFINED_ONLY ?? options.DEV_OLDSTORAGEFORMULATION;
  return {
    converts,
    storage: notNegative("SS"),
    specificYield: grid.cellOfNode.some((cell) => converts[cell] !== 0) ? notNegative("SY") : undefined,
    isCoefficient: options.STORAGECOEFFICIENT ?? false,
    elastic: confinedOnly ? "above-top" : options.DEV_ORIGINAL_SPECIFIC_STORAGE ? "head" : "mean-pressure",
    steady: Array.from(
      { length: periodCount },
      (_, period) => (isSteady = readSteady(periods.get(period)) ?? isSteady),
    ),
    listedPeriods: new Set(periods.keys()),
    changes: options.TVS6 && openChanges(options.TVS6, "TVS", grid.cells, files),
    savesFlows: options.SAVE_FLOWS ?? model.savesFlows,
  };
}

function readSteady(block: Block | undefined): boolean | undefined {
  let isSteady: boolean | undefined;
  for (const line of block?.lines() ?? [])
    isSteady = readChoice(line, "the kind of period", ["STEADY-STATE", "TRANSIENT"]) === "STEADY-STATE";
  return isSteady;
}
