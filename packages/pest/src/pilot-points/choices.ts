import type { Parameter } from "@adj/adjoint";
import { InputError, type Warn } from "@adj/base";
import { attempt, describeCell, readInput, selectParameters, type Simulation } from "@adj/simulation";
import { readFactors, type Factors } from "./factors.js";
import type { PointFile } from "./points.js";
import { pullBackToPoints, type PilotPointUse } from "./pull-back.js";

/** Sets of pilot points, as the --pilot flags give them: each list has an item for each set. */
export interface PilotPointChoices {
  /** Files of `name x y zone value`. */
  points?: string[];
  /** What each set fills, such as `hk:1`. */
  arrays?: string[];
  /** Files of kriging factors. One may serve all sets. */
  factors?: string[];
  prefixes?: string[];
  /** Every field multiplies its array, instead of being it. */
  multiplier?: boolean;
  /** For factors that do not say whether the logarithms are kriged. */
  transform?: "log" | "none";
}

function parseArray(text: string, layerCount: number): { name: string; layers?: number[] } {
  const [, name, list] = /^([^:]+)(?::(\d+(?:-\d+)?(?:,\d+(?:-\d+)?)*))?$/.exec(text) ?? [];
  if (!name) throw new InputError(`--pilot-array is "${text}", but should be like hk, hk:1, hk:1-3 or hk:1,4`);
  const layers = list?.split(",").flatMap((range) => {
    const [first, last = first] = range.split("-").map(Number);
    if (first < 1 || last < first || last > layerCount) {
      throw new InputError(`--pilot-array ${text} names layer ${range}, but the model has layers 1 to ${layerCount}`);
    }
    return Array.from({ length: last - first + 1 }, (_, index) => first - 1 + index);
  });
  return { name, layers };
}

export function checkCounts(choices: PilotPointChoices): void {
  const sets = choices.points?.length ?? 0;
  const lists: [flag: string, given: number, allowed: number[]][] = [
    ["pilot-array", choices.arrays?.length ?? 0, [sets]],
    ["factors", choices.factors?.length ?? 0, [sets, Math.min(sets, 1)]],
    ["pilot-prefix", choices.prefixes?.length ?? 0, [sets, 0]],
  ];
  for (const [flag, given, allowed] of lists) {
    if (allowed.includes(given)) continue;
    throw new InputError(
      sets
        ? `give --${flag} once for each --pilot-points: there are ${given} for ${sets}`
        : `--${flag} needs --pilot-points`,
    );
  }
  if (!sets && choices.multiplier) throw new InputError("--pilot-multiplier needs --pilot-points");
  if (!sets && choices.transform) throw new InputError("--pilot-transform needs --pilot-points");
}

/** Some points, tied to the array that they fill. */
export interface PilotSet {
  base: Parameter;
  use: PilotPointUse;
  factors: Factors;
}

/** @param set Its place in the lists of the choices. */
export function tiePoints(
  points: PointFile,
  choices: PilotPointChoices,
  set: number,
  simulation: Simulation,
  warn?: Warn,
): PilotSet {
  const { grid, job } = simulation;
  const { name, layers } = parseArray(choices.arrays![set], grid.layers);
  const { parameter: base, logarithmic } = selectParameters(simulation, [name]).lumped[0];
  // Selected by name, only YHK and YVK are logarithmic. With LN 1 in the ADJ file, their arrays hold logarithms.
  const listed = job.parameters?.find((other) => other.name.toUpperCase() === name.toUpperCase());
  const holds = logarithmic && listed?.logarithmic ? "logarithms" : "values";
  if (choices.multiplier && holds === "logarithms")
    throw new InputError(`the array of ${name} holds logarithms, which --pilot-multiplier does not support`);
  const use: PilotPointUse = {
    role: choices.multiplier ? "factor" : holds,
    layers,
    describeCell: (cell) => describeCell(grid, cell),
  };
  const path = choices.factors![set] ?? choices.factors![0];
  const factors = readFactors(path, readInput(path), points, grid);
  return { base, use, factors: withTransform({ base, use, factors }, choices, warn) };
}

/** Where only a script says what is kriged, the array shows it, unless the field is a multiplier. */
function withTransform({ base, use, factors }: PilotSet, { transform }: PilotPointChoices, warn?: Warn): Factors {
  if (factors.isTransformKnown) return factors;
  const stencils = factors.stencils.map((stencil) => stencil && { ...stencil, logarithmic: true });
  const ofLogarithms = { ...factors, stencils };
  const values = factors.points.points.map(({ value }) => value);
  if (transform) return transform === "log" ? ofLogarithms : factors;
  if (values.some((value) => value <= 0)) return factors;
  const fits = (tried: Factors): boolean =>
    !!attempt(
      () => pullBackToPoints(base, tried, use),
      () => {},
    );
  const [logarithmsFit, valuesFit] = [ofLogarithms, factors].map(fits);
  if (logarithmsFit && valuesFit && values.some((value) => value !== values[0]))
    warn?.(`${factors.path} is taken to krige logarithms. To say so or otherwise, give --pilot-transform log or none`);
  return valuesFit && !logarithmsFit ? factors : ofLogarithms;
}
