import { dirname, resolve } from "node:path";
import type { ParameterSelection } from "@adj/adjoint";
import { describePlace, InputError, listNames, type Warn } from "@adj/base";
import {
  withOverlay,
  type LoadedSimulation,
  type ModelOutput,
  type Overlay,
  type ObservationSpec,
  type Simulation,
} from "@adj/simulation";
import { readPestControl, type PestControl } from "./control/control.js";
import { fillTemplates } from "./files/templates.js";
import type { WrittenFile, WrittenFiles } from "./files/written-files.js";
import { findModel } from "./find-model.js";
import { Gaps } from "./gaps.js";
import { applyMultipliers } from "./multipliers/apply.js";
import { planObservations, type ObservationPlan } from "./observations/plan.js";
import type { PilotPointChoices } from "./pilot-points/choices.js";
import { readSetUpPoints, tieSetUpPoints } from "./pilot-points/of-set-up.js";
import { PartsBuilder } from "./tracing/parts.js";
import { overlayOf, Readings } from "./tracing/readings.js";
import { traceFields } from "./tracing/trace.js";

export interface SetUpOptions {
  /** The name file. By default it is found. */
  model?: string;
  /** Observations that are not taken from the instruction files, but defined by name. */
  defineObservations?(simulation: Simulation): Promise<ObservationSpec[]>;
  pilotPoints?: PilotPointChoices;
  allowMissing?: boolean;
  warn: Warn;
}

export type ReadModel = (path: string, warn: Warn) => LoadedSimulation;

/** A PEST set-up at PARVAL1, in the model's own terms. */
export interface SetUp {
  /** Without what could not be traced. */
  control: PestControl;
  missing: { parameters: string[]; observations: string[] };
  modelPath: string;
  loaded: LoadedSimulation;
  /** Each parameter that is not fixed, by the value that the model is given. */
  selection: ParameterSelection;
  observations: ObservationPlan;
  /** Every file of the set-up, which no output may replace. */
  inputPaths: string[];
}

const quiet: Warn = () => {};

/** Reads a control file and all that it names. It writes nothing, and runs none of the set-up's commands. */
export async function readSetUp(path: string, readModel: ReadModel, options: SetUpOptions): Promise<SetUp> {
  const { warn, pilotPoints = {} } = options;
  const whole = await readPestControl(path);
  const unlogged = whole.parameters.find(({ transform, value }) => transform === "log" && value <= 0);
  if (unlogged)
    throw new InputError(`${unlogged.name} is log-transformed, but its value is ${unlogged.value}`, unlogged.place);
  const modelInterface = whole.modelInterface();
  const { files, values } = fillTemplates(whole, modelInterface.templates);
  applyMultipliers(dirname(path), files);
  const points = readSetUpPoints(pilotPoints, files);

  const overlay = overlayOf(files);
  const inputsOf = (model: string): string[] => readModel(model, quiet).inputPaths;
  const modelPath = options.model ?? withOverlay(overlay, () => findModel(whole, modelInterface, files, inputsOf));
  const { loaded, taken } = readFilled(files, () => readModel(modelPath, warn));
  const gaps = new Gaps(whole, options.allowMissing ?? false);
  refuseUnread(files, taken, gaps);
  const sources = {
    specs: (await options.defineObservations?.(loaded.simulation)) ?? [],
    traced: loaded.tracedFiles(),
  };
  const observations = planObservations(whole, modelInterface.instructions, sources, gaps, warn);
  gaps.check();

  const parts = new PartsBuilder();
  const readings = new Readings(() => readModel(modelPath, quiet), overlay, taken);
  traceFields(loaded.simulation, readings, parts, {
    refuse: ({ parameters }, reason) => parameters.forEach((index) => gaps.parameter(index, reason)),
    check: () => gaps.check(),
  });
  const simulation = tieSetUpPoints(points, pilotPoints, loaded.simulation, parts, warn);
  const { control, missing } = gaps.leftOut(warn);
  const pairs = [...modelInterface.templates, ...modelInterface.instructions];
  return {
    control,
    missing,
    modelPath,
    loaded: { ...loaded, simulation, openOutput: (write) => outputOver(overlay, () => loaded.openOutput(write)) },
    selection: selectionOf(control, values, parts, warn),
    observations,
    inputPaths: [
      ...whole.inputPaths,
      ...files.inputPaths,
      ...files.byPath.keys(),
      ...loaded.inputPaths,
      ...pairs.flatMap(({ pestFile, modelFile }) => [pestFile, modelFile]),
    ],
  };
}

/** Reads the model with the set-up's files in place, and notes which of those it takes. */
function readFilled(
  files: WrittenFiles,
  read: () => LoadedSimulation,
): { loaded: LoadedSimulation; taken: Set<WrittenFile> } {
  const taken = new Set<WrittenFile>();
  try {
    return {
      loaded: withOverlay(
        overlayOf(files, (file) => taken.add(file)),
        read,
      ),
      taken,
    };
  } catch (error) {
    const written = error instanceof InputError && error.place && files.byPath.get(resolve(error.place.file));
    if (!written) throw error;
    throw new InputError(`${error.reason} (in the text that ${describePlace(written.source)} makes)`, error.place);
  }
}

/** Output may read the input again, for values that are in no table. */
function outputOver(overlay: Overlay, open: () => ModelOutput): ModelOutput {
  const output = withOverlay(overlay, open);
  return {
    paths: output.paths,
    step: (...solved) => withOverlay(overlay, () => output.step(...solved)),
    observations: (simulated) => output.observations(simulated),
    note: (text) => output.note(text),
    finish: () => output.finish(),
  };
}

/** Only a script can read a file that neither the model nor a known step does. */
function refuseUnread(files: WrittenFiles, taken: Set<WrittenFile>, gaps: Gaps): void {
  for (const file of files.byPath.values()) {
    if (taken.has(file) || files.used.has(file)) continue;
    const isOfPoints = file.pieces.slice(0, -1).every((piece) => piece.split("\n").at(-1)!.match(/\S+/g)?.length === 4);
    const advice = isOfPoints ? " (if it holds pilot points, give --pilot-points, --factors and --pilot-array)" : "";
    const reason = `are written to ${file.path}, which the model does not read${advice}`;
    for (const { parameters } of file.fields) for (const index of parameters) gaps.parameter(index, reason);
  }
}

function selectionOf(control: PestControl, values: number[], builder: PartsBuilder, warn: Warn): ParameterSelection {
  const parts = builder.finish(values.length);
  const lumped = control.parameters.flatMap(({ name, transform }, index) => {
    const parameter = { name, type: "PEST", value: values[index], parts: parts[index] };
    return transform === "fixed" ? [] : [{ parameter, logarithmic: false }];
  });
  const idle = lumped.filter(({ parameter }) => !parameter.parts.length).map(({ parameter }) => parameter.name);
  if (idle.length)
    warn(
      `these parameters change no number that the flow depends on, so their derivatives are 0: ${listNames(idle, 5)}`,
    );
  return { lumped, distributed: [] };
}
