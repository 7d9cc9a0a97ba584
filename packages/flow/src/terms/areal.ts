import type { LakeCover } from "../lakes/cover.js";
import { isWet, type Nodes } from "../model.js";
import type { EvapotranspirationTable, RechargeTable } from "../stress-tables.js";
import { Boundary } from "./boundary.js";
import type { Conditions } from "./term.js";

/** The first wet node from `top` down, or -1. */
export function highestWetNode({ nextBelow }: Nodes, status: Uint8Array, top: number): number {
  let node = top;
  while (node >= 0 && !isWet(status[node])) node = nextBelow[node];
  return node;
}

/** A stress given per area, which can follow the highest wet node of each stack. */
export abstract class ArealBoundary<Table extends RechargeTable | EvapotranspirationTable> extends Boundary<Table> {
  private sheltered?: Uint8Array;

  constructor(
    table: Table,
    tableIndex: number,
    private readonly geometry: Nodes,
    private readonly lakes?: LakeCover,
  ) {
    super(table, tableIndex, table.highestWet ? table.nodes.slice() : table.nodes);
  }

  override evaluate(conditions: Conditions): void {
    if (this.table.highestWet) this.findHighestWet(conditions.status);
    this.sheltered = this.lakes?.sheltered(conditions, this.table);
    super.evaluate(conditions);
  }

  protected area(entry: number): number {
    return this.sheltered?.[this.nodes[entry]] ? 0 : this.geometry.area[this.nodes[entry]];
  }

  private findHighestWet(status: Uint8Array): void {
    const tops = this.table.nodes;
    for (let entry = 0; entry < tops.length; entry++) {
      this.nodes[entry] = highestWetNode(this.geometry, status, tops[entry]);
    }
  }
}
