import { sameBits } from "@adj/base";
import type { InputName } from "../stress-tables.js";
import type { InputPartials } from "../terms/term.js";

interface Gathered {
  flows: number[];
  entries: number[];
  values: number[];
}

const keyOf = ({ table, input }: InputName): string => `${table} ${input}`;

/** Gathers a law's derivatives to all of its inputs, from one pass. */
export class InputSlopes {
  private readonly gathered = new Map<InputName, Gathered>();
  private partials = new Map<string, Required<InputPartials>[]>();
  private ends: Int32Array[] = [];

  add(flow: number, name: InputName, entry: number, value: number): void {
    let lists = this.gathered.get(name);
    if (!lists) this.gathered.set(name, (lists = { flows: [], entries: [], values: [] }));
    lists.flows.push(flow);
    lists.entries.push(entry);
    lists.values.push(value);
  }

  /** Assembly takes the very same index arrays for a sign of the same layout, so they are kept only while it is. */
  finish(ends: Int32Array[]): void {
    const hasSameEnds = this.ends.length > 0 && ends.every((end, n) => sameBits(end, this.ends[n]));
    if (!hasSameEnds) this.ends = ends.map((end) => end.slice());
    const before = this.partials;
    this.partials = new Map();
    for (const [name, lists] of this.gathered) {
      const parts = this.partials.get(keyOf(name)) ?? [];
      const old = hasSameEnds ? before.get(keyOf(name))?.[parts.length] : undefined;
      const [flows, entries] = [Int32Array.from(lists.flows), Int32Array.from(lists.entries)];
      const layout = old && sameBits(old.flows, flows) && sameBits(old.entries, entries) ? old : { flows, entries };
      this.partials.set(keyOf(name), [...parts, { ...layout, values: Float64Array.from(lists.values) }]);
    }
    this.gathered.clear();
  }

  of(name: InputName): InputPartials[] {
    return this.partials.get(keyOf(name)) ?? [];
  }
}
