import { InputError } from "@adj/base";
import type { FaceRules, Model } from "@adj/flow";
import { cellCount, joinModels, type Grid, type ModelGrid } from "@adj/simulation";
import type { ModelCells } from "../package/cells.js";
import type { ExchangeEntry, ModelEntry, SimulationContext } from "../package/context.js";
import type { FlowPackage } from "../package/flow-package.js";
import { readExchange, type Exchange } from "./exchange.js";
import { findFace } from "./find-face.js";
import { packGhostNodes, readGnc, type GhostNode } from "./gnc.js";
import { readHfb } from "./hfb.js";
import { concatenate, defined, joinFaces } from "./join.js";
import { optionalPackage, readModelAquifer, type ModelAquifer } from "./model-aquifer.js";
import { multiPointGeometry } from "./multi-point.js";
import { joinValues, nodeInputs, wettingOf } from "./node-inputs.js";
import { buildNodes } from "./nodes.js";
import { conductivityChanges, storageChanges } from "./tvk-tvs.js";

/** The share of a cell's thickness over which the Newton formulation smooths its saturation. */
const SMOOTHING = 1e-6;

type Structure = Omit<Model, "periods" | "solver">;

/** The aquifer of all flow models of a simulation, as one. */
export interface Aquifer {
  grid: Grid;
  /** It has no tables yet. Its runs of faces are those of the models, and then those of the exchanges. */
  model: Structure;
  /** For each period. */
  steady: boolean[];
  /** For each model. */
  cells: ModelCells[];
  models: ModelAquifer[];
  exchanges: Exchange[];
  /** Barriers, and properties that change. */
  packages: FlowPackage[];
}

export function readAquifer(
  entries: ModelEntry[],
  exchangeEntries: ExchangeEntry[],
  context: SimulationContext,
): Aquifer {
  const models: ModelAquifer[] = [];
  let nodeCount = 0;
  for (const entry of entries) {
    models.push(readModelAquifer(entry, nodeCount, context));
    nodeCount += models.at(-1)!.initialHead.length;
  }
  const exchanges = exchangeEntries.map((entry) => readExchange(entry, models, context));
  const steady = Array.from({ length: context.periodCount }, (_, period) =>
    models.every(({ storage }) => storage?.steady[period] ?? true),
  );
  const model = buildModel(models, exchanges, steady, context);
  const ghostNodes = packGhostNodes([
    ...models.flatMap((aquifer) => ownGhostNodes(aquifer, model, context)),
    ...exchanges.flatMap((exchange, n) => exchangeGhostNodes(exchange, models.length + n, models, model, context)),
  ]);
  Object.assign(model.connections!, defined({ ghostNodes, multiPoint: multiPointGeometry(models, exchanges, model) }));
  const packages = models.flatMap((aquifer, index) => {
    const barriers = optionalPackage(aquifer.entry, "HFB");
    const { changes } = aquifer.flow;
    if (changes && (barriers ?? exchanges.some(({ entry }) => entry.models.includes(index)))) {
      context.warn(
        `${changes.path}: where TVK changes a cell beside a barrier or an exchange, this run works out that face anew. ` +
          "MODFLOW 6 can drop the barrier or keep the exchange's old conductance, so its heads can differ",
      );
    }
    return [
      ...(barriers ? [readHfb(barriers, aquifer, model, context)] : []),
      ...conductivityChanges(aquifer, model.inputs),
      ...storageChanges(aquifer, context.warn),
    ];
  });
  return {
    grid: gridOf(models),
    model,
    steady,
    cells: models.map(({ grid }) => grid.cells),
    models,
    exchanges,
    packages,
  };
}

/** Where the faces of a model, or after them of an exchange, start. */
export function firstFaces({ connections }: Structure, run: number): { lateral: number; vertical: number } {
  const { lateralEnd = 0, verticalEnd = 0 } = connections!.rules[run - 1] ?? {};
  return { lateral: lateralEnd, vertical: verticalEnd };
}

function gridOf(models: ModelAquifer[]): Grid {
  const grids: ModelGrid[] = [];
  let firstCell = 0;
  for (const { entry, grid } of models) {
    grids.push({ ...grid.grid, name: entry.name, firstCell });
    firstCell += cellCount(grid.grid);
  }
  const cells = models.map(({ grid }, n) => grid.cellOfNode.map((cell) => grids[n].firstCell + cell));
  return { ...joinModels(grids), cellOfNode: concatenate(cells) };
}

function buildModel(
  models: ModelAquifer[],
  exchanges: Exchange[],
  steady: boolean[],
  context: SimulationContext,
): Structure {
  const { nodes, units } = buildNodes(models, steady);
  const runs = [...models.map(({ grid, flow }) => ({ faces: grid.faces, rules: flow.rules })), ...exchanges];
  const { lateral, vertical, ...geometry } = joinFaces(
    runs.map(({ faces }) => faces),
    nodes.area,
  );
  let [lateralEnd, verticalEnd] = [0, 0];
  const rules = runs.map(({ faces, rules }): FaceRules => ({
    ...rules,
    lateralEnd: (lateralEnd += faces.lateral.from.length),
    verticalEnd: (verticalEnd += faces.vertical.upper.length),
  }));
  const angles = [0, 1, 2].flatMap((angle) => joinValues(models, ({ flow }) => flow.angles[angle]) ?? []);
  return defined({
    nodes,
    lateral,
    vertical,
    connections: defined({ rules, ...geometry, angles: angles.length ? angles : undefined }),
    units,
    inputs: nodeInputs(models),
    smoothing: models.some(({ entry }) => entry.newton) ? SMOOTHING : undefined,
    wetting: wettingOf(models, context.warn),
    countsFixedToFixed: true,
    tables: [],
  });
}

function ownGhostNodes(
  { entry, grid, flow }: ModelAquifer,
  model: Structure,
  { files }: SimulationContext,
): GhostNode[] {
  const file = optionalPackage(entry, "GNC");
  if (!file) return [];
  if (flow.rules.multiPoint) throw new InputError("ghost nodes cannot be used with XT3D", file.place);
  return readGnc(file, [grid.cells, grid.cells], files, (node, other) => {
    const face = findFace(model, node, other);
    if (face >= model.lateral.from.length && flow.rules.perched)
      return "a ghost node cannot be at a face that is PERCHED";
    return face < 0 ? "the first two cells share no face" : face;
  });
}

function exchangeGhostNodes(
  { entry, ghostNodes, connections, places }: Exchange,
  run: number,
  models: ModelAquifer[],
  model: Structure,
  { files }: SimulationContext,
): GhostNode[] {
  if (!ghostNodes) return [];
  const first = firstFaces(model, run);
  const sides = entry.models.map((index) => models[index].grid.cells);
  return readGnc(ghostNodes, sides, files, (node, other, index) => {
    const connection = connections.at(index);
    if (connection?.from !== node || connection.to !== other)
      return `these are not the cells of the exchange's entry ${index + 1}`;
    return places[index] + (connection.type === 0 ? model.lateral.from.length + first.vertical : first.lateral);
  });
}
