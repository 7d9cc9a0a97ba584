import { TABLE_NAMES } from "@adj/formats";
import type { GridShape } from "@adj/simulation";
import { Errors, Flags } from "@oclif/core";

export const gridFlag = Flags.custom<GridShape>({
  async parse(text) {
    if (!/^[1-9]\d*(, ?[1-9]\d*){2}$/.test(text)) {
      throw new Errors.CLIError(`expected layers, rows and columns, such as 3,40,20, but found "${text}"`);
    }
    const [layers, rows, columns] = text.split(",").map(Number);
    return { layers, rows, columns };
  },
});

const share = Flags.custom<number>({
  async parse(text) {
    if (text.trim() !== "" && Number(text) >= 0 && Number(text) <= 1) return Number(text);
    throw new Errors.CLIError(`expected a number from 0 to 1, but found "${text}"`);
  },
});

export const sourceFlags = {
  grid: gridFlag({
    helpValue: "L,R,C",
    description: "Layers, rows and columns, for a source that does not store them.",
  }),
  model: Flags.string({
    helpValue: "NAM",
    description: "Take the grid and the parameters' values from this model, where the source lacks them.",
  }),
  "allow-missing": Flags.boolean({ description: "Merge even though shards or observations are missing." }),
};

/** Named as in `TargetOptions`. They have no defaults here, so that one given to the wrong format is noticed. */
export const targetFlags = {
  table: Flags.option({ options: TABLE_NAMES })({
    helpValue: "NAME",
    description: "csv, npy: the table; by default lumped for csv and distributed for npy.",
  }),
  cutoff: share({
    helpValue: "SHARE",
    description:
      "csv, iaform3, iaform4: leave out cells below this share of the largest value for their observation and parameter (DISCUT).",
  }),
  binary: Flags.boolean({ description: "iaform: write binary instead of text." }),
  pvalues: Flags.boolean({ description: "iaform1, iaform3: add each cell's parameter value (PVALUEOUT)." }),
  iadjfm: Flags.integer({ min: 1, max: 21, helpValue: "N", description: "lumped: the print format; by default 2." }),
  scaled: Flags.boolean({ description: "lumped: the change for 1% of each parameter's value (IADJSCL)." }),
  names: Flags.boolean({ allowNo: true, description: "lumped: label rows and columns (IADJPC); on by default." }),
  crs: Flags.string({
    helpValue: "CRS",
    description:
      "fgb, geojson, tif: what the model's coordinates are in, such as EPSG:26916; by default what it names.",
  }),
  cells: Flags.boolean({ description: "jco, jcb, derivatives: a column for each cell, named like hk_l1_r3_c4." }),
  pst: Flags.string({
    helpValue: "FILE",
    description: "jco, jcb, derivatives: take the order and the transforms from this PEST control file.",
  }),
};
