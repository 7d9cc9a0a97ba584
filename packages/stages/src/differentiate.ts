import { sweepCount, tangentSensitivities, type ParameterSelection } from "@adj/adjoint";
import { InputError } from "@adj/base";
import type { Sensitivities, SensitivityRow } from "@adj/formats";
import type { AdjointJob } from "./adjoint-job.js";
import { assembleStates } from "./assemble.js";
import { planBackward, solveBackward, vectorBudget, watchedSweep, type Note } from "./backward.js";
import { checkFinite } from "./check-finite.js";
import { columnsOf } from "./choose-columns.js";
import { describeResult } from "./describe-result.js";

export const METHODS = ["auto", "adjoint", "tangent"] as const;

export interface DifferentiateOptions {
  method?: (typeof METHODS)[number];
  withHashes?: boolean;
  note?: Note;
}

/** The backward and assembly stages in one, or the tangent method where that takes fewer sweeps. */
export function differentiate(
  job: AdjointJob,
  selection: ParameterSelection,
  { method = "auto", withHashes = true, note }: DifferentiateOptions = {},
): Sensitivities {
  const { run, rows, targets } = job;
  const isLumped = selection.distributed.length === 0;
  if (method === "tangent" && !isLumped) {
    throw new InputError("the tangent method gives lumped sensitivities alone: add --lumped-only");
  }
  if (method !== "tangent") {
    const batches = planBackward(job);
    const mayChoose = method === "auto" && isLumped && !run.simulation.job.byLocation;
    if (!mayChoose || selection.lumped.length >= sweepCount(batches)) {
      note?.(`sensitivities by the adjoint method, in ${sweepCount(batches)} backward sweeps`);
      return assembleStates(solveBackward(job, batches, note), selection, withHashes);
    }
  }

  note?.(`sensitivities by the tangent method, in ${selection.lumped.length} forward sweeps`);
  async function* tangentRows(): AsyncGenerator<SensitivityRow> {
    const passes = Math.ceil(selection.lumped.length / vectorBudget(run));
    const watched = watchedSweep(run, "Solving tangent", passes * run.stepCount, note);
    const options = { ...watched, rows: rows.targets.map(({ row }) => row), vectorBudget: vectorBudget(run) };
    const results = tangentSensitivities(targets, selection.lumped, options);
    watched.end();
    for (const lumped of results) {
      checkFinite(lumped, selection);
      yield { lumped, distributed: [] };
    }
  }
  const hashes = withHashes ? { source: run.header.source, job: job.hash() } : undefined;
  return {
    header: describeResult(run.simulation, rows, selection, columnsOf(run.simulation.model, selection), hashes),
    rows: tangentRows(),
  };
}
