import { sequence } from "@adj/base";
import { isWet, NodeStatus, type Model } from "../model.js";
import type { InputName } from "../stress-tables.js";
import { Term, type Conditions, type InputPartials } from "../terms/term.js";
import type { Strata } from "./table.js";

/** Water released from storage, where a water table drains each slice that it passes through. */
export class StrataStorage extends Term {
  /** The derivative of each flow to the node's head at the start of the step. */
  readonly previousSlopes: Float64Array;
  readonly drained = undefined;
  /** The derivatives to each slice's inputs. */
  private readonly perInput: Record<"storage" | "specificYield" | "surfaceYield", Float64Array>;

  constructor(
    private readonly model: Model,
    private readonly strata: Strata,
  ) {
    super(sequence(model.nodes.count));
    this.previousSlopes = new Float64Array(model.nodes.count);
    const zeros = (): Float64Array => new Float64Array(strata.nodes.length);
    this.perInput = { storage: zeros(), specificYield: zeros(), surfaceYield: zeros() };
  }

  evaluate({ step, heads, status, previous }: Conditions): void {
    const { nodes, units } = this.model;
    for (const values of [this.flows, this.slopes, this.previousSlopes, ...Object.values(this.perInput)])
      values.fill(0);
    for (let node = 0; node < nodes.count; node++) {
      if (status[node] !== NodeStatus.Variable) continue;
      const scale = nodes.area[node] / step.length;
      const start = previous.heads[node];
      const isConvertible = units[nodes.unit[node]].storage === "convertible";
      this.addElastic(node, scale, start, heads[node], isConvertible ? nodes.top[node] : -Infinity);
      // MODFLOW has no case for a head that starts exactly at the top.
      if (isConvertible && start !== nodes.top[node]) this.addDrained(node, scale, start, heads[node]);
      if (!isWet(previous.status[node])) this.previousSlopes[node] = 0;
    }
  }

  partials({ table, input }: InputName, { step }: Conditions): InputPartials[] {
    if (table === undefined)
      return input === "initialHead" && step.index === 0 ? [{ values: this.previousSlopes }] : [];
    const values = table === this.strata.index && (this.perInput as Record<string, Float64Array | undefined>)[input];
    return values ? [{ values, flows: this.strata.nodes }] : [];
  }

  /** @param lowest Below this head, storage is not elastic. */
  private addElastic(node: number, scale: number, start: number, head: number, lowest: number): void {
    const { firstSlice, storingThickness, inputs } = this.strata;
    const release = scale * (Math.max(start, lowest) - Math.max(head, lowest));
    let coefficient = 0;
    for (let slice = firstSlice[node]; slice < firstSlice[node + 1]; slice++) {
      coefficient += inputs.storage[slice] * storingThickness[slice] + inputs.surfaceYield[slice];
      this.perInput.storage[slice] = release * storingThickness[slice];
      this.perInput.surfaceYield[slice] = release;
    }
    this.flows[node] = coefficient * release;
    if (head > lowest) this.slopes[node] = -coefficient * scale;
    if (start > lowest) this.previousSlopes[node] = coefficient * scale;
  }

  private addDrained(node: number, scale: number, start: number, head: number): void {
    const { firstSlice, top: tops, bottom: bottoms, inputs } = this.strata;
    for (let slice = firstSlice[node]; slice < firstSlice[node + 1]; slice++) {
      const top = tops[slice];
      const bottom = bottoms[slice];
      // Nor has it one for a head that passes through all of a slice from its very edge.
      if ((start === top && head < bottom) || (start === bottom && head > top)) continue;
      const specificYield = inputs.specificYield[slice];
      const release = scale * (Math.min(Math.max(start, bottom), top) - Math.min(Math.max(head, bottom), top));
      this.perInput.specificYield[slice] = release;
      this.flows[node] += specificYield * release;
      if (head > bottom && head <= top) this.slopes[node] -= specificYield * scale;
      if (start > bottom && start <= top) this.previousSlopes[node] += specificYield * scale;
    }
  }
}
