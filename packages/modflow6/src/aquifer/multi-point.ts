import { endsOf, type Model, type MultiPointGeometry } from "@adj/flow";
import { centresOf, toWorld } from "@adj/simulation";
import type { Exchange } from "./exchange.js";
import type { FaceSet } from "./grids/face-set.js";
import { concatenate, defined } from "./join.js";
import type { ModelAquifer } from "./model-aquifer.js";

/** What XT3D needs, if a model or an exchange has it. */
export function multiPointGeometry(
  models: ModelAquifer[],
  exchanges: Exchange[],
  model: Pick<Model, "nodes" | "lateral" | "vertical" | "connections">,
): MultiPointGeometry | undefined {
  if (!model.connections!.rules.some(({ multiPoint }) => multiPoint)) return undefined;
  const centres = models.map(nodeCentres);
  const isJoint = exchanges.some(({ rules }) => rules.multiPoint);
  const sets = [...models.map(({ grid }) => grid.faces), ...exchanges.map(({ faces }) => faces)];
  return defined({
    centres: concatenate(centres),
    sharedCentres: isJoint ? concatenate(centres.map((own, n) => toWorld(models[n].grid.grid, own))) : undefined,
    upperShares: concatenate(sets.map((faces) => upperSharesOf(faces, model))),
    seesAll: isJoint ? facesAtExchanges(exchanges, model) : undefined,
    tilted: [...models.map(({ flow }) => flow.angles.length > 1), ...exchanges.map(() => true)],
  });
}

/** Pairs of x and y in the model's own frame. They are 0 where it has no plan. */
export function nodeCentres({ grid: { grid, cellOfNode } }: ModelAquifer): Float64Array {
  const centres = new Float64Array(2 * cellOfNode.length);
  const inPlan = centresOf(grid);
  if (!inPlan) return centres;
  for (let at = 0; at < centres.length; at++)
    centres[at] = inPlan[(2 * cellOfNode[at >> 1] + (at & 1)) % inPlan.length];
  return centres;
}

export function upperSharesOf({ vertical, upperShares }: FaceSet, { nodes }: Pick<Model, "nodes">): Float64Array {
  const thickness = (node: number): number => nodes.top[node] - nodes.bottom[node];
  const { upper, lower } = vertical;
  return (
    upperShares ??
    Float64Array.from(upper, (node, face) => thickness(node) / (thickness(node) + thickness(lower[face])))
  );
}

/** Marks every face of a cell that an exchange with XT3D connects. */
function facesAtExchanges(exchanges: Exchange[], model: Pick<Model, "nodes" | "lateral" | "vertical">): Uint8Array {
  const isConnected = new Uint8Array(model.nodes.count);
  for (const { rules, first, second } of exchanges) {
    if (rules.multiPoint) first.forEach((node, entry) => (isConnected[node] = isConnected[second[entry]] = 1));
  }
  const marks = new Uint8Array(model.lateral.from.length + model.vertical.upper.length);
  return marks.map((_, face) => Number(endsOf(model, face).some((node) => isConnected[node])));
}
