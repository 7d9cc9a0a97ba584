import { checkLimit } from "@adj/base";
import { cellCount, type GridShape } from "@adj/simulation";
import type { DistributedParameter, ParameterSummary, SensitivityRow } from "../sensitivities.js";
import type { Places } from "./places.js";

export interface RowLayout {
  grid: GridShape;
  lumped: ParameterSummary[];
  distributed: DistributedParameter[];
  /** Where each slot stands in `values`. */
  places: Int32Array;
  /** The lumped values, then each distributed parameter's. `row` is views on it. */
  values: Float64Array;
  row: SensitivityRow;
}

/** Gives a number to each lumped parameter, and to each cell of a distributed one, as the tables bring them up. */
export class Slots {
  private readonly lumped = new Map<string, number>();
  private readonly distributed = new Map<string, Map<number, number>>();
  private count = 0;

  constructor(private readonly places: Places) {}

  ofLumped(parameter: string): number {
    return this.slotIn(this.lumped, parameter);
  }

  ofCell(parameter: string, place: number): number {
    const { distributed } = this;
    if (!distributed.has(parameter)) distributed.set(parameter, new Map());
    return this.slotIn(distributed.get(parameter)!, place);
  }

  /** For messages. */
  describe(slot: number): string {
    for (const [name, cells] of this.distributed) {
      for (const [cell, found] of cells) if (found === slot) return `${name} in ${this.places.describe(cell)}`;
    }
    return [...this.lumped].find(([, found]) => found === slot)![0];
  }

  layout(): RowLayout {
    const grid = this.places.grid();
    checkLimit("cells", cellCount(grid));
    checkLimit("parameters", Math.max(this.lumped.size, this.distributed.size));
    const [places, values] = [new Int32Array(this.count), new Float64Array(this.count)];
    let place = 0;
    for (const slot of this.lumped.values()) places[slot] = place++;
    const row: SensitivityRow = { lumped: values.subarray(0, place), distributed: [] };
    const distributed = [...this.distributed].map(([name, slots]) => {
      const slotOfCell = new Map([...slots].map(([number, slot]) => [this.places.cellOf(number, grid), slot]));
      const cells = Int32Array.from(slotOfCell.keys()).sort();
      row.distributed.push(values.subarray(place, place + cells.length));
      for (const cell of cells) places[slotOfCell.get(cell)!] = place++;
      return { name, cells };
    });
    return { grid, lumped: [...this.lumped.keys()].map((name) => ({ name })), distributed, places, values, row };
  }

  private slotIn<Key>(slots: Map<Key, number>, key: Key): number {
    const slot = slots.get(key);
    if (slot !== undefined) return slot;
    slots.set(key, this.count);
    return this.count++;
  }
}
