import { planSweeps, sweep, sweepLength, type Batch, type SweepEvent, type SweepOptions } from "@adj/adjoint";
import { writeStageFile, type ByteSink } from "@adj/formats";
import { handedOn, type AdjointJob } from "./adjoint-job.js";
import { DiscrepancyWatch } from "./discrepancy.js";
import type { ForwardRun } from "./forward-run.js";
import { weightsFrames } from "./transport.js";

/** The adjoint states of a job, which come as they are asked for, once. */
export interface AdjointStates {
  job: AdjointJob;
  events: Iterable<SweepEvent> | AsyncIterable<SweepEvent>;
  /** The states lie in the run's own workspace. */
  resident: boolean;
}

/** Takes remarks for the listing file. */
export type Note = (text: string) => void;

/** Where laws have memory, a lane also holds its adjoint at both ends of a step. */
export const vectorBudget = ({ memory, simulation, solution }: ForwardRun): number =>
  Math.max(2, Math.floor(memory.batchBytes / (8 * (simulation.model.nodes.count + 2 * solution.largestMemory()))));

export function planBackward({ run, rows, targets }: AdjointJob): Batch[] {
  return planSweeps(targets, {
    rows: rows.targets.map(({ row }) => row),
    byLocation: run.simulation.job.byLocation,
    vectorBudget: vectorBudget(run),
    warn: (message) => run.warn(message),
  });
}

/** The options of a backward or forward sweep, which show its progress and watch its balance until `end`. */
export function watchedSweep(
  run: ForwardRun,
  label: string,
  steps: number,
  note?: Note,
): SweepOptions & { end(): void } {
  const progress = run.progress(label, steps);
  const watch = new DiscrepancyWatch((message) => run.warn(message), note);
  return {
    tolerance: run.simulation.job.adjointTolerance,
    onStep(step, residual) {
      watch.step(step, residual);
      progress.advance();
    },
    end() {
      progress.stop();
      watch.end();
    },
  };
}

export function solveBackward(job: AdjointJob, batches: Batch[] = planBackward(job), note?: Note): AdjointStates {
  function* events(): Generator<SweepEvent> {
    const watched = watchedSweep(job.run, "Solving adjoint", sweepLength(batches), note);
    yield* sweep(job.targets, batches, watched);
    watched.end();
  }
  return { job, events: events(), resident: true };
}

export async function writeAdjoint(sink: ByteSink, { job, events }: AdjointStates): Promise<void> {
  const { run, rows } = job;
  // The targets stand for the observations from here on.
  const simulation = { ...run.simulation, observations: [] };
  const defaults = handedOn(job);
  const writer = await writeStageFile(sink, "lam", { ...run.header, simulation, defaults, ...rows, job: job.hash() });
  const measurements = rows.targets.flatMap(({ transport }) => transport?.measurement ?? []);
  for (const frame of run.stateFrames()) await writer.frame(frame);
  for (const frame of weightsFrames(run.simulation, measurements, run.faceWeights)) await writer.frame(frame);
  for await (const event of events) await writer.frame(event);
  await writer.end();
}
