import { InputError, type Shelf } from "@adj/base";
import { countSteps, type Model, type Period, type StressTable, type TimeStep } from "@adj/flow";
import { attempt, describeCell, type FlowModel, type OnProblem } from "@adj/simulation";
import type { ReadPackage } from "../package/context.js";
import type { FlowPackage } from "../package/flow-package.js";

/** Takes the tables of every step in turn, and lists each for a whole period or for single steps. */
export class Schedule {
  /** For each package, the index of its table in every step, or -1. */
  readonly tableIndices: Int32Array[];
  private readonly model: Model;
  private readonly current: (StressTable | undefined)[];
  private readonly failed = new Set<FlowPackage>();
  private aquiferTables = new Map<StressTable, number>();
  private stepsOfPeriod: number[][] = [];

  constructor(
    private readonly flow: FlowModel,
    private readonly properties: readonly FlowPackage[],
    private readonly packages: readonly ReadPackage[],
    private readonly shelf: Shelf,
    private readonly onProblem: OnProblem,
  ) {
    this.model = flow.model;
    shelf.allowFor(flow.model.nodes.count);
    const stepCount = countSteps(flow.model.periods);
    this.tableIndices = packages.map(() => new Int32Array(stepCount).fill(-1));
    this.current = packages.map(() => undefined);
  }

  /** Returns the packages whose table is another than in the step before; in the first step, all. */
  add(step: TimeStep): Set<ReadPackage> {
    const { periods } = this.model;
    const changed = new Set(step.index === 0 ? this.packages : []);
    const aquiferTables = this.properties.flatMap((source) => this.tableOf(source, step) ?? []);
    const indexOf = (table: StressTable): number => this.aquiferTables.get(table) ?? this.store(table);
    this.aquiferTables = new Map(aquiferTables.map((table) => [table, indexOf(table)]));
    const listed = [...this.aquiferTables.values()];
    this.packages.forEach((read, position) => {
      const table = this.tableOf(read.package, step);
      if (table !== this.current[position]) {
        this.current[position] = table;
        read.tableIndex = table && this.store(table);
        changed.add(read);
      }
      if (read.tableIndex !== undefined) listed.push((this.tableIndices[position][step.index] = read.tableIndex));
    });
    if ([...changed].some(({ entry }) => entry.type === "CHD"))
      attempt(() => this.checkFixedOnce(step), this.onProblem);

    const period = periods[step.period];
    if (this.stepsOfPeriod.push(listed) === period.steps) {
      Object.assign(period, splitTables(this.stepsOfPeriod));
      this.stepsOfPeriod = [];
    }
    return changed;
  }

  private store(table: StressTable): number {
    return this.model.tables.push(this.shelf.keep(table)) - 1;
  }

  /** A package that has had a problem is asked no more. */
  private tableOf(source: FlowPackage, step: TimeStep): StressTable | undefined {
    if (this.failed.has(source)) return undefined;
    return attempt(
      () => source.tableAt(step),
      (error) => {
        this.failed.add(source);
        this.onProblem(error);
      },
    );
  }

  private checkFixedOnce(step: TimeStep): void {
    const fixed = new Set<number>();
    this.current.forEach((table, position) => {
      if (table?.kind !== "specified-head") return;
      for (const node of table.nodes) {
        if (fixed.size < fixed.add(node).size) continue;
        const [{ grid }, read] = [this.flow, this.packages[position]];
        this.failed.add(read.package);
        const cell = describeCell(grid, grid.cellOfNode[node]);
        throw new InputError(`${cell} has two constant heads in stress period ${step.period + 1}`, {
          file: read.entry.path,
        });
      }
    });
  }
}

function splitTables(steps: number[][]): Pick<Period, "tables" | "stepTables"> {
  const tables = steps[0].filter((table) => steps.every((listed) => listed.includes(table)));
  const stepTables = steps.map((listed) => listed.filter((table) => !tables.includes(table)));
  return stepTables.some(({ length }) => length > 0) ? { tables, stepTables } : { tables };
}
