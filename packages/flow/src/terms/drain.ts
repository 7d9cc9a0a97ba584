import { NodeStatus } from "../model.js";
import type { DrainTable, InputName, ReturnDrainTable } from "../stress-tables.js";
import { Boundary } from "./boundary.js";
import { Term, type Conditions, type InputPartials } from "./term.js";

export class Drain extends Boundary<DrainTable | ReturnDrainTable> {
  protected flow(entry: number, head: number): number {
    return this.table.inputs.conductance[entry] * this.partial("conductance", entry, head);
  }

  protected slope(entry: number, head: number): number {
    return -this.partial("elevation", entry, head);
  }

  protected partial(input: "elevation" | "conductance", entry: number, head: number): number {
    const { elevation, conductance } = this.table.inputs;
    if (head <= elevation[entry]) return 0;
    return input === "elevation" ? conductance[entry] : elevation[entry] - head;
  }
}

/** A drain whose conductance grows with the head, from nothing to its full value. */
export class GradualDrain extends Boundary<DrainTable> {
  protected flow(entry: number, head: number): number {
    return this.table.inputs.conductance[entry] * this.partial("conductance", entry, head);
  }

  protected slope(entry: number, head: number): number {
    return -this.partial("elevation", entry, head);
  }

  protected partial(input: "elevation" | "conductance", entry: number, head: number): number {
    const { elevation, conductance } = this.table.inputs;
    const { depths, cubic } = this.table.onset!;
    const height = head - elevation[entry] - Math.min(depths[entry], 0);
    if (height <= 0) return 0;
    const x = height / Math.abs(depths[entry]);
    if (input === "conductance") return -height * (x >= 1 ? 1 : cubic ? x * x * (2 - x) : x);
    return conductance[entry] * (x >= 1 ? 1 : cubic ? x * x * (6 - 4 * x) : 2 * x);
  }
}

/** A share of each drain's flow comes back at another node. The drain must be evaluated first. */
export class DrainReturn extends Term {
  private readonly fractions: Float64Array;

  constructor(
    table: ReturnDrainTable,
    private readonly drain: Drain,
  ) {
    super(
      table.returnNodes.map((node, entry) => (table.nodes[entry] < 0 ? -1 : node)),
      table.nodes,
    );
    this.fractions = table.returnFractions;
  }

  evaluate({ status, lagged }: Conditions): void {
    for (let entry = 0; entry < this.nodes.length; entry++) {
      const share = this.share(entry, status);
      this.flows[entry] = share * this.drain.flows[entry];
      this.otherSlopes[entry] = lagged ? 0 : share * this.drain.slopes[entry];
    }
  }

  partials(name: InputName, conditions: Conditions): InputPartials[] {
    return this.drain
      .partials(name, conditions)
      .map(({ values }) => ({ values: values.map((value, entry) => value * this.share(entry, conditions.status)) }));
  }

  private share(entry: number, status: Uint8Array): number {
    const node = this.nodes[entry];
    const flows =
      node >= 0 && status[node] === NodeStatus.Variable && status[this.others![entry]] === NodeStatus.Variable;
    return flows ? -this.fractions[entry] : 0;
  }
}
