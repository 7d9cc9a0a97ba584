import type { StageDefaults } from "@adj/formats";
import { handedOn, type AdjointJob } from "../adjoint-job.js";
import { assembleStates, chooseParameters } from "../assemble.js";
import { solveBackward, writeAdjoint } from "../backward.js";
import { differentiate } from "../differentiate.js";
import { withStyle } from "../like-2007.js";
import { columnsOf, jobOf } from "./choices.js";
import { handOut, insideOf, type OpenSensitivities, type Origin } from "./handles.js";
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
      async assemble(choose) {
        const { simulation } = guarded.idle;
        const selection = chooseParameters(simulation, choose(simulation), defaultsOf(job, origin), origin.warn);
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
  const columns = columnsOf(options, { warn, inputPaths });
  const open: OpenSensitivities = () => assemble(columns.read);
  const first = await open();
  await first.release?.();
  return sensitivitiesOf(first.header, open, { warn, inputPaths: columns.inputPaths, echo });
}

/** `backward` and `assemble` in one, or the tangent method where that takes fewer sweeps. */
export async function sensitivities(solution: Solution, options: SensitivityOptions = {}): Promise<Sensitivities> {
  checkOptions(options, JACOBIAN, ASSEMBLE);
  const { method } = options;
  const { job, guarded, origin } = await jobOf(solution, options);
  const { read, inputPaths } = columnsOf(options, origin);
  const selection = chooseParameters(
    job.run.simulation,
    read(job.run.simulation),
    defaultsOf(job, origin),
    origin.warn,
  );
  const open: OpenSensitivities = async ({ withHashes = false } = {}) => {
    void guarded.idle;
    const { header, rows } = differentiate(job, selection, { method, withHashes });
    return { header, rows: guarded.during(rows) };
  };
  return sensitivitiesOf((await open()).header, open, { ...origin, inputPaths });
}

function defaultsOf(job: AdjointJob, origin: Origin): StageDefaults {
  const defaults = handedOn(job);
  return defaults.echo ? defaults : withStyle(defaults, defaults.like, origin);
}
