import type { SetUpOptions } from "@adj/pest";
import { readObservationTable } from "@adj/simulation";
import { Flags } from "@oclif/core";
import { pilotPointChoices } from "./pilot-point-flags.js";
import type { ReadingContext } from "@adj/stages";

export const setUpFlags = {
  model: Flags.string({
    helpGroup: "PEST",
    helpValue: "NAM",
    description: "The name file of a control file's model. By default it is found near the set-up's files.",
  }),
  "allow-missing": Flags.boolean({
    helpGroup: "PEST",
    description: "Leave out the parameters and observations of a control file that cannot be traced.",
  }),
};

type Given = { model?: string; obs?: string; "allow-missing"?: boolean } & Parameters<typeof pilotPointChoices>[0];

export function setUpOptions(flags: Given, { warn, protect }: ReadingContext): SetUpOptions {
  const { model, obs } = flags;
  if (obs !== undefined) protect([obs]);
  return {
    model,
    defineObservations: obs === undefined ? undefined : (simulation) => readObservationTable(obs, simulation, warn),
    pilotPoints: pilotPointChoices(flags),
    allowMissing: flags["allow-missing"],
    warn,
  };
}
