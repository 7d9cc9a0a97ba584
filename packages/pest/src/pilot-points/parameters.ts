import type { SelectedParameter } from "@adj/adjoint";
import { InputError, type Warn } from "@adj/base";
import type { Simulation } from "@adj/simulation";
import { WrittenFiles } from "../files/written-files.js";
import { checkCounts, tiePoints, type PilotPointChoices } from "./choices.js";
import { fileOfTemplate, isTemplate, parametersOfPoints } from "./names.js";
import { readPoints } from "./points.js";
import { pullBackToPoints } from "./pull-back.js";

/** A lumped parameter for each pilot point. A template in place of a file of points gives them its parameters' names. */
export function pilotPointParameters(
  choices: PilotPointChoices,
  simulation: Simulation,
  warn?: Warn,
): { parameters: SelectedParameter[]; inputPaths: string[] } {
  checkCounts(choices);
  const { points: paths = [], factors: factorPaths = [], prefixes = [] } = choices;
  const files = new WrittenFiles();
  const taken = new Set(simulation.parameters.map(({ name }) => name.toUpperCase()));
  const parameters = paths.flatMap((path, set) => {
    const names = isTemplate(path) ? parametersOfPoints(path) : undefined;
    const points = readPoints(files.read(names ? fileOfTemplate(path) : path));
    const { base, factors, use } = tiePoints(points, choices, set, simulation, warn);
    return pullBackToPoints(base, factors, use).map((point): SelectedParameter => {
      const name = (prefixes[set] ?? "") + (names?.get(point.name.toLowerCase()) ?? point.name);
      if (taken.has(name.toUpperCase()))
        throw new InputError(`another parameter is called ${name}: give a --pilot-prefix for each file`, {
          file: path,
        });
      taken.add(name.toUpperCase());
      return { parameter: { ...point, name }, logarithmic: false };
    });
  });
  return { parameters, inputPaths: [...new Set([...paths, ...files.inputPaths, ...factorPaths])] };
}
