import type { FlowEquations } from "./equations.js";
import { memoryKink } from "./memory/memory-kink.js";
import { isUpstream, isWet, NodeStatus, tablesAt } from "./model.js";
import type { Solution } from "./solution.js";
import { strataKink } from "./strata/of-model.js";
import { followsHead } from "./terms/thickness.js";
import { describeStep } from "./time-steps.js";

/** A boundary's slope is constant between its switches, apart from the small change of its own input. */
const SLOPE_JUMP = 0.05;

/** Describes the first place where two nearby solutions of a model lie on different branches of its equations. */
export function findKink(base: Solution, changed: Solution): string | undefined {
  const { equations, describeNode } = base.system;
  for (const step of equations.steps) {
    const [before, after] = [base.at(step.index), changed.at(step.index)];
    const kink =
      nodeKink(before, after) ??
      strataKink(before.model, before.conditions.heads, after.conditions.heads) ??
      boundaryKink(before, after) ??
      upstreamKink(before, after) ??
      memoryKink(before, after);
    if (kink) return `${kink.what} in ${describeNode(kink.node)}, in ${describeStep(step)}`;
  }
  return undefined;
}

type Kink = { what: string; node: number } | undefined;

function nodeKink({ model, conditions: before }: FlowEquations, { conditions: after }: FlowEquations): Kink {
  const { nodes, units } = model;
  for (let node = 0; node < nodes.count; node++) {
    if (isWet(before.status[node]) !== isWet(after.status[node])) return { what: "the cell dries or wets", node };
    const unit = units[nodes.unit[node]];
    const crossesTop = before.heads[node] < nodes.top[node] !== after.heads[node] < nodes.top[node];
    if (crossesTop && (followsHead(unit) || unit.storage !== "confined"))
      return { what: "the head passes the cell's top", node };
  }
  return undefined;
}

function boundaryKink(before: FlowEquations, after: FlowEquations): Kink {
  const { model, conditions } = before;
  for (const table of tablesAt(model, conditions.step)) {
    const [term, other] = [before.stress(table), after.stress(table)];
    const entry =
      term?.slopes.findIndex((slope, n) => Math.abs(other!.slopes[n] - slope) > SLOPE_JUMP * Math.abs(slope)) ?? -1;
    if (entry >= 0)
      return { what: `the head passes a level of the ${model.tables[table].kind} boundary`, node: term!.nodes[entry] };
  }
  return undefined;
}

function upstreamKink({ model, conditions }: FlowEquations, after: FlowEquations): Kink {
  const { from, to } = model.lateral;
  const { heads, status } = conditions;
  const { heads: changed } = after.conditions;
  const face = to.findIndex(
    (node, n) =>
      (heads[from[n]] - heads[node]) * (changed[from[n]] - changed[node]) < 0 &&
      status[node] === NodeStatus.Variable &&
      (isUpstream(model, node) || isUpstream(model, from[n])),
  );
  return face < 0 ? undefined : { what: "an upstream-weighted flow turns round", node: to[face] };
}
