import { InputError } from "@adj/base";
import { NodeStatus, type Model, type Nodes, type Unit } from "@adj/flow";
import { atNodes } from "./grids/discretization.js";
import { concatenate, defined } from "./join.js";
import type { ModelAquifer } from "./model-aquifer.js";

/** The members of a unit that faces with rules of their own do not read. */
const UNREAD = {
  mean: "harmonic",
  verticalThickness: "full",
  verticalIsRatio: false,
  bedBelow: false,
  perchedHead: false,
  perchedResistance: false,
} as const;

/** The nodes of all models, with a unit for each way in which cells of one model behave. */
export function buildNodes(models: ModelAquifer[], steady: boolean[]): Pick<Model, "nodes" | "units"> {
  const units: Unit[] = [];
  const parts = models.map((model) => nodesOf(model, steady, units));
  const joined = <Name extends Exclude<keyof Nodes, "count">>(name: Name): Nodes[Name] =>
    concatenate(parts.map((part) => part[name]));
  const nodes = { area: joined("area"), top: joined("top"), bottom: joined("bottom"), status: joined("status") };
  return { nodes: { count: nodes.area.length, ...nodes, unit: joined("unit"), nextBelow: joined("nextBelow") }, units };
}

function nodesOf(model: ModelAquifer, steady: boolean[], units: Unit[]): Nodes {
  const { grid, flow, storage, initialHead } = model;
  const { cellOfNode, firstNode } = grid;
  const count = cellOfNode.length;
  const [top, bottom] = [atNodes(grid, grid.top), atNodes(grid, grid.bottom)];
  const [area, status, unit] = [new Float64Array(count), new Uint8Array(count), new Int32Array(count)];
  const known: number[] = [];
  for (let node = 0; node < count; node++) {
    const cell = cellOfNode[node];
    const type = flow.usesInitialThickness ? Math.sign(flow.cellTypes[cell]) : Number(flow.cellTypes[cell] !== 0);
    const drains = Boolean(storage?.converts[cell]);
    unit[node] = known[2 * (type + 1) + Number(drains)] ??= units.push(unitOf(model, type, drains, steady)) - 1;
    area[node] = grid.area[cell % grid.area.length];
    if (type === 0 || initialHead[node] > bottom[node]) continue;
    if (!flow.rules.upstream) status[node] = NodeStatus.Dry;
    else if (type < 0 && initialHead[node] < bottom[node]) {
      const reason = `with THICKSTRT, ${grid.cells.describe(cell)} has no thickness: STRT lies below its bottom`;
      throw new InputError(reason, { file: model.entry.path });
    }
  }
  const nextBelow = new Int32Array(count).fill(-1);
  const { upper, lower } = grid.faces.vertical;
  for (let face = upper.length - 1; face >= 0; face--) nextBelow[upper[face] - firstNode] = lower[face];
  return { count, area, top, bottom, status, unit, nextBelow };
}

/** @param type 1: the thickness follows the head. -1: it is that at the start. */
function unitOf({ entry, flow, storage }: ModelAquifer, type: number, drains: boolean, steady: boolean[]): Unit {
  const { upstream } = flow.rules;
  const integratesChanges = storage?.changes?.areIntegrated;
  const steadyPeriods = [...steady.keys()].filter((period) => !steady[period] && (storage?.steady[period] ?? true));
  const plainElastic = integratesChanges || steadyPeriods.length ? "head" : undefined;
  return defined({
    ...UNREAD,
    thickness: type === 0 ? "full" : type < 0 ? "initial" : upstream ? "upstream" : "convertible",
    smoothsInitial: (type < 0 && upstream) || undefined,
    axes: flow.axes,
    storage: !drains ? "confined" : entry.newton ? "smoothed" : "convertible",
    storageIsCoefficient: storage?.isCoefficient ?? false,
    elasticStorage: drains ? storage!.elastic : plainElastic,
    integratesChanges: integratesChanges || undefined,
    steadyPeriods: steadyPeriods.length ? steadyPeriods : undefined,
  });
}
