import { indicesWhere } from "@adj/base";
import { NodeStatus, type Model } from "../model.js";
import type { Conditions } from "../terms/term.js";
import type { Drying } from "./drying.js";
import type { FlowSystem } from "./flow-system.js";
import { inStep, nameNodes } from "./messages.js";

/** A head is wild when it lies this many times the model's own range of levels outside that range. */
const WILD_RANGES = 100;
/** No level is this large: programs write such values for cells without one. */
const MARK = 1e9;

/**
 * Brings starting heads such as 1e30, which reused output has, within reach. A step from them would be all rounding.
 * They are only a guess in a steady step; storage makes them part of a transient one's equations.
 */
export function tameStartingHeads(system: FlowSystem, { heads, status, step }: Conditions, drying: Drying): void {
  const { model } = system;
  const { low, high } = rangeOfLevels(model, heads, status);
  const reach = WILD_RANGES * Math.max(high - low, Math.abs(high), 1);
  const wild = indicesWhere(model.nodes.count, (node) => {
    if (status[node] !== NodeStatus.Variable) return false;
    return heads[node] > high + reach || (heads[node] < low - reach && !drying.canDry(node));
  });
  if (step.steady) {
    for (const node of wild) heads[node] = high;
    return;
  }
  const marked = [...wild].filter((node) => Math.abs(heads[node]) >= MARK);
  if (!marked.length) return;
  const text = `starting heads such as ${heads[marked[0]]} count as real ones in storage, as in MODFLOW`;
  system.warn(inStep(system, `${text}: ${nameNodes(system, marked)}`));
}

/** Of the cells' tops and bottoms, the fixed heads, and a middling starting head, since elevations may be dummies. */
function rangeOfLevels({ nodes }: Model, heads: Float64Array, status: Uint8Array): { low: number; high: number } {
  let [low, high] = [Infinity, -Infinity];
  const include = (level: number): void => {
    if (!(Math.abs(level) < MARK)) return;
    if (level < low) low = level;
    if (level > high) high = level;
  };
  for (let node = 0; node < nodes.count; node++) {
    include(nodes.top[node]);
    include(nodes.bottom[node]);
    if (status[node] === NodeStatus.Fixed) include(heads[node]);
  }
  const sample = Float64Array.from({ length: 101 }, (_, n) => heads[Math.floor((n * nodes.count) / 101)]).sort();
  if (Math.abs(sample[50]) < Math.sqrt(MARK)) include(sample[50]);
  return low <= high ? { low, high } : { low: 0, high: 0 };
}
