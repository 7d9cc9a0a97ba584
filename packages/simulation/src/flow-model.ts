import type { Parameter } from "@adj/adjoint";
import type { Model } from "@adj/flow";
import type { Grid } from "./grid.js";
import type { Calendar } from "./observations/dates.js";

/** A flow model with its ties to MODFLOW's grid and names. Plain data without paths: forward files store it. */
export interface FlowModel {
  flowPackage: "LPF" | "UPW" | "BCF6" | "HUF2" | "NPF";
  grid: Grid;
  /** Lateral faces stand in cell order: first all those to the next column, then all those to the next row. */
  model: Model;
  /** Every named parameter: the flow package's first, then in the order MODFLOW reads the packages. */
  parameters: Parameter[];
  calendar?: Calendar;
}
