import { Flags } from "@oclif/core";

export const followFlags = {
  follow: Flags.string({
    helpGroup: "FORWARD",
    helpValue: "HEADFILE",
    multiple: true,
    multipleNonGreedy: true,
    description:
      "Take the wet cells and the first guess of each saved step from MODFLOW's own head file. " +
      "For several models, repeat it in their order, or give MODEL=HEADFILE.",
  }),
};

export const forwardFlags = {
  ...followFlags,
  "output-dir": Flags.string({
    helpGroup: "FORWARD",
    helpValue: "FOLDER",
    description:
      "Put the listing, heads and other output files that the model names in this folder, and leave MODFLOW's own alone.",
  }),
};
