import { InputError } from "@adj/base";
import type { StageDefaults } from "@adj/formats";
import { readObservationTable, warnOfRepeatedNames, type Simulation } from "@adj/simulation";
import { Flags, type Interfaces } from "@oclif/core";
import { readColumnChoices, type ColumnChoices, type ReadingContext, type RowChoices, type Shard } from "@adj/stages";
import { pilotPointChoices, pilotPointFlags } from "./pilot-point-flags.js";

const MANY_OBSERVATIONS = 50_000;

const UNITS: Record<string, number> = { K: 2 ** 10, M: 2 ** 20, G: 2 ** 30, T: 2 ** 40 };

const sizeFlag = Flags.custom<number>({
  async parse(text) {
    const match = /^(\d+\.?\d*|\.\d+)\s*(?:([KMGT])I?B?)?$/.exec(text.trim().toUpperCase());
    if (!match) throw new InputError(`expected a size such as 800M or 2G, but got ${text}`);
    return Number(match[1]) * UNITS[match[2] ?? "M"];
  },
});

const shardFlag = Flags.custom<Shard>({
  async parse(text) {
    const [index, count] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
    if (!(index >= 1 && index <= count)) throw new InputError(`expected I/N with I from 1 to N, but got ${text}`);
    return { index, count };
  },
});

/** Repeatable, and split at commas. */
export const listOptions = { multiple: true, multipleNonGreedy: true, delimiter: ",", helpValue: "A,B" } as const;

export const resourceFlags = {
  threads: Flags.integer({
    helpGroup: "RESOURCE",
    helpValue: "N",
    min: 1,
    max: 256,
    env: "ADJ_THREADS",
    description: "Threads to use; every core by default. Results do not depend on it.",
  }),
  memory: sizeFlag({
    helpGroup: "RESOURCE",
    helpValue: "SIZE",
    env: "ADJ_MEMORY",
    description: "Memory to stay within, such as 800M or 4G. Less means more batches and more use of TMPDIR.",
  }),
  solver: Flags.option({
    helpGroup: "RESOURCE",
    options: ["auto", "direct", "multigrid"] as const,
    env: "ADJ_SOLVER",
    description: "The linear solver; chosen by size when not given.",
  })(),
};

export const velsensFlags = {
  locations: Flags.string({
    helpGroup: "VELSENS",
    helpValue: "FILE",
    description: "Places and times of the transport measurements (CFNAME).",
  }),
  velsens: Flags.string({
    helpGroup: "VELSENS",
    helpValue: "FILE",
    description: "Their sensitivities to the flow through each face (VSNAM).",
  }),
  "per-area": Flags.boolean({
    allowNo: true,
    helpGroup: "VELSENS",
    description: "Those sensitivities are to Darcy flux instead of flow.",
  }),
};

export const backwardFlags = {
  obs: Flags.string({
    helpGroup: "BACKWARD",
    helpValue: "FILE.csv",
    description:
      "Add observations: name,layer,row,column,time, and optionally observed, weight and type. `all`: every OBS6 observation.",
  }),
  only: Flags.string({
    ...listOptions,
    helpGroup: "BACKWARD",
    description: "Only these observations: names, numbers from 1, or ranges such as 10-20.",
  }),
  gradient: Flags.boolean({
    helpGroup: "BACKWARD",
    allowNo: true,
    description: "The gradient of half the weighted sum of squared misfits, in place of the Jacobian.",
  }),
  shard: shardFlag({
    helpGroup: "BACKWARD",
    helpValue: "I/N",
    description: "Only the I-th of N parts of the observations. adj-convert merges the parts.",
  }),
};

export const assembleFlags = {
  wrt: Flags.string({
    ...listOptions,
    helpGroup: "ASSEMBLE",
    description:
      "Differentiate to these parameters, or inputs such as hk, recharge, wel-q or riv-cond. hk:1, recharge:period=2 and hk:zones=FILE take parts of one.",
  }),
  "lumped-only": Flags.boolean({
    allowNo: true,
    helpGroup: "ASSEMBLE",
    description: "Leave out the cell-by-cell sensitivities.",
  }),
  ...pilotPointFlags,
};

export const laterStageFlags = { ...velsensFlags, ...backwardFlags, ...assembleFlags };

/** oclif types a boolean flag as always there, but one that was not given is undefined and leaves a default in force. */
type Given<Definitions> = Partial<Interfaces.InferredFlags<Definitions>>;

export async function rowChoices(
  { obs, only, gradient, shard }: Given<typeof backwardFlags>,
  simulation: Simulation,
  { warn, protect }: ReadingContext,
): Promise<RowChoices> {
  if (obs === undefined) return { only, gradient, shard };
  protect([obs]);
  const observations = await readObservationTable(obs, simulation, warn);
  // V8 would let garbage grow to several times what so many observations take.
  if ((observations?.length ?? 0) > MANY_OBSERVATIONS)
    (await import("node:v8")).setFlagsFromString("--heap-growing-percent=15");
  warnOfRepeatedNames([...simulation.observations, ...observations], warn);
  return { observations, only, gradient, shard };
}

export function columnChoices(
  flags: Given<typeof assembleFlags>,
  simulation: Simulation,
  context: ReadingContext,
): ColumnChoices {
  const request = { wrt: flags.wrt, lumpedOnly: flags["lumped-only"], pilotPoints: pilotPointChoices(flags) };
  return readColumnChoices(request, simulation, context);
}

export async function stageDefaults(
  flags: Given<typeof laterStageFlags & typeof resourceFlags>,
  simulation: Simulation,
  context: ReadingContext,
): Promise<StageDefaults> {
  const { solver, locations, velsens, "per-area": perArea } = flags;
  const rows = await rowChoices(flags, simulation, context);
  return { solver, locations, velsens, perArea, ...rows, ...columnChoices(flags, simulation, context) };
}
