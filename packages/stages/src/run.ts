import type { ParameterSelection } from "@adj/adjoint";
import { InputError } from "@adj/base";
import { formatObservationMap2007, type OutputSet, type StageDefaults } from "@adj/formats";
import { formatObservationMap } from "@adj/modflow2005";
import type { LoadedSimulation, Style } from "@adj/simulation";
import { chooseJob, NO_OBSERVATIONS } from "./adjoint-job.js";
import { chooseParameters } from "./assemble.js";
import { differentiate, type DifferentiateOptions } from "./differentiate.js";
import { ForwardRun } from "./forward-run.js";
import { withStyle } from "./like-2007.js";
import type { Resources } from "./resources.js";
import { ResultFiles } from "./result-files.js";
import { openHeadsSource, type HeadsSource, type RunFiles } from "./run-heads.js";
import { openRequestedTransport } from "./transport.js";

export interface RunOptions {
  choices: StageDefaults;
  like?: Style;
  resources: Resources;
  method?: DifferentiateOptions["method"];
  /** A .sens file to write, beside the files that the model asks for. */
  sensPath?: string;
}

export interface RunOutcome {
  /** Every file that the caller's commit will publish. */
  written: string[];
  /** What the sensitivities say, in a few lines. */
  summary: string[];
  /** Sensitivities were computed, and no file took them. */
  isUnsaved: boolean;
}

/** Does every stage in one process, and writes every file that the model asks for. */
export async function runModel(loaded: LoadedSimulation, options: RunOptions, files: RunFiles): Promise<RunOutcome> {
  const run = new ForwardRun(
    loaded.simulation,
    options.resources,
    firstDefaults(loaded, options.choices, options.like),
  );
  try {
    const isHeadsOnly = loaded.requests?.operation === 3 && options.sensPath === undefined;
    return await (isHeadsOnly ? runForHeads(run, loaded, files) : runForSensitivities(run, loaded, options, files));
  } finally {
    run.close();
  }
}

/** The first stage's flags, with what the model's files add. OPERATION 4 names its observation, unless flags do. */
export function firstDefaults(loaded: LoadedSimulation, choices: StageDefaults, like?: Style): StageDefaults {
  const number = loaded.requests?.observationNumber;
  return withStyle(number && !choices.only ? { ...choices, only: [`#${number}`] } : choices, like, loaded);
}

async function runForHeads(run: ForwardRun, loaded: LoadedSimulation, files: RunFiles): Promise<RunOutcome> {
  const heads = openHeadsSource(loaded, files);
  const map = writeObservationMap(run, loaded, files.outputs);
  await heads.fill(run);
  heads.finish();
  return { written: [...heads.paths, ...map], summary: [], isUnsaved: false };
}

async function runForSensitivities(
  run: ForwardRun,
  loaded: LoadedSimulation,
  options: RunOptions,
  files: RunFiles,
): Promise<RunOutcome> {
  const results = openResults(run, loaded, options, files.outputs);
  const heads = openHeadsSource(loaded, files);
  const opened = openRequestedTransport(
    loaded,
    run.defaults,
    (paths) => files.outputs.protect(paths),
    options.resources.warn,
  );
  [run.transport, run.weightsFile] = [opened?.transport, opened?.weightsFile];
  if (!rowKinds(run).length) throw new InputError(NO_OBSERVATIONS);
  const map = writeObservationMap(run, loaded, files.outputs);

  const summary = await solveAndDeliver(run, heads, results, options, selectionFor(run, loaded, options));
  return { written: [...heads.paths, ...map, ...results.paths], summary, isUnsaved: !results.paths.length };
}

function openResults(
  run: ForwardRun,
  { requests }: LoadedSimulation,
  { sensPath }: RunOptions,
  outputs: OutputSet,
): ResultFiles {
  const results = new ResultFiles(outputs, (message) => run.warn(message));
  if (sensPath !== undefined) results.addSens(sensPath);
  if (requests && requests.operation !== 3) results.addRequested(requests, run.simulation.job, run.defaults);
  return results;
}

/** Cell-by-cell values are left out where no file would take them. */
function selectionFor(run: ForwardRun, { requests }: LoadedSimulation, { sensPath }: RunOptions): ParameterSelection {
  const lumpedOnly = run.defaults.lumpedOnly || (sensPath === undefined && !requests?.distributed);
  return chooseParameters(run.simulation, { ...run.defaults, lumpedOnly }, {}, run.resources.warn);
}

async function solveAndDeliver(
  run: ForwardRun,
  heads: HeadsSource,
  results: ResultFiles,
  { method, sensPath }: RunOptions,
  selection: ParameterSelection,
): Promise<string[]> {
  run.expectSweeps(expectedRows(run), selection);
  await heads.fill(run);
  const options = { method, withHashes: sensPath !== undefined, note: heads.note };
  const summary = await results.deliver(differentiate(chooseJob(run), selection, options));
  heads.finish();
  return summary;
}

function rowKinds({ simulation, defaults, transport }: ForwardRun): { kind: string }[] {
  const measurements = transport?.measurements.map(() => ({ kind: "conc" })) ?? [];
  return [...simulation.observations, ...(defaults.observations ?? []), ...measurements];
}

function expectedRows(run: ForwardRun): number {
  const { gradient = run.simulation.job.gradient, only, shard } = run.defaults;
  return gradient ? 1 : (only ?? rowKinds(run)).length / (shard?.count ?? 1);
}

/** Returns its path, if the model asks for one. */
function writeObservationMap(run: ForwardRun, { requests }: LoadedSimulation, outputs: OutputSet): string[] {
  const path = requests?.observationMapPath;
  if (path === undefined) return [];
  const format = run.defaults.like === "2007" ? formatObservationMap2007 : formatObservationMap;
  outputs.open(path).writeSync(Buffer.from(format(rowKinds(run))));
  return [path];
}
