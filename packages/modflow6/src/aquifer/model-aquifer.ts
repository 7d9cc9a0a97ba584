import { InputError } from "@adj/base";
import { readArrays } from "../blocks/arrays.js";
import { BlockFile } from "../blocks/block-file.js";
import type { ModelEntry, PackageEntry, SimulationContext } from "../package/context.js";
import { readDis } from "./grids/dis.js";
import { atNodes, cellArray, EXPORT_OPTIONS, type Discretization } from "./grids/discretization.js";
import { readDisu } from "./grids/disu.js";
import { readDisv } from "./grids/disv.js";
import { readNpf, type FlowProperties } from "./npf.js";
import { readSto, type StorageProperties } from "./sto.js";

const GRID_READERS = { DIS: readDis, DISV: readDisv, DISU: readDisu };

/** The types of package that make up a model's aquifer. */
export const AQUIFER_TYPES: readonly string[] = [...Object.keys(GRID_READERS), "IC", "NPF", "STO", "HFB", "GNC"];

/** One model's grid and properties. */
export interface ModelAquifer {
  entry: ModelEntry;
  grid: Discretization;
  initialHead: Float64Array;
  flow: FlowProperties;
  storage?: StorageProperties;
}

export function readModelAquifer(entry: ModelEntry, firstNode: number, context: SimulationContext): ModelAquifer {
  const { files } = context;
  const gridEntry = requiredPackage(entry, ...Object.keys(GRID_READERS));
  const grid = GRID_READERS[gridEntry.type as keyof typeof GRID_READERS](gridEntry, files, firstNode);
  const start = new BlockFile(requiredPackage(entry, "IC"), { options: EXPORT_OPTIONS, blocks: ["GRIDDATA"] }, files);
  const heads = readArrays(start.block("GRIDDATA"), { STRT: cellArray("real", grid.cells.shape) }).required("STRT");
  const storage = optionalPackage(entry, "STO");
  return {
    entry,
    grid,
    initialHead: atNodes(grid, heads),
    flow: readNpf(requiredPackage(entry, "NPF"), entry, grid, files),
    storage: storage && readSto(storage, entry, grid, context),
  };
}

export function optionalPackage(model: ModelEntry, ...types: string[]): PackageEntry | undefined {
  const [first, second] = model.packages.filter(({ type }) => types.includes(type));
  if (!second) return first;
  throw new InputError(`model ${model.name} already has a ${first.type}6 package`, second.place);
}

function requiredPackage(model: ModelEntry, ...types: string[]): PackageEntry {
  const entry = optionalPackage(model, ...types);
  if (entry) return entry;
  const names = types.map((type) => `${type}6`).join(" or ");
  throw new InputError(`model ${model.name} needs a package of type ${names}`, { file: model.path });
}

/** True if the saturated thickness of one of the model's nodes follows its head. */
export function converts({ grid, flow }: ModelAquifer, node: number): boolean {
  const type = flow.cellTypes[grid.cellOfNode[node - grid.firstNode]];
  return type > 0 || (type < 0 && !flow.usesInitialThickness);
}
