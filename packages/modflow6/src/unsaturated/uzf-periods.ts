import type { TimeStep } from "@adj/flow";
import { mayShareTable } from "@adj/simulation";
import type { Block } from "../blocks/block.js";
import { readIndex, type PackageInput } from "../package/package-input.js";
import type { TimeSeries } from "../series/time-series.js";

const ITEMS = ["FINF", "PET", "EXTDP", "EXTWC", "HA", "HROOT", "ROOTACT"] as const;

/** One item of every cell. Its array is replaced, never changed, and stays the same one while its values do. */
class Item {
  values: Float64Array;
  private readonly given: Float64Array;
  private readonly series = new Map<number, TimeSeries>();
  private isStale = false;

  constructor(
    readonly name: string,
    count: number,
    atFirst: number,
  ) {
    this.given = new Float64Array(count).fill(atFirst);
    this.values = this.given.slice();
  }

  set(cell: number, value: number | TimeSeries): void {
    this.isStale = true;
    if (typeof value !== "number") return void this.series.set(cell, value);
    this.given[cell] = value;
    this.series.delete(cell);
  }

  /** True if a value has changed. */
  moveTo(step: TimeStep): boolean {
    if (!this.isStale && this.series.size === 0) return false;
    this.isStale = false;
    for (const [cell, series] of this.series) this.given[cell] = series.at(step);
    if (mayShareTable(this.given, this.values)) return false;
    this.values = this.given.slice();
    return true;
  }
}

/** What the PERIOD blocks give. A cell that a block leaves out keeps its values. */
export class UzfStresses {
  private readonly items: Item[];

  /** @param multiplier The auxiliary variable that scales the areas, which is 1 until it is given. */
  constructor(
    private readonly count: number,
    private readonly input: PackageInput,
    multiplier: number | undefined,
  ) {
    this.items = [...ITEMS, ...input.auxiliaryNames].map(
      (name, n) => new Item(name, count, Number(n - ITEMS.length === multiplier)),
    );
  }

  get auxiliary(): Float64Array[] {
    return this.items.slice(ITEMS.length).map(({ values }) => values);
  }

  values(item: (typeof ITEMS)[number]): Float64Array {
    return this.items[ITEMS.indexOf(item)].values;
  }

  read(block: Block): void {
    for (const line of block.lines()) {
      const cell = readIndex(line, "the UZF cell's number", this.count);
      for (const item of this.items) item.set(cell, this.input.timed(line, item.name));
    }
  }

  /** True if a value has changed. */
  moveTo(step: TimeStep): boolean {
    return this.items.filter((item) => item.moveTo(step)).length > 0;
  }
}
