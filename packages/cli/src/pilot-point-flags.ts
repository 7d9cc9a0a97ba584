import type { PilotPointChoices } from "@adj/pest";
import { Flags, type Interfaces } from "@oclif/core";

const REPEATABLE = { multiple: true, multipleNonGreedy: true, helpGroup: "PILOT POINT" } as const;

export const pilotPointFlags = {
  "pilot-points": Flags.string({
    ...REPEATABLE,
    helpValue: "FILE",
    description:
      "Pilot points (name, x, y, zone, value) or their template, each of which becomes a parameter. Repeat it for more arrays.",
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
    description: "Kriging factors from PPK2FAC, pyEMU or PLPROC: one file for all --pilot-points, or one for each.",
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
  "pilot-transform": Flags.option({
    helpGroup: REPEATABLE.helpGroup,
    options: ["log", "none"] as const,
    description: "What PLPROC's or pypestutils' factors interpolate, which their files do not say.",
  })(),
};

export function pilotPointChoices(flags: Partial<Interfaces.InferredFlags<typeof pilotPointFlags>>): PilotPointChoices {
  return {
    points: flags["pilot-points"],
    arrays: flags["pilot-array"],
    factors: flags.factors,
    prefixes: flags["pilot-prefix"],
    multiplier: flags["pilot-multiplier"],
    transform: flags["pilot-transform"],
  };
}
