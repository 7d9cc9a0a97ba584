import { emptyMeasure, leastSquares, TargetSet, type Target } from "@adj/adjoint";
import { InputError } from "@adj/base";
import {
  DocumentHasher,
  firstOfKinds,
  inOrderOf2007,
  type AdjointHeader,
  type AdjointRows,
  type StageDefaults,
} from "@adj/formats";
import { overflow } from "./check-finite.js";
import { namedRows, shardOf } from "./choose-rows.js";
import type { ForwardRun } from "./forward-run.js";
import { observe, observeTransport, type Observed } from "./observe.js";
import { weightsFrames } from "./transport.js";

export type RowChoices = Pick<StageDefaults, "observations" | "only" | "gradient" | "shard" | "like">;

export const NO_OBSERVATIONS =
  "there are no observations: the model has none of its own, so give a table of them with --obs FILE.csv";

/** The rows to differentiate, on a solved model. */
export interface AdjointJob {
  run: ForwardRun;
  rows: AdjointRows;
  /** Indexed by row. */
  targets: TargetSet;
  /** What shards of one job have in common. Worked out on demand, as it reads everything. */
  hash(): string;
}

export function chooseJob(run: ForwardRun, choices: RowChoices = {}): AdjointJob {
  const { simulation, defaults } = run;
  const isLike2007 = (choices.like ?? defaults.like) === "2007";
  const listed = [...simulation.observations, ...(choices.observations ?? defaults.observations ?? [])];
  const specs = isLike2007 ? inOrderOf2007(listed) : listed;
  const all = [...observe(run, specs), ...observeTransport(run, specs.length + 1)];
  if ((simulation.job.transport || defaults.velsens) && !run.transport) {
    const advice = "the job has transport measurements, but the stream has not been through adj-velsens";
    if (!all.length) throw new InputError(advice);
    run.warn(`${advice}, so they are left out`);
  }
  if (!all.length) throw new InputError(NO_OBSERVATIONS);

  const [only, shard] = [choices.only ?? defaults.only, choices.shard ?? defaults.shard];
  const isGradient = choices.gradient ?? defaults.gradient ?? simulation.job.gradient;
  const named = only
    ? namedRows(
        all.map(({ summary }) => summary.name),
        only,
      )
    : [...all.keys()];
  const chosen = shard ? shardOf(named, shard) : named;
  const gradient = isGradient
    ? gradientOf(
        run,
        chosen.map((row) => all[row]),
      )
    : undefined;
  if (gradient && !Number.isFinite(gradient.objective)) throw overflow("the weighted sum of squared misfits");
  const targets = gradient ? [gradient.target] : all.map(({ target }) => target);
  return {
    run,
    rows: {
      observations: chosen.map((row) => all[row].summary),
      observationCount: all.length,
      // One part of one is the whole, and passes through no merge that would drop the mark.
      shard: shard?.count === 1 ? undefined : shard,
      gradient: gradient && { objective: gradient.objective },
      firstOfKinds: isLike2007 ? firstOfKinds(all.map(({ summary }) => summary)) : undefined,
      targets: (gradient ? [0] : chosen).map((row) => ({
        row,
        measure: targets[row].measure,
        transport: targets[row].transport,
      })),
    },
    targets: new TargetSet(targets, run.solution, run.faceWeights),
    hash() {
      const hasher = new DocumentHasher();
      const { source, transport } = run.header;
      hasher.update({ source, specs, transport, byLocation: simulation.job.byLocation });
      for (const frame of weightsFrames(simulation, transport?.measurements.keys() ?? [], run.faceWeights))
        hasher.update(frame);
      return hasher.digest();
    },
  };
}

/** The defaults that a job hands on to assembly. */
export function handedOn({ run: { defaults }, rows }: AdjointJob): StageDefaults {
  return { ...defaults, observations: undefined, like: rows.firstOfKinds && "2007" };
}

/** The job of an adjoint file, which holds the targets of its own rows alone. */
export function storedJob(run: ForwardRun, header: AdjointHeader): AdjointJob {
  const targets = new Array<Target>((header.targets.at(-1)?.row ?? -1) + 1).fill({ measure: emptyMeasure() });
  for (const target of header.targets) targets[target.row] = target;
  return { run, rows: header, targets: new TargetSet(targets, run.solution, run.faceWeights), hash: () => header.job };
}

function gradientOf(run: ForwardRun, chosen: Observed[]): ReturnType<typeof leastSquares> {
  const unobserved = chosen.filter(({ summary }) => summary.observed === undefined);
  if (chosen.length && unobserved.length === chosen.length) {
    throw new InputError(
      "a gradient needs observed values, and no observation has one: add an `observed` column to --obs",
    );
  }
  const dry = chosen.filter(({ summary }) => summary.dry);
  for (const [leftOut, why] of [
    [unobserved, "have no observed value"],
    [dry, "are dry"],
  ] as const) {
    if (!leftOut.length) continue;
    run.warn(`the gradient leaves out ${leftOut.length} observations that ${why}, such as ${leftOut[0].summary.name}`);
  }
  return leastSquares(
    chosen.flatMap(({ summary: { observed, simulated, weight = 1, dry }, target: { measure } }) =>
      observed === undefined || dry ? [] : [{ measure, misfit: observed - simulated!, weight }],
    ),
  );
}
