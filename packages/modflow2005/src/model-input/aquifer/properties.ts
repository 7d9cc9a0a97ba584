import type { Parameter } from "@adj/adjoint";
import type { NodeInputs, StrataTable, Unit, Wetting } from "@adj/flow";
import type { Fields } from "@adj/fortran";
import type { Plane } from "../arrays.js";
import type { Cluster } from "../clusters.js";

export type LayerInput = Exclude<keyof NodeInputs, "initialHead">;

export interface Layer {
  unit: Unit;
  planes: Partial<Record<LayerInput, Plane>> & Record<"conductivity", Plane>;
  /** For a layer without a plane of anisotropy. */
  anisotropy: number;
  /** WETDRY, in a layer that can wet. */
  wetting?: Float64Array;
}

/** What a flow package says about every cell, active or not. */
export interface AquiferProperties {
  layers: Layer[];
  /** The clusters that made the planes. `actsIn` is the layer of the plane, if not the cluster's own. */
  clusters: { parameter: Parameter; input: LayerInput; cluster: Cluster; actsIn?: number }[];
  /** Whether a cell without conductivity still has a vertical conductance, and so stays in the model. */
  leaks: (layer: number, position: number) => boolean;
  wetting?: Omit<Wetting, "threshold">;
  /** With HUF2: the table that takes the place of the planes, given its index. It gives the parameters their parts. */
  makeTable?: (nodeOfCell: Int32Array, index: number) => StrataTable;
  smoothing?: number;
  dryHead: number;
  marksDryHeads: boolean;
}

export const CONFINED: Unit = {
  thickness: "full",
  mean: "harmonic",
  verticalThickness: "full",
  verticalIsRatio: false,
  bedBelow: false,
  perchedHead: false,
  perchedResistance: false,
  storage: "confined",
  storageIsCoefficient: false,
};

/** WETFCT, IWETIT and IHDWET. `fallback` makes them optional. */
export function readWetting(fields: Fields, fallback?: number): Omit<Wetting, "threshold"> {
  return {
    factor: fields.real("WETFCT", fallback),
    interval: Math.max(fields.integer("IWETIT", fallback), 1),
    startsFromThreshold: fields.integer("IHDWET", fallback) !== 0,
  };
}
