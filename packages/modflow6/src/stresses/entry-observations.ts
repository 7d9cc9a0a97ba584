import { append } from "@adj/base";
import type { Line } from "@adj/fortran";
import type { FileName } from "../blocks/input-files.js";
import type { ModelCells } from "../package/cells.js";
import type { ListPorts, Observer, PackageObservations, Reading } from "../package/flow-package.js";
import type { Entries } from "./entries.js";

const MOVABLE_TYPES = ["WEL", "DRN", "RIV", "GHB"];

/** Observes the entries of a stress package, by their cell or their boundary name. */
export class EntryObservations implements PackageObservations {
  readonly types: PackageObservations["types"] = {};
  private readonly watchedNodes = new Set<number>();
  private indexed?: Entries;
  private index = new Map<number | string, number[]>();

  constructor(
    type: string,
    readonly file: FileName | undefined,
    private readonly cells: ModelCells,
    private readonly entries: () => Entries | undefined,
    mover?: ListPorts,
  ) {
    const taken = (listed: number[], weight: number): Reading["unknowns"] =>
      listed.flatMap((entry) => mover?.taken.get(entry) ?? []).map((unknown) => ({ unknown, weight }));
    this.addType(type, (listed) => ({
      flows: listed.map((entry) => ({ entry, weight: 1 })),
      ...(mover && { unknowns: taken(listed, 1) }),
    }));
    if (MOVABLE_TYPES.includes(type)) this.addType("TO-MVR", (listed) => mover && { unknowns: taken(listed, -1) });
  }

  /** `read` gets the entries that an observation means, if there are any. */
  addType(type: string, read: (entries: number[]) => Reading | undefined): void {
    this.types[type] = (line): Observer => {
      const key = this.readKey(line);
      return () => {
        const entries = this.find(key);
        return entries && read(entries);
      };
    };
  }

  total(name?: string): Observer {
    if (name === undefined) return () => ({ flows: [{ weight: 1 }] });
    return () => ({ flows: this.find(name)?.map((entry) => ({ entry, weight: 1 })) });
  }

  boundaryNames(): readonly (string | undefined)[] | undefined {
    return this.entries()?.names;
  }

  private readKey(line: Line): number | string {
    if (!/^[+-]?\d+$/.test(line.peek())) return line.word("a cell or a boundary name").toUpperCase();
    const node = this.cells.readNode(line);
    this.watchedNodes.add(node);
    return node;
  }

  private find(key: number | string): number[] | undefined {
    const entries = this.entries();
    if (entries?.nodes !== this.indexed?.nodes || entries?.names !== this.indexed?.names) {
      this.indexed = entries;
      this.index = new Map();
      entries?.nodes.forEach((node, entry) => {
        const name = entries.names?.[entry];
        if (name !== undefined) append(this.index, name, entry);
        if (this.watchedNodes.has(node)) append(this.index, node, entry);
      });
    }
    return this.index.get(key);
  }
}
