import type { InputEcho, Simulation } from "@adj/simulation";
import { readSimulation } from "../load.js";
import { handOut, type Origin } from "./handles.js";
import { readObservations } from "./observations.js";
import type { WarningOptions } from "./option-types.js";
import { check, checkOptions, NUMBER, RECORD, TEXT, WARNING, warningsOf } from "./options.js";
import { publicGrid } from "./results.js";
import { withFactor, withValue } from "./set-values.js";
import type { Model } from "./types.js";

/** Reads a MODFLOW model with its observations and its job. */
export async function load(nameFile: string, options: WarningOptions = {}): Promise<Model> {
  check("the name file", nameFile, TEXT);
  checkOptions(options, WARNING);
  const warn = warningsOf(options);
  const { simulation, inputPaths, headMarks, echo } = readSimulation(nameFile, warn);
  return modelOf(simulation, { warn, inputPaths, echo }, headMarks);
}

function modelOf(simulation: Simulation, origin: Origin, headMarks?: number[]): Model {
  function changed(numbers: Readonly<Record<string, number>>, change: typeof withValue): Model {
    check("the argument", numbers, RECORD);
    let result = simulation;
    for (const [name, number] of Object.entries(numbers)) {
      check(name, number, NUMBER);
      result = change(result, name, number);
    }
    // A factor changes multipliers, so those that were read no longer hold.
    const echo = (): InputEcho => ({ ...origin.echo?.(), parameters: undefined, planes: undefined });
    return modelOf(result, change === withFactor ? { ...origin, echo } : origin, headMarks);
  }

  const model: Model = {
    kind: "model",
    grid: publicGrid(simulation.grid),
    parameters: simulation.parameters.map(({ name, type, value }) => Object.freeze({ name, type, value })),
    withValues: (values) => changed(values, withValue),
    withFactors: (factors) => changed(factors, withFactor),
    async withObservations(table) {
      const added = await readObservations(table, simulation, origin);
      return modelOf(
        { ...simulation, observations: [...simulation.observations, ...added.specs] },
        added.origin,
        headMarks,
      );
    },
  };
  return handOut(model, { ...origin, simulation, headMarks });
}
