import { Shelf, type Warn } from "@adj/base";
import { type Model, timeSteps } from "@adj/flow";
import {
  attempt,
  type CheckedSimulation,
  type LoadedSimulation,
  type OnProblem,
  type Simulation,
} from "@adj/simulation";
import { dirname, resolve } from "node:path";
import { readAquifer } from "./aquifer/index.js";
import { InputFiles } from "./blocks/input-files.js";
import { CatalogueBuilder } from "./observations/catalogue-builder.js";
import { OutputControl } from "./output/control.js";
import type { OutputPlan } from "./output/plan.js";
import { SimulationOutput } from "./output/simulation-output.js";
import { tracedFiles } from "./output/traced-files.js";
import type { SimulationContext } from "./package/context.js";
import { readSolverSettings } from "./simulation/ims.js";
import { readPackages } from "./simulation/read-packages.js";
import { Schedule } from "./simulation/schedule.js";
import { findSimulationFile } from "./simulation/find.js";
import { readSimulationFile } from "./simulation/simulation-file.js";
import { readTiming, type Timing } from "./simulation/tdis.js";

/** Reads the flow models of a simulation, from its name file or the folder that holds mfsim.nam. */
export function readSimulation(path: string, warn: Warn, shelf = new Shelf()): LoadedSimulation {
  return load(path, warn, shelf, (error) => {
    throw error;
  });
}

/** Reads as far as it can, and lists every problem on the way. `simulation` lacks the parts that had one. */
export function checkSimulation(path: string, shelf = new Shelf()): CheckedSimulation {
  const [problems, warnings] = [new Set<string>(), new Set<string>()];
  const onProblem: OnProblem = ({ message }) => problems.add(message);
  const loaded = attempt(() => load(path, (message) => warnings.add(message), shelf, onProblem), onProblem);
  return { problems: [...problems], warnings: [...warnings], ...(loaded && { simulation: loaded.simulation }) };
}

function load(given: string, warn: Warn, shelf: Shelf, onProblem: OnProblem): LoadedSimulation {
  const path = findSimulationFile(given);
  const folder = new InputFiles(dirname(path), warn);
  const names = readSimulationFile(path, folder, warn, onProblem);
  const solver = attempt(() => readSolverSettings(names.solvers, folder), onProblem) ?? {};
  const timing = readTiming(names.timing, folder, onProblem);
  const files = folder.withPeriods(timing.periods.length);
  const models = names.models.map((entry) => {
    const read = (name = entry.packages.find(({ type }) => type === "OC")): OutputControl =>
      new OutputControl(name, files, timing.periods);
    return { entry, control: attempt(read, onProblem) ?? new OutputControl(undefined, files, timing.periods) };
  });

  const early = {
    files,
    warn,
    periodCount: timing.periods.length,
    timeUnit: timing.unit,
    steps: timeSteps(periodsOf(timing)),
  };
  const aquifer = readAquifer(names.models, names.exchanges, early);
  const periods = periodsOf(timing, aquifer.steady);
  const context: SimulationContext = { ...early, steps: timeSteps(periods) };
  const model: Model = { ...aquifer.model, tables: [], periods, solver, fadesOnRequest: true };
  const job = { gradient: false, byLocation: false };
  const simulation: Simulation = {
    flowPackage: "NPF",
    grid: aquifer.grid,
    model,
    parameters: [],
    ...(timing.start && { calendar: { start: timing.start, timeUnit: timing.unit } }),
    observations: [],
    job,
  };

  const packages = readPackages(names.models, aquifer, model, context, onProblem);
  const schedule = new Schedule(simulation, aquifer.packages, packages, shelf, onProblem);
  const builder = new CatalogueBuilder(files, onProblem);
  packages.forEach((read, index) => builder.add(read, schedule.tableIndices[index]));
  for (const step of context.steps) for (const read of schedule.add(step)) builder.update(read, step);
  simulation.catalogue = builder.catalogue;

  const plan: OutputPlan = {
    simulation,
    aquifer,
    models,
    packages: packages.map((read, index) => ({ ...read, tables: schedule.tableIndices[index] })),
    observationPaths: builder.paths,
    timeUnit: timing.unit,
  };
  return {
    simulation,
    inputPaths: [...files.paths].map((input) => resolve(input)),
    openOutput: (write) => new SimulationOutput(plan, write),
    tracedFiles: () => tracedFiles(plan),
  };
}

function periodsOf({ periods, file }: Timing, steady?: boolean[]): Model["periods"] {
  return periods.map((period, index) => {
    if (period.length === 0 && steady?.[index] === false) {
      throw file.error(`stress period ${index + 1} is transient, so its PERLEN cannot be 0`);
    }
    return { ...period, steady: steady?.[index] ?? true, tables: [] };
  });
}
