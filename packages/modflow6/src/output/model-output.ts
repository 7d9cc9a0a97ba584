import { counted } from "@adj/base";
import { describeStep, isWet, NodeStatus } from "@adj/flow";
import { DEFAULT_DRY_VALUE, formatBudget, gridModels, type ModelGrid, type WriteOutput } from "@adj/simulation";
import { AquiferOutput } from "../aquifer/index.js";
import type { ModelEntry } from "../package/context.js";
import type { BudgetRecord, SolvedStep } from "../package/flow-package.js";
import { type BudgetLine, BudgetSummary } from "./budget-summary.js";
import type { OutputControl } from "./control.js";
import { exchangeSides } from "./exchange-budget.js";
import { cellNumbers, PackageFiles } from "./package-files.js";
import type { OutputPlan } from "./plan.js";
import { arrayRecord, budgetArray, budgetList, type Extent, type Sides } from "./records.js";
import type { StepResult } from "./step-result.js";

const INACTIVE_HEAD = 1e30;

/** The head, budget and grid files and listing of one flow model, and the files of its packages. */
export class FlowModelOutput {
  readonly paths: string[];
  private readonly entry: ModelEntry;
  private readonly control: OutputControl;
  private readonly grid: ModelGrid;
  private readonly extent: Extent;
  private readonly aquifer: AquiferOutput;
  private readonly gridPath?: string;
  private readonly packages: PackageFiles[];
  private readonly summary = new BudgetSummary();
  private isListingStarted = false;

  constructor(
    private readonly plan: OutputPlan,
    private readonly index: number,
    private readonly write: WriteOutput,
  ) {
    const { grid } = plan.simulation;
    ({ entry: this.entry, control: this.control } = plan.models[index]);
    this.grid = gridModels(grid)[index];
    this.extent = [this.grid.columns, this.grid.rows, this.grid.layers];
    this.aquifer = new AquiferOutput(plan.aquifer, index);
    this.gridPath = plan.aquifer.models[index].grid.gridFile;
    this.packages = plan.packages.flatMap((planned) => {
      const { output } = planned.package;
      return planned.model === this.entry && output ? new PackageFiles(planned, output, grid, this.control, write) : [];
    });
    this.paths = [
      this.entry.listing,
      ...(this.gridPath ? [this.gridPath] : []),
      ...Object.values(this.control.files).map(({ path }) => path),
      ...this.packages.flatMap(({ paths }) => paths),
    ];
  }

  step(result: StepResult, iterations: number): void {
    const { step } = result;
    const { HEAD: headFile, BUDGETCSV: csvFile } = this.control.files;
    if (step.index === 0 && this.gridPath)
      for (const piece of this.aquifer.gridFile()) this.write(this.gridPath, piece);
    this.list(` Solved ${describeStep(step)} in ${counted(iterations, "iteration")}.\n`);
    if (headFile && this.control.asks("SAVE HEAD", step)) this.writeHeads(headFile.path, result);
    this.summary.add(step, [
      ...this.aquiferBudget(result),
      ...this.packageBudgets(result),
      ...this.exchangeBudgets(result),
    ]);
    if (csvFile) this.write(csvFile.path, this.summary.csv(step));
    if (this.control.asks("PRINT BUDGET", step)) {
      this.list(`${formatBudget("VOLUME BUDGET FOR ENTIRE MODEL", this.summary.terms, step, this.plan.timeUnit)}\n`);
    }
  }

  list(text: string): void {
    const heading = ` adj: adjoint sensitivity analysis for MODFLOW models\n MODFLOW 6 flow model ${this.entry.name}.\n\n`;
    this.write(this.entry.listing, Buffer.from(this.isListingStarted ? text : heading + text));
    this.isListingStarted = true;
  }

  private writeHeads(path: string, { step, state: { heads, status } }: StepResult): void {
    const { nodeOfCell } = this.plan.aquifer.cells[this.index];
    const [columns, rows, layers] = this.extent;
    const values = new Float64Array(columns * rows);
    for (let layer = 0; layer < layers; layer++) {
      for (let cell = 0; cell < values.length; cell++) {
        const node = nodeOfCell[layer * values.length + cell];
        values[cell] = node < 0 ? INACTIVE_HEAD : isWet(status[node]) ? heads[node] : DEFAULT_DRY_VALUE;
      }
      this.write(path, arrayRecord(step, "HEAD", [columns, rows, layer + 1], values));
    }
  }

  private aquiferBudget(result: StepResult): BudgetLine[] {
    const { step, state, flows } = result;
    const { storage, flow } = this.plan.aquifer.models[this.index];
    const stored = this.aquifer.storage(flows);
    const path = this.budgetPath(result);
    if (path && storage?.savesFlows) {
      for (const { text, flows: values } of stored) this.write(path, budgetArray(step, text, this.extent, values));
    }
    if (path && flow.saves.flows) {
      const values = this.aquifer.faceFlows(flows);
      this.write(path, budgetArray(step, "FLOW-JA-FACE", [values.length, 1, 1], values));
      const { name } = this.entry;
      for (const record of this.aquifer.data(state, flows)) this.save(result, record, [name, "NPF", name, "NPF"]);
    }
    return stored.map((line) => ({ ...line, packageName: "STORAGE" }));
  }

  private packageBudgets(result: StepResult): BudgetLine[] {
    const { name } = this.entry;
    return this.packages.flatMap((files) => {
      const { planned, output } = files;
      const solved = result.solved(planned.tables[result.step.index]);
      const records = output.budget(solved);
      if (output.savesFlows || this.entry.savesFlows) {
        for (const record of records) this.save(result, record, [name, name, name, planned.entry.name]);
      }
      files.step(solved);
      const flows = fixedHeadFlows(solved, result);
      return records.map((record) => ({
        text: record.text,
        packageName: planned.entry.name,
        flows: flows ?? record.flows,
      }));
    });
  }

  private exchangeBudgets(result: StepResult): BudgetLine[] {
    return exchangeSides(this.plan, this.index, result).flatMap(({ name, otherModel, savesFlows, record, lines }) => {
      const otherIds = cellNumbers(this.plan.simulation.grid, record.otherIds);
      if (savesFlows) this.save(result, { ...record, otherIds }, [this.entry.name, name, otherModel, name]);
      return lines;
    });
  }

  /** Of the budget file, if the step is saved in one. */
  private budgetPath({ step }: StepResult): string | undefined {
    return this.control.asks("SAVE BUDGET", step) ? this.control.files.BUDGET?.path : undefined;
  }

  private save(result: StepResult, record: BudgetRecord, sides: Sides): void {
    const path = this.budgetPath(result);
    if (!path) return;
    const ids = cellNumbers(this.plan.simulation.grid, record.ids);
    this.write(path, budgetList(result.step, { ...record, ids }, this.extent, sides));
  }
}

/** Constant heads count in the summary face by face, without the flows between two of them. */
function fixedHeadFlows({ table, state }: SolvedStep, result: StepResult): number[] | undefined {
  if (table?.kind !== "specified-head") return undefined;
  const flows: number[] = [];
  for (const node of table.nodes) {
    result.faces.visit(node, (other, kind, face, sign) => {
      const counts = state.status[other] === NodeStatus.Variable && result.inSameModel(node, other);
      if (counts) flows.push(-sign * result.flows[kind][face]);
    });
  }
  return flows;
}
