import { pullBackToPoints, type PilotPointUse, type SelectedParameter } from "@adj/adjoint";
import { InputError } from "@adj/base";
import { readPilotPoints } from "@adj/formats";
import { describeCell, selectParameters, type Simulation } from "@adj/simulation";
import { Flags, type Interfaces } from "@oclif/core";

const REPEATABLE = { multiple: true, multipleNonGreedy: true, helpGroup: "PILOT POINT" } as const;

export const pilotPointFlags = {
  "pilot-points": Flags.string({
    ...REPEATABLE,
    helpValue: "FILE",
    description:
      "Pilot points (name, x, y, zone, value), each of which becomes a parameter. Repeat it for more arrays.",
  }),
  "pilot-array": Flags.string({
    ...REPEATABLE,
    helpValue: "NAME[:LAYERS]",
    description:
      "For each --pilot-points, what they fill: an input or a parameter's multiplier array, such as hk:1 or HK_A:2-3.",
  }),
  factors: Flags.string({
    ...REPEATABLE,
    helpValue: "FILE",
    description: "Kriging factors from PPK2FAC or pyEMU: one file for all --pilot-points, or one for each.",
  }),
  "pilot-prefix": Flags.string({
    ...REPEATABLE,
    helpValue: "TEXT",
    description: "For each --pilot-points, text to put before the points' names.",
  }),
  "pilot-multiplier": Flags.boolean({
    helpGroup: REPEATABLE.helpGroup,
    description: "The interpolated field multiplies the array, instead of being it.",
  }),
};

export type PilotPointFlags = Partial<Interfaces.InferredFlags<typeof pilotPointFlags>>;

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

function checkCounts(flags: PilotPointFlags): void {
  const sets = flags["pilot-points"]?.length ?? 0;
  const allowed = { "pilot-array": [sets], factors: [sets, Math.min(sets, 1)], "pilot-prefix": [sets, 0] };
  for (const flag of ["pilot-array", "factors", "pilot-prefix"] as const) {
    const given = flags[flag]?.length ?? 0;
    if (allowed[flag].includes(given)) continue;
    throw new InputError(
      sets
        ? `give --${flag} once for each --pilot-points: there are ${given} for ${sets}`
        : `--${flag} needs --pilot-points`,
    );
  }
  if (!sets && flags["pilot-multiplier"]) throw new InputError("--pilot-multiplier needs --pilot-points");
}

/** A lumped parameter for each pilot point; none without the flags. */
export function pilotPointParameters(
  flags: PilotPointFlags,
  simulation: Simulation,
): { parameters: SelectedParameter[]; inputPaths: string[] } {
  checkCounts(flags);
  const {
    "pilot-points": pointPaths = [],
    "pilot-array": arrays = [],
    factors = [],
    "pilot-prefix": prefixes = [],
  } = flags;
  const { grid, job } = simulation;
  const taken = new Set(simulation.parameters.map(({ name }) => name.toUpperCase()));

  const parameters = pointPaths.flatMap((path, set) => {
    const { name, layers } = parseArray(arrays[set], grid.layers);
    const base = selectParameters(simulation, [name]).lumped[0];
    // Selected by name, only YHK and YVK are logarithmic. With LN 1 in the ADJ file, their arrays hold logarithms.
    const listed = job.parameters?.find((other) => other.name.toUpperCase() === name.toUpperCase());
    const holds: PilotPointUse["role"] = base.logarithmic && listed?.logarithmic ? "logarithms" : "values";
    const use: PilotPointUse = {
      role: flags["pilot-multiplier"] ? "factor" : holds,
      layers,
      describeCell: (cell) => describeCell(grid, cell),
    };
    if (use.role === "factor" && holds === "logarithms") {
      throw new InputError(`the array of ${name} holds logarithms, which --pilot-multiplier does not support`);
    }
    const points = readPilotPoints(factors[set] ?? factors[0], path, grid);
    return pullBackToPoints(base.parameter, points, use).map((point): SelectedParameter => {
      const prefixed = (prefixes[set] ?? "") + point.name;
      if (taken.has(prefixed.toUpperCase())) {
        throw new InputError(`another parameter is called ${prefixed}: give a --pilot-prefix for each file`, {
          file: path,
        });
      }
      taken.add(prefixed.toUpperCase());
      return { parameter: { ...point, name: prefixed }, logarithmic: false };
    });
  });
  return { parameters, inputPaths: [...pointPaths, ...factors] };
}
