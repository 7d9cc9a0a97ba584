import type { Grid, WriteOutput } from "@adj/simulation";
import { gridModels, modelOfCell } from "@adj/simulation";
import type { PackageOutput, SolvedStep } from "../package/flow-package.js";
import { BudgetSummary } from "./budget-summary.js";
import type { OutputControl } from "./control.js";
import type { PlannedPackage } from "./plan.js";
import { arrayRecord, budgetList, type Sides } from "./records.js";

/** Each node's cell, from 1 in its own model, as budget files have it; 0 for -1. */
export function cellNumbers(grid: Grid, nodes: ArrayLike<number>): Int32Array {
  const models = gridModels(grid);
  const numbers = new Int32Array(nodes.length);
  for (let n = 0; n < nodes.length; n++) {
    const cell = nodes[n] < 0 ? -1 : grid.cellOfNode[nodes[n]];
    if (cell >= 0) numbers[n] = cell - models[modelOfCell(grid, cell)].firstCell + 1;
  }
  return numbers;
}

/** The files of one package alone: its levels, and the budget of its features. */
export class PackageFiles {
  readonly paths: string[];
  private readonly summary = new BudgetSummary();

  constructor(
    readonly planned: PlannedPackage,
    readonly output: PackageOutput,
    private readonly grid: Grid,
    private readonly control: OutputControl,
    private readonly write: WriteOutput,
  ) {
    const { arrays = [], ownBudget } = output;
    const files = [...arrays.map(({ file }) => file), ownBudget?.file, ownBudget?.csvFile];
    this.paths = files.flatMap((file) => file?.path ?? []);
  }

  step(solved: SolvedStep): void {
    const { step } = solved;
    for (const array of this.output.arrays ?? []) {
      if (!array.file || !this.control.asks("SAVE HEAD", step)) continue;
      const values = Float64Array.from(array.values(solved));
      this.write(array.file.path, arrayRecord(step, array.text.padStart(16), [values.length, 1, 1], values));
    }
    const { ownBudget } = this.output;
    if (!ownBudget?.file && !ownBudget?.csvFile) return;
    const records = ownBudget.records(solved);
    if (ownBudget.csvFile) {
      // What one feature gives another is no part of the package's balance.
      const lines = records.filter(({ text }) => !["FLOW-JA-FACE", "AUXILIARY"].includes(text));
      this.summary.add(step, ownBudget.summary?.(solved) ?? lines);
      this.write(ownBudget.csvFile.path, this.summary.csv(step));
    }
    if (!ownBudget.file || !this.control.asks("SAVE BUDGET", step)) return;
    const [model, name] = [this.planned.model.name, this.planned.entry.name];
    for (const record of records) {
      const otherIds = record.toNodes && record.otherIds ? cellNumbers(this.grid, record.otherIds) : record.otherIds;
      const sides: Sides = record.names ?? [model, name, model, record.toNodes ? model : name];
      this.write(ownBudget.file.path, budgetList(step, { ...record, otherIds }, [record.ids.length, 1, 1], sides));
    }
  }
}
