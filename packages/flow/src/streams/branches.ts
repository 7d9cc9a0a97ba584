import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { BranchRule, type StreamTable } from "./table.js";

const ZERO = Real.of(0);

export interface Diversion {
  rule: number;
  amount: Real;
}

/** A reach's diversions, which are its first branches. */
export function diversionsOf({ branches }: StreamTable, reach: number, at: Recorder<string>): Diversion[] {
  const { start, rule } = branches;
  const diversions: Diversion[] = [];
  for (let branch = start[reach]; branch < start[reach + 1] && rule[branch] !== BranchRule.Share; branch++)
    diversions.push({ rule: rule[branch], amount: at.input("amount", branch) });
  return diversions;
}

/** What each diversion takes in its turn, and what is left. */
export function divert(diversions: Diversion[], outflow: Real): { flows: Real[]; left: Real } {
  let left = outflow;
  const flows = diversions.map((diversion) => {
    const flow = taken(diversion, left);
    left = left.minus(flow);
    return flow;
  });
  return { flows, left };
}

/** What a diversion asks of a flow, whether or not there is that much. */
export function demandOf({ rule, amount }: Diversion, flow: Real): Real {
  if (rule === BranchRule.Fraction) return flow.times(amount);
  return rule === BranchRule.Excess ? flow.minus(amount) : amount;
}

function taken(diversion: Diversion, flow: Real): Real {
  const { rule, amount } = diversion;
  if (rule === BranchRule.Fraction) return demandOf(diversion, flow);
  if (rule === BranchRule.UpTo) return amount.min(flow);
  return flow.value < amount.value ? ZERO : demandOf(diversion, flow);
}

/** The reach whose port a branch leads into, or -1. */
function reachOfBranch({ nodes, branches }: StreamTable, branch: number, firstPort: number): number {
  const reach = branches.into[branch] - firstPort;
  return reach >= 0 && reach < nodes.length ? reach : -1;
}

/** Reaches in an order in which each follows those that feed it, as far as there is one. */
export function downstreamOrder(table: StreamTable, firstPort: number): { order: Int32Array; hasLoop: boolean } {
  const { start, into } = table.branches;
  const count = table.nodes.length;
  const feeders = new Int32Array(count);
  for (let branch = 0; branch < into.length; branch++) {
    const reach = reachOfBranch(table, branch, firstPort);
    if (reach >= 0) feeders[reach]++;
  }
  const order = new Int32Array(count);
  let placed = 0;
  for (let reach = 0; reach < count; reach++) if (feeders[reach] === 0) order[placed++] = reach;
  let hasLoop = false;
  for (let next = 0, waiting = 0; next < count; next++) {
    if (next === placed) {
      while (feeders[waiting] <= 0) waiting++;
      feeders[waiting] = 0;
      order[placed++] = waiting;
      hasLoop = true;
    }
    for (let branch = start[order[next]]; branch < start[order[next] + 1]; branch++) {
      const reach = reachOfBranch(table, branch, firstPort);
      if (reach >= 0 && --feeders[reach] === 0) order[placed++] = reach;
    }
  }
  return { order, hasLoop };
}
