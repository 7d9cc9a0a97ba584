// What a column takes from the aquifer under it: the cell that it feeds, and some of its soil's properties.
import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { isWet, NodeStatus, type Model, type NodeInputs } from "../model.js";
import type { Conditions } from "../terms/term.js";
import { Soil } from "./soil.js";
import type { ColumnTable, Soils } from "./table.js";

type Inputs = Pick<Recorder<string>, "nodeInput">;

/** -1 for none. */
export function fedCell(
  model: Model,
  { nodes, rules }: ColumnTable,
  member: number,
  { status, previous }: Pick<Conditions, "status" | "previous">,
): number {
  let node = nodes[member];
  if (rules.cell === "water-table") return waterTableCell(model, node, status, previous.heads);
  if (rules.cell === "highest-wet") while (node >= 0 && !isWet(status[node])) node = model.nodes.nextBelow[node];
  return node >= 0 && status[node] === NodeStatus.Variable ? node : -1;
}

/** Without a cell that holds water, it is the lowest. */
function waterTableCell({ nodes }: Model, top: number, status: Uint8Array, heads: Float64Array): number {
  const { nextBelow, bottom } = nodes;
  let lowest = -1;
  for (let node = top; node >= 0; node = nextBelow[node]) {
    if (status[node] !== NodeStatus.Variable) continue;
    const below = nextBelow[node];
    const isCarried = below < 0 || status[below] !== NodeStatus.Variable || heads[below] > bottom[node];
    if (heads[node] > bottom[node] && isCarried) return node;
    lowest = node;
  }
  return lowest;
}

export function verticalConductivity({ nodes, units }: Model, node: number, at: Inputs): Real {
  const given = at.nodeInput("verticalConductivity", node);
  return units[nodes.unit[node]].verticalIsRatio ? at.nodeInput("conductivity", node).over(given) : given;
}

/** Where a unit is never confined, its one storage coefficient is the specific yield. */
export const yieldInputOf = (storage: Model["units"][number]["storage"]): keyof NodeInputs =>
  storage === "confined" ? "storage" : "specificYield";

export function columnSoil(
  { nodes, units }: Model,
  soils: Soils,
  member: number,
  conductivity: Real,
  at: Inputs,
): Soil {
  const saturated = soils.saturated[member];
  const node = soils.yieldNodes?.[member] ?? -1;
  const exponent = soils.exponent[member];
  if (node < 0) {
    const residual = soils.residual?.[member] ?? 0;
    return new Soil(conductivity, Real.of(residual), Real.of(saturated - residual), exponent);
  }
  const range = at.nodeInput(yieldInputOf(units[nodes.unit[node]].storage), node);
  return new Soil(conductivity, range.negated().plus(saturated), range, exponent);
}
