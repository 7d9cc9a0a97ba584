import { counted } from "@adj/base";
import { describeStep, type State, type StepFlows, type TimeStep } from "@adj/flow";
import type { ModelOutput, Simulation, WriteOutput } from "@adj/simulation";
import type { SolvedStep } from "../model-input/package-report.js";
import { ArrayOutput } from "./arrays.js";
import { CellBudgetOutput } from "./cell-budget.js";
import { formatObservationFile, formatObservationTable } from "./observation-files.js";
import { outputPaths, type OutputPlan } from "./plan.js";
import { WaterBudget } from "./water-budget.js";

export class ModflowOutput implements ModelOutput {
  readonly paths: string[];
  private readonly arrays: ArrayOutput;
  private readonly cellBudget: CellBudgetOutput;
  private readonly waterBudget: WaterBudget;
  private listingStarted = false;

  constructor(
    private readonly simulation: Simulation,
    private readonly plan: OutputPlan,
    private readonly write: WriteOutput,
  ) {
    this.paths = outputPaths(plan);
    this.arrays = new ArrayOutput(simulation, plan, write);
    this.cellBudget = new CellBudgetOutput(simulation, plan, write);
    this.waterBudget = new WaterBudget(simulation.model, plan.settings);
  }

  step(step: TimeStep, state: State, flows: () => StepFlows, iterations: number): void {
    const request = this.plan.steps.get(step.index);
    let known: SolvedStep | undefined;
    const solved = (): SolvedStep => (known ??= { step, state, flows: flows() });
    for (const { path, text, withBudget } of this.plan.reports)
      if (!withBudget || request?.saveBudget) this.write(path, Buffer.from(text(solved())));
    if (request?.saveBudget && Object.keys(this.plan.budgets).length) {
      this.cellBudget.step(solved());
    }
    this.arrays.levels = this.plan.settings.reports.flatMap((report) => report.levels?.(step, state) ?? []);
    if (request) this.arrays.step(step, state, request);
    if (!this.plan.listingPath) return;

    this.list(` Solved ${describeStep(step)} in ${counted(iterations, "iteration")}.\n`);
    this.waterBudget.add(solved());
    const endsPeriod = step.indexInPeriod === this.simulation.model.periods[step.period].steps - 1;
    if (endsPeriod || request?.printBudget) this.list(`${this.waterBudget.format(step)}\n`);
  }

  observations(simulated: number[]): void {
    const specs = this.simulation.observations;
    for (const file of this.plan.observations) {
      this.write(file.path, Buffer.from(formatObservationFile(file, specs, simulated)));
    }
    if (specs.length && this.plan.listingPath) this.list(formatObservationTable(specs, simulated));
  }

  note(text: string): void {
    this.list(` ${text.trimEnd().replaceAll("\n", "\n ")}\n`);
  }

  finish(): void {
    this.list("\n Normal termination of simulation\n");
  }

  private list(text: string): void {
    if (!this.plan.listingPath) return;
    this.write(this.plan.listingPath, Buffer.from(this.listingStarted ? text : this.heading() + text));
    this.listingStarted = true;
  }

  private heading(): string {
    const { grid, model, flowPackage } = this.simulation;
    const lines = [
      "adj: adjoint sensitivity analysis for MODFLOW models",
      ...this.plan.settings.title,
      `Flow package: ${flowPackage}. Layers, rows, columns: ${grid.layers}, ${grid.rows}, ${grid.columns}.`,
      `Active cells: ${model.nodes.count}. Stress periods: ${model.periods.length}.`,
    ];
    return `${lines.map((line) => ` ${line}\n`).join("")}\n`;
  }
}
