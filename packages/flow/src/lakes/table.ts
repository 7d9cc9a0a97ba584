// Lakes as plain data. A table covers all the lakes of one package, and tables share whatever has not changed.
import type { Channel } from "../streams/table.js";
import type { FeatureTable } from "../tables.js";

export const LakeStatus = {
  Active: 0,
  /** Held at the stage that the table gives. */
  Held: 1,
  /** Exchanges no water, and keeps its last stage. */
  Inactive: 2,
} as const;

/** Where a lake touches a node. */
export const Contact = {
  /** On top of it. If the node is dry, the water goes to the next one down. */
  Floor: 0,
  Side: 1,
  /** Inside it. The basin's table gives the wetted area. */
  Embedded: 2,
} as const;

/** The aquifer's conductivity that lies in series with the lake bed. */
export const Through = { Nothing: 0, Horizontal: 1, Anisotropic: 2, Vertical: 3 } as const;

/**
 * The level up to which a connection is wet: the mean or the higher of stage and head, or the head, now or at first.
 * Only the last counts at the side of a confined node, or inside one; they are otherwise wet to the top.
 */
export const WetTo = { Mean: 0, Higher: 1, Head: 2, InitialHead: 3 } as const;

/** One entry for each connection between a lake and a node. */
export interface LakeBed {
  contact: Uint8Array;
  through: Uint8Array;
  wetTo: Uint8Array;
  /** No level under it drives flow. */
  bottom: Float64Array;
  /** Where the connection is wholly wet. */
  top: Float64Array;
  /** When wholly wet; 1 for an embedded lake. */
  area: Float64Array;
  /** Of the path through the aquifer. */
  length: Float64Array;
  /** 1 where no sediment lies on the aquifer, so that `leakance` does not count. */
  bare: Uint8Array;
  /** Of a confining layer between the lake and the node; 0 for none. */
  barrierThickness: Float64Array;
}

/** Volume and surface area by stage, joined by straight lines. */
export interface Bathymetry {
  levels: Float64Array;
  volumes: Float64Array;
  areas: Float64Array;
  wettedAreas?: Float64Array;
  /** Above the table the shore is vertical. Otherwise its last lines go on. */
  endsInWalls: boolean;
}

export interface Basin {
  /** The stage of the dry lake. */
  bottom: number;
  /** Without it, the lake is a prism over each of its floor connections. */
  bathymetry?: Bathymetry;
  /** Rain falls on this area, whatever the stage. */
  rainArea?: number;
}

/**
 * - `pumped`: `outletRate`, as far as the water lasts
 * - `released`: `outletRate`, fading to nothing over `fadeHeight` above the sill
 * - `channel`: `coefficient` × width × √slope × depth^(5/3) / roughness
 * - `weir`: `coefficient` × width × depth^(3/2)
 * - `stream`: what a channel carries at `rows` equal steps of depth, joined by straight lines
 */
export type OutletLaw =
  | { kind: "pumped" }
  | { kind: "released"; fadeHeight: number }
  | { kind: "channel" | "weir"; coefficient: number; greatestDepth?: number }
  | { kind: "stream"; channel: Channel; drive: number; depthStep: number; rows: number };

export interface LakeOutlet {
  lake: number;
  /** The port that gets the water, or -1 if it leaves the model. */
  target: number;
  law: OutletLaw;
}

/** Where the families of MODFLOW part. */
export interface LakeRules {
  /** The weight of the new stage in a transient step's seepage; the old one has the rest. At 0, outlets see the old too. */
  newStageWeight: number;
  /** The share of a connection's height over which its wetting is rounded off, at top and bottom. */
  smoothing: number;
  /** The volume that a step may draw on: that at its start, or the larger of those at its start and its end. */
  drawsOn: "start" | "larger";
  /** Seepage through the floor passes fixed nodes as it does dry ones. */
  passesFixedNodes: boolean;
  /**
   * `lost`: what the lake loses. `driven`: what the weighted stage drives against the head, and nothing through a side
   * where the head is under the connection. The two differ only near a connection's bottom.
   */
  aquiferGets: "lost" | "driven";
  /**
   * The areal stresses that stop under a lake. `all`: by the stage now. `descending`: those that seek the highest wet
   * node and have no segments, by the stage at the start of a transient step.
   */
  covers: "all" | "descending";
}

export type ConnectionInput = "leakance" | "barrierConductivity";

/** Rain and evaporation are per area. `catchment` is an area whose rain runs off into the lake. */
export type LakeInput = "rainfall" | "evaporation" | "runoff" | "catchment" | "inflow" | "withdrawal" | "stage";

/** `outletRate` is positive out of the lake. */
export type OutletInput = "outletRate" | "sill" | "width" | "roughness" | "bankRoughness" | "slope";

export interface LakeTable extends FeatureTable<"lake", ConnectionInput | LakeInput | OutletInput> {
  /** The lake of each connection. */
  members: Int32Array;
  bed: LakeBed;
  /**
   * For each connection, the ports of an unsaturated column under it, or -1. While the head is well under the floor, the
   * seepage goes to the column's `inlet`, up to its `capacity`.
   */
  columns?: { inlet: Int32Array; capacity: Int32Array };
  basins: Basin[];
  status: Uint8Array;
  outlets: LakeOutlet[];
  rules: LakeRules;
}
