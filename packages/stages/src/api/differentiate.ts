import type { StageDefaults } from "@adj/formats";
import { chooseJob, handedOn, type AdjointJob } from "../adjoint-job.js";
import { assembleStates, chooseParameters, type ColumnChoices } from "../assemble.js";
import { solveBackward, writeAdjoint } from "../backward.js";
import { differentiate } from "../differentiate.js";
import { withStyle } from "../like-2007.js";
import type { GuardedRun } from "./guarded-run.js";
import { handOut, insideOf, type OpenSensitivities, type Origin } from "./handles.js";
import { readObservations } from "./observations.js";
import type { AssembleOptions, BackwardOptions, SensitivityOptions } from "./option-types.js";
import { ASSEMBLE, BACKWARD, checkOptions, JACOBIAN } from "./options.js";
import { sensitivitiesOf } from "./results.js";
import type { Adjoint, Sensitivities, Solution } from "./types.js";

/** Chooses the observations whose adjoint states `assemble` or `write` will solve. */
export async function backward(solution: Solution, options: BackwardOptions = {}): Promise<Adjoint> {
  checkOptions(options, BACKWARD);
  const { job, guarded, origin } = await jobOf(solution, options);
  return handOut<Adjoint>(
    { kind: "lam" },
    {
      ...origin,
      async assemble(choices) {
        const selection = chooseParameters(guarded.idle.simulation, choices, defaultsOf(job, origin), origin.warn);
        const { header, rows } = assembleStates(solveBackward(job), selection);
        return { header, rows: guarded.during(rows) };
      },
      async write(sink) {
        void guarded.idle;
        const states = solveBackward(job);
        await writeAdjoint(sink, { ...states, events: guarded.during(states.events) });
      },
    },
  );
}

/** Turns adjoint states into sensitivities to parameters. */
export async function assemble(adjoint: Adjoint, options: AssembleOptions = {}): Promise<Sensitivities> {
  const { assemble, warn, inputPaths, echo } = insideOf(adjoint, "lam");
  checkOptions(options, ASSEMBLE);
  const choices = columnChoices(options);
  const open: OpenSensitivities = () => assemble(choices);
  const first = await open();
  await first.release?.();
  return sensitivitiesOf(first.header, open, { warn, inputPaths, echo });
}

/** `backward` and `assemble` in one, or the tangent method where that takes fewer sweeps. */
export async function sensitivities(solution: Solution, options: SensitivityOptions = {}): Promise<Sensitivities> {
  checkOptions(options, JACOBIAN, ASSEMBLE);
  const [{ method }, choices] = [options, columnChoices(options)];
  const { job, guarded, origin } = await jobOf(solution, options);
  const selection = chooseParameters(job.run.simulation, choices, defaultsOf(job, origin), origin.warn);
  const open: OpenSensitivities = async ({ withHashes = false } = {}) => {
    void guarded.idle;
    const { header, rows } = differentiate(job, selection, { method, withHashes });
    return { header, rows: guarded.during(rows) };
  };
  return sensitivitiesOf((await open()).header, open, origin);
}

function defaultsOf(job: AdjointJob, origin: Origin): StageDefaults {
  const defaults = handedOn(job);
  return defaults.echo ? defaults : withStyle(defaults, defaults.like, origin);
}

const columnChoices = ({ wrt, lumpedOnly }: AssembleOptions): ColumnChoices => ({ wrt: wrt && [...wrt], lumpedOnly });

async function jobOf(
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
