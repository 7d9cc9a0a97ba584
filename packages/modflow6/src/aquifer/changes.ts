// TVK and TVS: properties of single cells that change with the period, or with a time series.
import { InputError, type Place } from "@adj/base";
import type { NodeInputs, PropertyTable, TimeStep } from "@adj/flow";
import { mayShareTable } from "@adj/simulation";
import { BlockFile } from "../blocks/block-file.js";
import type { Block } from "../blocks/block.js";
import { readChoice } from "../blocks/fields.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";
import type { ModelCells } from "../package/cells.js";
import { PackageInput } from "../package/package-input.js";
import { valueAt, type Timed } from "../series/time-series.js";

const OPTIONS = { PRINT_INPUT: "ignored", TS6: "input-files" } as const;

/** A TVK or TVS file. */
export interface ChangeFile {
  path: string;
  input: PackageInput;
  periods: Map<number, Block>;
  /** For TVS: what a change of storage properties does to the stored volume is a flow. */
  areIntegrated: boolean;
}

export interface Change {
  node: number;
  property: string;
  value: Timed;
  place: Place;
}

export function openChanges(name: FileName, type: "TVK" | "TVS", cells: ModelCells, files: InputFiles): ChangeFile {
  const DISABLE_STORAGE_CHANGE_INTEGRATION = type === "TVS" ? "flag" : { refused: "it is an option of TVS" };
  const file = new BlockFile(
    name,
    { options: { ...OPTIONS, DISABLE_STORAGE_CHANGE_INTEGRATION }, blocks: ["PERIOD"] },
    files,
  );
  const areIntegrated = type === "TVS" && !file.options.DISABLE_STORAGE_CHANGE_INTEGRATION;
  return {
    path: name.path,
    input: new PackageInput(file.options, { files, cells }, true),
    periods: file.periods(),
    areIntegrated,
  };
}

/** The changes that a file makes in each step: those of its period's block, and then those that follow a series. */
export class ChangeStream {
  private readonly following = new Map<string, Change>();

  constructor(
    private readonly file: ChangeFile,
    private readonly properties: readonly string[],
  ) {}

  *at(step: TimeStep): Generator<Change & { value: number }> {
    const { input, periods } = this.file;
    for (const line of (step.indexInPeriod === 0 && periods.get(step.period)?.lines()) || []) {
      const node = input.cells.readNode(line);
      const property = readChoice(line, "the property", this.properties);
      const change = { node, property, value: input.timed(line, property), place: line.place };
      this.following.delete(`${node} ${property}`);
      if (typeof change.value === "number") yield { ...change, value: change.value };
      else this.following.set(`${node} ${property}`, change);
    }
    for (const change of this.following.values()) yield { ...change, value: valueAt(change.value, step) };
  }
}

export function refuse({ property, value, place }: Change & { value: number }, rule: string): never {
  throw new InputError(`${property} becomes ${value}, but ${rule}`, place);
}

/** The entries of one node input that have been changed so far. */
export class ChangedInput {
  private readonly values = new Map<number, number>();
  private table?: PropertyTable;
  private isStale = false;

  constructor(readonly name: keyof NodeInputs) {}

  get(node: number): number | undefined {
    return this.values.get(node);
  }

  set(node: number, value: number): void {
    this.values.set(node, value);
    this.isStale = true;
  }

  copy({ values }: ChangedInput): void {
    for (const [node, value] of values) this.set(node, value);
  }

  /** The same object for as long as nothing changes. */
  current(): PropertyTable | undefined {
    if (!this.isStale) return this.table;
    this.isStale = false;
    const values = Float64Array.from(this.values.values());
    if (this.table && mayShareTable(this.table.inputs[this.name], values)) return this.table;
    return (this.table = {
      kind: "property",
      nodes: Int32Array.from(this.values.keys()),
      inputs: { [this.name]: values },
    });
  }
}
