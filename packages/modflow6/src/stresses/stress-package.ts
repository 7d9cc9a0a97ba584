import { suggestion } from "@adj/base";
import type { StressTable, TimeStep } from "@adj/flow";
import type { BlockFile } from "../blocks/block-file.js";
import type { Keywords } from "../blocks/keywords.js";
import type { ModelContext } from "../package/context.js";
import type { BudgetRecord, FlowPackage, ListPorts, PackageOutput, SolvedStep } from "../package/flow-package.js";
import { PACKAGE_OPTIONS, PackageInput } from "../package/package-input.js";
import type { Entries, EntrySource } from "./entries.js";
import { EntryObservations } from "./entry-observations.js";
import { gridEntries } from "./grid-entries.js";
import { listEntries } from "./list-entries.js";

export const STRESS_OPTIONS = { ...PACKAGE_OPTIONS, AUXMULTNAME: "word", EXPORT_ARRAY_NETCDF: "ignored" } as const;

/** Of the packages that are not given per area. */
export const CELL_STRESS_FORMAT = {
  options: { ...STRESS_OPTIONS, READARRAYGRID: "flag" },
  dimensions: { MAXBOUND: "count" },
  blocks: ["PERIOD"],
} as const;

export interface StressFile extends Pick<BlockFile, "periods"> {
  options: Keywords<typeof STRESS_OPTIONS> & { READARRAYGRID?: true; MOVER?: true };
  dimensions: Keywords<{ MAXBOUND: "count" }>;
}

/** What sets one kind of stress apart. */
export interface StressKind {
  /** Its name in budgets and as a type of observation. */
  type: string;
  budgetText?: string;
  /** The values of an entry, in the order of a list's columns. */
  items: readonly string[];
  /** By default, lists or arrays of the whole grid. */
  source?(input: PackageInput): EntrySource;
  table(entries: Entries): StressTable;
}

/** A package whose every entry acts on one cell. */
export class StressPackage implements FlowPackage {
  readonly observations: EntryObservations;
  readonly output: PackageOutput;
  readonly mover?: ListPorts;
  /** Those of the step that `tableAt` last took. */
  private entries?: Entries;
  private table?: StressTable;
  private readonly input: PackageInput;
  private readonly multiplierColumn?: number;
  private readonly entriesAt: (step: TimeStep) => Entries | undefined;

  constructor(
    private readonly file: StressFile,
    private readonly context: ModelContext,
    private readonly kind: StressKind,
  ) {
    const { options } = file;
    this.input = new PackageInput(options, context);
    this.multiplierColumn = this.auxiliaryColumn(options, "AUXMULTNAME");
    this.entriesAt = this.startReading();
    if (options.MOVER) this.mover = { taken: new Map() };
    this.observations = new EntryObservations(kind.type, options.OBS6, context.cells, () => this.entries, this.mover);
    // Auxiliary values are in no table, so the budget reads the file a second time.
    const again = this.input.auxiliaryNames.length ? this.startReading() : undefined;
    this.output = {
      savesFlows: options.SAVE_FLOWS ?? false,
      budget: (solved) => this.withMover(this.budget(solved, again?.(solved.step)), solved),
    };
  }

  /** The column of the auxiliary variable that an option names. */
  auxiliaryColumn<Name extends string>(
    options: Keywords<Record<NoInfer<Name>, "word">>,
    option: Name,
  ): number | undefined {
    const name = (options[option] as string | undefined)?.toUpperCase();
    if (name === undefined) return undefined;
    const names = this.input.auxiliaryNames;
    if (names.includes(name)) return this.kind.items.length + names.indexOf(name);
    throw options.error(option, `${option} is ${name}, which is no AUXILIARY variable.${suggestion(name, names)}`);
  }

  tableAt(step: TimeStep): StressTable | undefined {
    const entries = this.entriesAt(step);
    if (entries === this.entries) return this.table;
    this.entries = entries;
    this.table = entries && this.kind.table(entries);
    if (entries && this.multiplierColumn !== undefined) {
      this.table = { ...this.table!, multipliers: entries.columns[this.multiplierColumn] };
    }
    return this.table;
  }

  private startReading(): (step: TimeStep) => Entries | undefined {
    const { file, kind, input } = this;
    const items = [...kind.items, ...input.auxiliaryNames];
    const source =
      kind.source?.(input) ??
      (file.options.READARRAYGRID
        ? gridEntries(input.cells, items, kind.items.length)
        : listEntries(input, items, file.dimensions.required("MAXBOUND")));
    const periods = file.periods();
    return (step) => source(step, step.indexInPeriod === 0 ? periods.get(step.period) : undefined);
  }

  /** What a mover takes is a term of its own. */
  private withMover(record: BudgetRecord, { state }: SolvedStep): BudgetRecord[] {
    if (!this.mover) return [record];
    const [kept, moved] = [Float64Array.from(record.flows), new Float64Array(record.flows.length)];
    for (const [entry, unknown] of this.mover.taken) {
      if (entry >= kept.length) continue;
      moved[entry] -= state.heads[unknown];
      kept[entry] += state.heads[unknown];
    }
    return [
      { ...record, flows: kept },
      { ...record, text: `${record.text}-TO-MVR`, flows: moved },
    ];
  }

  private budget({ table, flows }: SolvedStep, entries: Entries | undefined): BudgetRecord {
    const { items, type, budgetText = type } = this.kind;
    const { nextBelow } = this.context.model.nodes;
    const nodes = table?.nodes.map((top, entry) => {
      let node = flows?.nodes[entry] ?? top;
      // Over a stack that is all dry, MODFLOW 6 reports the lowest cell.
      if (node < 0) for (let below = top; below >= 0; below = nextBelow[below]) node = below;
      return node;
    });
    return {
      text: budgetText,
      ids: nodes ?? [],
      flows: flows?.flows ?? [],
      auxiliary: this.input.auxiliaryNames.map((name, n) => ({
        name,
        values: entries?.columns[items.length + n] ?? [],
      })),
    };
  }
}
