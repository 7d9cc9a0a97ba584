import type { ParameterSelection } from "@adj/adjoint";
import { InputError, suggestion, type Warn } from "@adj/base";
import { readOutput, readSetUp, type ReadObservation, type SetUp, type SetUpOptions } from "@adj/pest";
import type { ModelOutput, ObservationSpec } from "@adj/simulation";
import { chooseJob, type AdjointJob, type RowChoices } from "./adjoint-job.js";
import { ForwardRun } from "./forward-run.js";
import { solveForward } from "./forward.js";
import { readSimulation } from "./load.js";
import { observe } from "./observe.js";
import type { Resources } from "./resources.js";

export type PestRows = Pick<RowChoices, "only" | "gradient" | "shard">;

/** Reads a PEST set-up, and traces its parameters to the inputs of its model. */
export const loadSetUp = (path: string, options: SetUpOptions): Promise<SetUp> =>
  readSetUp(path, readSimulation, options);

/** Each takes several forward runs. */
const MOST_VERIFIED = 20;

/** Those that are named or, by default, a few that are spread evenly over the control file. */
export function parametersToVerify({ selection }: SetUp, names: string[] | undefined, warn: Warn): ParameterSelection {
  const byName = new Map(selection.lumped.map((one) => [one.parameter.name.toLowerCase(), one]));
  const named = names?.map((name) => {
    const found = byName.get(name.trim().toLowerCase());
    if (found) return found;
    throw new InputError(
      `${name} is not a parameter of the control file, or is fixed.${suggestion(name, byName.keys())}`,
    );
  });
  const all = selection.lumped;
  if (named || all.length <= MOST_VERIFIED) return { ...selection, lumped: named ?? all };
  warn(`only ${MOST_VERIFIED} of the ${all.length} parameters are tested: name others with --wrt`);
  const spread = (_: unknown, n: number): number => Math.round((n * (all.length - 1)) / (MOST_VERIFIED - 1));
  return { ...selection, lumped: Array.from({ length: MOST_VERIFIED }, spread).map((index) => all[index]) };
}

/** An empty run of a set-up's model. The model's own observations and ADJ file say nothing about its job. */
export function runOfSetUp({ loaded }: SetUp, resources: Resources, simulation = loaded.simulation): ForwardRun {
  return new ForwardRun({ ...simulation, observations: [], job: { gradient: false, byLocation: false } }, resources);
}

/** Solves the flow, follows the instructions over its output, and gives the control file's observations as a job. */
export async function solveSetUp(setUp: SetUp, run: ForwardRun, rows: PestRows = {}): Promise<AdjointJob> {
  const { control, observations: plan, selection } = setUp;
  run.expectSweeps(rows.gradient ? 1 : control.observations.length / (rows.shard?.count ?? 1), selection);
  const texts = new Map(plan.outputs.map(({ file }) => [file.path, [] as Uint8Array[]]));
  await solveForward(run, { modflow: texts.size ? keptOutput(setUp, run, texts) : undefined });

  const read = plan.outputs
    .flatMap(({ instructions, file }) =>
      readOutput(instructions, file, Buffer.concat(texts.get(file.path)!).toString(), (text) => run.warn(text)),
    )
    .filter(({ spec }) => !plan.defined.has(spec.name.toLowerCase()));
  checkMeanings(run, read);
  const specs = new Map([
    ...read.map(({ spec }): [string, ObservationSpec] => [spec.name.toLowerCase(), spec]),
    ...plan.defined,
  ]);
  const observations = control.observations.map(({ name, value, weight }) => ({
    ...specs.get(name.toLowerCase())!,
    name,
    observed: value,
    weight: weight * weight,
  }));
  return chooseJob(run, { ...rows, observations });
}

/** The model's output, of which the files in `texts` are kept in memory and the rest is dropped. */
function keptOutput({ loaded }: SetUp, run: ForwardRun, texts: Map<string, Uint8Array[]>): ModelOutput {
  const output = loaded.openOutput((path, bytes) => texts.get(path)?.push(bytes));
  return {
    paths: [],
    step: (...solved) => output.step(...solved),
    observations: () => output.observations(simulated(run, loaded.simulation.observations)),
    note() {},
    finish() {},
  };
}

const simulated = (run: ForwardRun, specs: ObservationSpec[]): number[] =>
  observe(run, specs).map(({ summary }) => summary.simulated!);

/** What a number is taken to mean must have the value that the file shows. */
function checkMeanings(run: ForwardRun, read: ReadObservation[]): void {
  const values = simulated(
    run,
    read.map(({ spec }) => spec),
  );
  const largest = values.reduce((most, value) => (Math.abs(value) < 1e29 ? Math.max(most, Math.abs(value)) : most), 0);
  read.forEach(({ spec, shown, rounding, place }, n) => {
    if (Math.abs(values[n] - shown) <= rounding + 1e-7 * Math.abs(shown) + 1e-10 * largest) return;
    const fault = `${spec.name} reads ${shown}, which cannot be traced: the nearest simulated value is ${values[n]}. Define it in --obs`;
    throw new InputError(fault, place);
  });
}
