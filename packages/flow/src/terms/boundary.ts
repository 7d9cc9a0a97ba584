import { isWet } from "../model.js";
import type { InputName, StressTable } from "../stress-tables.js";
import { Term, type Conditions, type InputPartials } from "./term.js";

/**
 * A stress whose every entry exchanges water between the outside and one node, by a law of that node's head. The flow
 * at a fixed node enters no equation, but can be observed.
 */
export abstract class Boundary<Table extends StressTable> extends Term {
  private readonly partialsOfInput = new Map<string, Float64Array>();

  constructor(
    protected readonly table: Table,
    protected readonly tableIndex: number,
    nodes: Int32Array = table.nodes,
  ) {
    super(nodes);
  }

  /** Into the aquifer. */
  protected abstract flow(entry: number, head: number): number;

  protected abstract slope(entry: number, head: number): number;

  protected abstract partial(input: keyof Table["inputs"], entry: number, head: number): number;

  evaluate({ heads, status }: Conditions): void {
    const { nodes, flows, slopes } = this;
    const { multipliers } = this.table;
    for (let entry = 0; entry < nodes.length; entry++) {
      const node = nodes[entry];
      const acts = node >= 0 && isWet(status[node]);
      const multiplier = multipliers ? multipliers[entry] : 1;
      flows[entry] = acts ? multiplier * this.flow(entry, heads[node]) : 0;
      slopes[entry] = acts ? multiplier * this.slope(entry, heads[node]) : 0;
    }
  }

  partials({ table, input }: InputName, { heads, status }: Conditions): InputPartials[] {
    if (table !== this.tableIndex) return [];
    const { nodes } = this;
    const { multipliers } = this.table;
    const values = this.partialsOfInput.get(input)?.fill(0) ?? new Float64Array(nodes.length);
    this.partialsOfInput.set(input, values);
    for (let entry = 0; entry < nodes.length; entry++) {
      const node = nodes[entry];
      if (node < 0 || !isWet(status[node])) continue;
      values[entry] = this.partial(input as keyof Table["inputs"], entry, heads[node]);
      if (multipliers) values[entry] *= multipliers[entry];
    }
    return [{ values }];
  }
}
