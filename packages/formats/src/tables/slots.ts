import { checkLimit, LIMITS } from "@adj/base";
import { addressOf, cellAt, cellCount, type CellAddress, describeCell, type GridShape } from "@adj/simulation";
import type { DistributedParameter, ParameterSummary, SensitivityRow } from "../sensitivities.js";

/** Numbers cells while the true grid is unknown; the numbers stay exact in a double. */
export const VAST_GRID: GridShape = { layers: LIMITS.layers, rows: 2 ** 19, columns: 2 ** 19 };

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
  private readonly bounds: GridShape = { layers: 1, rows: 1, columns: 1 };
  private count = 0;

  constructor(readonly grid: GridShape) {}

  ofLumped(parameter: string): number {
    return this.slotIn(this.lumped, parameter);
  }

  ofCell(parameter: string, address: CellAddress): number {
    const { bounds, distributed } = this;
    bounds.layers = Math.max(bounds.layers, address.layer);
    bounds.rows = Math.max(bounds.rows, address.row);
    bounds.columns = Math.max(bounds.columns, address.column);
    if (!distributed.has(parameter)) distributed.set(parameter, new Map());
    return this.slotIn(distributed.get(parameter)!, cellAt(this.grid, address));
  }

  /** For messages. */
  describe(slot: number): string {
    for (const [name, cells] of this.distributed) {
      for (const [cell, found] of cells) if (found === slot) return `${name} in ${describeCell(this.grid, cell)}`;
    }
    return [...this.lumped].find(([, found]) => found === slot)![0];
  }

  /** Without a true grid, it is the smallest that holds every cell. */
  layout(): RowLayout {
    const grid = this.grid === VAST_GRID ? this.bounds : this.grid;
    checkLimit("cells", cellCount(grid));
    checkLimit("parameters", Math.max(this.lumped.size, this.distributed.size));
    const [places, values] = [new Int32Array(this.count), new Float64Array(this.count)];
    let place = 0;
    for (const slot of this.lumped.values()) places[slot] = place++;
    const row: SensitivityRow = { lumped: values.subarray(0, place), distributed: [] };
    const distributed = [...this.distributed].map(([name, slots]) => {
      const keys = Float64Array.from(slots.keys()).sort();
      row.distributed.push(values.subarray(place, place + keys.length));
      for (const key of keys) places[slots.get(key)!] = place++;
      return { name, cells: Int32Array.from(keys, (key) => cellAt(grid, addressOf(this.grid, key))) };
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
