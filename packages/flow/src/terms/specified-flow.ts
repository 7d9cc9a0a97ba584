import type { SpecifiedFlowTable } from "../stress-tables.js";
import { Boundary } from "./boundary.js";

export class SpecifiedFlow extends Boundary<SpecifiedFlowTable> {
  protected flow(entry: number): number {
    return this.table.inputs.rate[entry];
  }

  protected slope(): number {
    return 0;
  }

  protected partial(): number {
    return 1;
  }
}
