import { InputError } from "@adj/base";
import { solveFlow } from "@adj/flow";
import { readStageFile, writeStageFile, type ByteSink, type ByteSource } from "@adj/formats";
import type { ModelOutput } from "@adj/simulation";
import { ForwardRun } from "./forward-run.js";
import { observe } from "./observe.js";
import type { Resources } from "./resources.js";

export interface ForwardOutputs {
  /** Takes the forward stream, step by step. */
  sink?: ByteSink;
  /** Takes what MODFLOW would write. */
  modflow?: ModelOutput;
}

/** Fills an empty run with its solution. */
export async function solveForward(run: ForwardRun, { sink, modflow }: ForwardOutputs = {}): Promise<void> {
  const { system } = run.solution;
  const writer = sink && (await writeStageFile(sink, "fwd", { ...run.header, transport: undefined }));
  const progress = run.progress("Solving flow", run.stepCount);
  for (const { step, state, iterations } of solveFlow(system)) {
    run.addState(step.index, state);
    modflow?.step(step, state, () => system.equations.flows(), iterations);
    await writer?.frame({ kind: "state", step: step.index, ...state });
    progress.advance();
  }
  progress.stop();
  modflow?.observations(observe(run, run.simulation.observations).map(({ summary }) => summary.simulated!));
  await writer?.end();
}

/** Fills an empty run with the heads that a forward file holds for the same model. */
export async function resumeForward(run: ForwardRun, source: ByteSource): Promise<void> {
  const { header, frames } = await readStageFile(source, "fwd");
  if (header.source !== run.header.source) {
    throw new InputError("it holds the solution of another model: run OPERATION 3 again", { file: source.name });
  }
  for await (const frame of frames) if (frame.kind === "state") run.add(frame);
}

export async function readForward(source: ByteSource, resources: Resources): Promise<ForwardRun> {
  const { header, frames } = await readStageFile(source, "fwd");
  const run = ForwardRun.fromHeader(header, resources);
  try {
    // In a pipe, the forward solve has only just begun.
    if (source.size === undefined) run.solution.system.solver.prepare();
    for await (const frame of frames) run.add(frame);
    return run;
  } catch (error) {
    run.close();
    throw error;
  }
}
