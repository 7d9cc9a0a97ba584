import { readLak } from "./lakes/lak.js";
import type { PackageReader } from "./package/context.js";
import { readSfr } from "./streams/sfr.js";
import { readEvt, readRch } from "./stresses/areal-stresses.js";
import { readChd, readDrn, readGhb, readRiv, readWel } from "./stresses/cell-stresses.js";
import { readUzf } from "./unsaturated/uzf.js";
import { readMaw } from "./wells/maw.js";

/** The reader of each boundary package, by its type in a name file without the 6. */
export const PACKAGE_READERS: Record<string, PackageReader> = {
  WEL: readWel,
  DRN: readDrn,
  RIV: readRiv,
  GHB: readGhb,
  RCH: readRch,
  EVT: readEvt,
  CHD: readChd,
  LAK: readLak,
  UZF: readUzf,
  SFR: readSfr,
  MAW: readMaw,
};

/** The order in which packages are read, and stand in budgets. */
export const PACKAGE_ORDER = ["WEL", "DRN", "RIV", "GHB", "RCH", "EVT", "CHD", "MAW", "SFR", "LAK", "UZF", "MVR"];
