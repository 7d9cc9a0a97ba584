import type { Feature } from "@adj/flow";
import type { UzfCell } from "./uzf-cells.js";

/** A UZF package, as its observations and its output see it. */
export interface UzfPackage {
  cells: readonly UzfCell[];
  unknowns: Feature["unknowns"];
  auxiliaryNames: string[];
  seeps: boolean;
  /** Roots draw on the unsaturated zone, and on the aquifer. */
  hasUptake: boolean;
  hasGroundwaterEt: boolean;
  moves: boolean;
}
