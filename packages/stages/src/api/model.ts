import { resolve } from "node:path";
import { InputError } from "@adj/base";
import type { InputEcho } from "@adj/simulation";
import { readSimulation } from "../load.js";
import { handOut, type ModelInside } from "./handles.js";
import { readObservations } from "./observations.js";
import type { WarningOptions } from "./option-types.js";
import { check, checkOptions, NUMBER, RECORD, TEXT, TRANSPORT, WARNING, warningsOf } from "./options.js";
import { publicGrid } from "./results.js";
import { withFactor, withValue } from "./set-values.js";
import type { Model } from "./types.js";

/** Reads a MODFLOW model with its observations and its job. */
export async function load(nameFile: string, options: WarningOptions = {}): Promise<Model> {
  check("the name file", nameFile, TEXT);
  checkOptions(options, WARNING);
  const warn = warningsOf(options);
  const { simulation, inputPaths, headMarks, echo, requests } = readSimulation(nameFile, warn);
  return modelOf({ simulation, warn, inputPaths, echo, headMarks, namedTransport: requests?.transport });
}

function modelOf(inside: ModelInside): Model {
  const { simulation, namedTransport } = inside;
  function changed(numbers: Readonly<Record<string, number>>, change: typeof withValue): Model {
    check("the argument", numbers, RECORD);
    let result = simulation;
    for (const [name, number] of Object.entries(numbers)) {
      check(name, number, NUMBER);
      result = change(result, name, number);
    }
    // A factor changes multipliers, so those that were read no longer hold.
    const echo = (): InputEcho => ({ ...inside.echo?.(), parameters: undefined, planes: undefined });
    return modelOf({ ...inside, simulation: result, ...(change === withFactor && { echo }) });
  }

  const model: Model = {
    kind: "model",
    grid: publicGrid(simulation.grid),
    parameters: simulation.parameters.map(({ name, type, value }) => Object.freeze({ name, type, value })),
    withValues: (values) => changed(values, withValue),
    withFactors: (factors) => changed(factors, withFactor),
    async withObservations(table) {
      const added = await readObservations(table, simulation, inside);
      const observations = [...simulation.observations, ...added.specs];
      return modelOf({ ...inside, inputPaths: added.origin.inputPaths, simulation: { ...simulation, observations } });
    },
    withTransport(files = {}) {
      checkOptions(files, TRANSPORT);
      const given = [files.locations ?? namedTransport?.locationsPath, files.velsens ?? namedTransport?.velsensPath];
      if (given.includes(undefined))
        throw new InputError("the model's ADJ file names no transport files: give locations and velsens");
      const [locations, velsens] = given.map((path) => resolve(path!));
      const inputPaths = [...inside.inputPaths, locations, velsens];
      return modelOf({ ...inside, inputPaths, transport: { locations, velsens, perArea: files.perArea } });
    },
  };
  return handOut(model, inside);
}
