import { STYLES } from "@adj/simulation";
import { Flags } from "@oclif/core";

export const styleFlags = {
  like: Flags.option({
    options: STYLES,
    env: "ADJ_LIKE",
    description:
      "2007: the layouts, order of observations and scaling of the 2007 program. Later stages follow it, unless given adj.",
  })(),
};
