import type { Feature, Model, MultiNodeWellTable } from "@adj/flow";
import type { Timed } from "../series/time-series.js";
import type { WellSettings } from "./maw-settings.js";
import type { MawLayout, MawWell } from "./maw-wells.js";

/** A MAW package, as its observations and its output see it. */
export interface MawPackage extends MawLayout {
  name: string;
  modelName: string;
  model: Model;
  wells: MawWell[];
  unknowns: Feature["unknowns"];
  /** As far as the periods have been read, and the table of the last step asked for. */
  settings: WellSettings[];
  table?: MultiNodeWellTable;
  auxiliaryNames: string[];
  /** Each well's values from a period on. They are in no table. */
  auxiliaryHistory: { period: number; values: Timed[][] }[];
  stores: boolean;
  spills: boolean;
  moves: boolean;
}
