import { Flags } from "@oclif/core";

export const outputFolderFlags = {
  "output-dir": Flags.string({
    helpGroup: "FORWARD",
    helpValue: "FOLDER",
    description:
      "Put the listing, heads and other output files that the model names in this folder, and leave MODFLOW's own alone.",
  }),
};
