import { InputError, type Shelf, type Warn } from "@adj/base";
import { dirname, relative, resolve } from "node:path";
import {
  attempt,
  type OnProblem,
  nameKey,
  takePath,
  ObservationContext,
  type CheckedSimulation,
  type LoadedSimulation,
} from "@adj/simulation";
import { type NameFile, readFlowModel, readNameFile } from "../model-input/index.js";
import { readObservationPackages } from "../observations/packages.js";
import { readOutputControl } from "../output/control.js";
import { ModflowOutput } from "../output/modflow-output.js";
import { emptyPlan, outputPaths, planOutput, type OutputPlan } from "../output/plan.js";
import { tracedFiles } from "../output/traced-files.js";
import { readAdjFile, type AdjFile } from "./adj-file.js";
import { inputEcho } from "./echo.js";
import { jobOf, parameterProblems } from "./job.js";
import { adjointTolerance, requestedInputs, requestedOutputs } from "./requests.js";
import { readSenFile } from "./sen-file.js";

interface LoadedModel extends LoadedSimulation {
  output: OutputPlan;
}

/** Reads a model with its observations, its job and the output that it asks for. */
export function readSimulation(nameFilePath: string, warn: Warn, shelf?: Shelf): LoadedModel {
  return load(nameFilePath, warn, shelf);
}

/** Reads as far as it can, and lists every problem on the way. `simulation` lacks the parts that had one. */
export function checkSimulation(nameFilePath: string, shelf?: Shelf): CheckedSimulation {
  const problems: string[] = [];
  const warnings: string[] = [];
  const onProblem: OnProblem = ({ message }) => problems.push(message);
  const loaded = attempt(() => load(nameFilePath, (message) => warnings.push(message), shelf, onProblem), onProblem);
  return { problems: [...new Set(problems)], warnings, ...(loaded && { simulation: loaded.simulation }) };
}

function stop(error: InputError): never {
  throw error;
}

function load(nameFilePath: string, warn: Warn, shelf?: Shelf, collect?: OnProblem): LoadedModel {
  const onProblem = collect ?? stop;
  const tolerate = <Result>(work: () => Result): Result | undefined => attempt(work, onProblem);
  const nameFile = readNameFile(nameFilePath);

  // These two come first, because they change the values of the model's parameters.
  const adj = tolerate(() => openAdjFile(nameFile, warn));
  const sen = tolerate(() => {
    const reader = nameFile.open("SEN");
    return reader && readSenFile(reader);
  });

  let complete = true;
  const { flow, settings } = readFlowModel(nameFile, {
    warn,
    shelf,
    parameterValues: sen && new Map(sen.map(({ name, value }) => [nameKey(name), value])),
    logMultipliers: new Set(adj?.parameters.filter((one) => one.logarithmic).map(({ name }) => nameKey(name))),
    onProblem:
      collect &&
      ((error) => {
        complete = false;
        collect(error);
      }),
  });
  for (const listed of [sen, adj?.parameters]) {
    for (const problem of parameterProblems(listed ?? [], flow.parameters, complete)) onProblem(problem);
  }

  const job = jobOf(adj, sen);
  const tolerance = adj && tolerate(() => adjointTolerance(adj, nameFile, warn));
  if (tolerance) job.adjointTolerance = tolerance;
  const inputs = adj && tolerate(() => requestedInputs(adj, nameFile));
  const later = [...Object.values(inputs?.transport ?? {}), ...(inputs?.operation === 4 ? [inputs.forwardPath!] : [])];
  for (const path of later) nameFile.inputPaths.add(resolve(path));

  const weighted = job.gradient && adj?.option !== 0;
  const layout = nameFile.entry("OBS") ? "modflow-2000" : weighted ? "weighted" : "plain";
  const context = new ObservationContext(flow, warn, settings.listCells);
  const packages = readObservationPackages(nameFile, settings, context, { layout, onProblem });
  if (job.gradient) refuseOtherObservations(nameFile, onProblem);

  const control = tolerate(() => readOutputControl(nameFile.open("OC"), flow, settings, warn));
  const output = tolerate(() => planOutput(nameFile, settings, control, packages, warn)) ?? emptyPlan(settings);
  const outputs = adj && tolerate(() => requestedOutputs(adj, nameFile, outputPaths(output)));
  const simulation = { ...flow, observations: packages.flatMap(({ specs }) => specs), job };
  return {
    simulation,
    ...(inputs && { requests: { ...inputs, ...outputs } }),
    echo: () => inputEcho(adj, flow.parameters),
    inputPaths: [...nameFile.inputPaths],
    output,
    headMarks: [settings.dryHead, settings.inactiveHead],
    openOutput: (write) => new ModflowOutput(simulation, output, write),
    tracedFiles: () => tracedFiles(simulation, output),
  };
}

function openAdjFile(nameFile: NameFile, warn: Warn): AdjFile | undefined {
  const [reader, listed] = [nameFile.open("ADJ"), nameFile.entry("COBS")];
  if (listed && !reader) warn("COBS is passed over: there is no ADJ file to name the velocity sensitivities.");
  const locations = listed && { written: relative(nameFile.resolve("."), listed.path), at: listed.place };
  return reader && readAdjFile(reader, { takePath: (line) => takePath(line, dirname(nameFile.path)), locations, warn });
}

/** Leaving observations out only takes rows from a Jacobian, but changes every value of a gradient. */
function refuseOtherObservations(nameFile: NameFile, onProblem: OnProblem): void {
  for (const { type, place } of nameFile.entries) {
    if (!["STOB", "ADV2", "COB", "SFOB"].includes(type)) continue;
    onProblem(
      new InputError(`${type} observations are not supported, and the gradient would be wrong without them`, place),
    );
  }
}
