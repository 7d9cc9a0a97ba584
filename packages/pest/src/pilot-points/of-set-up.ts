// Pilot points whose file a template writes, and which only a script carries on to an array.
import { resolve } from "node:path";
import { withParameterValue, type Parameter } from "@adj/adjoint";
import { InputError, type Warn } from "@adj/base";
import { attempt, isFile, resolvePath, type Simulation } from "@adj/simulation";
import { WrittenFiles, type WrittenFile } from "../files/written-files.js";
import type { PartsBuilder } from "../tracing/parts.js";
import { checkCounts, tiePoints, type PilotPointChoices } from "./choices.js";
import { readPoints, type PointFile } from "./points.js";
import { pullBackToPoints, refilled } from "./pull-back.js";

/** PEST's fields may have held fewer digits. */
const SAME_VALUE = 1e-6;

/** Reads the points at PARVAL1. Each is named by its file or by its template. */
export function readSetUpPoints(choices: PilotPointChoices, files: WrittenFiles): PointFile[] {
  checkCounts(choices);
  if (choices.prefixes)
    throw new InputError("--pilot-prefix does not apply to a set-up, whose templates name the points");
  files.inputPaths.push(...(choices.factors ?? []));
  return (choices.points ?? []).map((given) => {
    const path = resolve(resolvePath(".", given));
    const isMeant = (file: WrittenFile): boolean => resolve(file.path) === path || resolve(file.source.file) === path;
    const file = [...files.byPath.values()].find(isMeant);
    if (!file) throw new InputError(`no template of the control file writes ${given}, which --pilot-points names`);
    return readPoints(files.read(file.path));
  });
}

/** Adds the points' maps onto the inputs, and returns the simulation with their arrays at PARVAL1. */
export function tieSetUpPoints(
  sets: PointFile[],
  choices: PilotPointChoices,
  simulation: Simulation,
  parts: PartsBuilder,
  warn: Warn,
): Simulation {
  sets.forEach((points, set) => (simulation = atInitialValues(points, choices, set, simulation, parts, warn)));
  sets.forEach((points, set) => {
    const { base, factors, use } = tiePoints(points, choices, set, simulation, warn);
    pullBackToPoints(base, factors, use).forEach((point, index) => {
      for (const { entries, multipliers, ...name } of point.parts) {
        const add = parts.adderTo(name);
        entries.forEach((entry, n) => add(entry, multipliers[n], factors.points.points[index]));
      }
    });
  });
  return simulation;
}

/** The array on disk comes from the points on disk, which PEST may have left at other values. */
function atInitialValues(
  points: PointFile,
  choices: PilotPointChoices,
  set: number,
  simulation: Simulation,
  parts: PartsBuilder,
  warn: Warn,
): Simulation {
  if (!isFile(points.path)) return simulation;
  const after = tiePoints(points, choices, set, simulation);
  if (
    !choices.multiplier &&
    attempt(
      () => pullBackToPoints(after.base, after.factors, after.use),
      () => {},
    )
  )
    return simulation;
  const { base, factors, use } = tiePoints(
    readPoints(new WrittenFiles().read(points.path)),
    choices,
    set,
    simulation,
    warn,
  );
  const wanted = after.factors.points.points;
  const isSame = factors.points.points.every(
    ({ value }, n) => Math.abs(value - wanted[n].value) <= SAME_VALUE * Math.abs(value),
  );
  if (isSame) return simulation;

  pullBackToPoints(base, factors, use);
  const moved = refilled(base, factors, after.factors, use);
  const change = difference(moved, base);
  if (change.parts.some((part) => parts.reaches(part, (n) => part.multipliers[n] !== 0))) {
    const fault = `its points are not at PARVAL1, and other parameters reach ${base.name} too: run the set-up once with NOPTMAX 0`;
    throw new InputError(fault, { file: points.path });
  }
  if (choices.multiplier)
    warn(`${points.path} is not at PARVAL1. Its values are taken to be those that made ${base.name}, and are replaced`);
  return {
    ...simulation,
    model: withParameterValue(simulation.model, change, base.value),
    parameters: simulation.parameters.map((other) => (other === base ? moved : other)),
  };
}

/** A parameter of value 0 that takes the model from one set of multipliers to the other. */
function difference(after: Parameter, before: Parameter): Parameter {
  const parts = after.parts.map((part, index) => {
    const old = before.parts[index].multipliers;
    return { ...part, multipliers: part.multipliers.map((value, n) => value - old[n]) };
  });
  return { ...after, value: 0, parts };
}
