// The rows and columns that options ask for.
import { resolve } from "node:path";
import type { Simulation } from "@adj/simulation";
import { chooseJob, type AdjointJob } from "../adjoint-job.js";
import type { ColumnChoices } from "../assemble.js";
import { readColumnChoices } from "../read-choices.js";
import type { GuardedRun } from "./guarded-run.js";
import { insideOf, type Origin } from "./handles.js";
import { readObservations } from "./observations.js";
import type { AssembleOptions, BackwardOptions } from "./option-types.js";
import { checkOptions, PILOT_POINTS } from "./options.js";
import type { Solution } from "./types.js";

/** The files of points and zones are read once, at the first `read`, and then join `inputPaths`. */
export function columnsOf(
  options: AssembleOptions,
  origin: Origin,
): { read(simulation: Simulation): ColumnChoices; inputPaths: string[] } {
  checkOptions(options.pilotPoints ?? {}, PILOT_POINTS);
  const inputPaths = [...origin.inputPaths];
  const protect = (paths: string[]): void => void inputPaths.push(...paths.map((path) => resolve(path)));
  let choices: ColumnChoices | undefined;
  return {
    read: (simulation) => (choices ??= readColumnChoices(options, simulation, { warn: origin.warn, protect })),
    inputPaths,
  };
}

export async function jobOf(
  solution: Solution,
  { observations, only, gradient, shard, like }: BackwardOptions,
): Promise<{ job: AdjointJob; guarded: GuardedRun; origin: Origin }> {
  const { guarded, ...origin } = insideOf(solution, "fwd");
  const added =
    observations === undefined ? undefined : await readObservations(observations, guarded.open.simulation, origin);
  const job = chooseJob(guarded.idle, {
    observations: added?.specs,
    only: only && [...only],
    gradient,
    like,
    shard: shard && { index: shard.index, count: shard.count },
  });
  return { job, guarded, origin: added?.origin ?? origin };
}
