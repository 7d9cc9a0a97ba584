import type { State, StepFlows, TimeStep } from "@adj/flow";
import { type ModelOutput, readingAt, type WriteOutput } from "@adj/simulation";
import { NO_VALUE } from "../series/time-series.js";
import { FlowModelOutput } from "./model-output.js";
import { formatSeriesHeader, formatSeriesRow } from "./observation-files.js";
import type { OutputPlan } from "./plan.js";
import { StepResult } from "./step-result.js";

/** The files that MODFLOW 6 would write for the flow models. */
export class SimulationOutput implements ModelOutput {
  readonly paths: string[];
  private readonly models: FlowModelOutput[];

  constructor(
    private readonly plan: OutputPlan,
    private readonly write: WriteOutput,
  ) {
    this.models = plan.models.map((_, index) => new FlowModelOutput(plan, index, write));
    this.paths = [...new Set([...this.models.flatMap(({ paths }) => paths), ...plan.observationPaths])];
  }

  step(step: TimeStep, state: State, flows: () => StepFlows, iterations: number): void {
    const result = new StepResult(this.plan.simulation, step, state, flows);
    for (const model of this.models) model.step(result, iterations);
    this.writeSeries(result);
  }

  /** The simulation's own observations have no observed values, and are written step by step. */
  observations(): void {}

  note(text: string): void {
    for (const model of this.models) model.list(` ${text.trimEnd().replaceAll("\n", "\n ")}\n`);
  }

  finish(): void {
    for (const model of this.models) model.list("\n Normal termination of simulation.\n");
  }

  private writeSeries(result: StepResult): void {
    const { files, observations, packages } = this.plan.simulation.catalogue!;
    const { index, totalTime } = result.step;
    files.forEach((file, number) => {
      const path = this.plan.observationPaths[number];
      const columns = file.columns.map((column) => observations[column]);
      const names = columns.map(({ name }) => name);
      if (index === 0) this.write(path, formatSeriesHeader(file, names));
      const values = columns.map((series) => {
        const reading = readingAt(series, index);
        return reading ? result.valueOf(reading, packages[series.package].tables[index]) : NO_VALUE;
      });
      if (values.length) this.write(path, formatSeriesRow(file, totalTime, values));
    });
  }
}
