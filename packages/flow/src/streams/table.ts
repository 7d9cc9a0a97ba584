import type { FeatureTable, Table } from "../tables.js";

/** A cross section. Its stations are multiples of the reach's width, and its heights are above the top of the bed. */
export interface SectionChannel {
  shape: "section";
  stations: number[];
  heights: number[];
  /** Runs of the strips between stations. Each run has a hydraulic radius of its own, and ends before strip `end`. */
  parts: { end: number; isBank: boolean; roughnessFactor: number }[];
  /** A vertical strip also adds to the perimeter of the strip at its foot. */
  sharesWalls: boolean;
}

/** Depth and width are each a coefficient times a power of the flow. */
export interface PowerChannel {
  shape: "power";
  depth: [coefficient: number, exponent: number];
  width: [coefficient: number, exponent: number];
}

/** Interpolated between logarithms. */
export interface RatedChannel {
  shape: "rated";
  flows: number[];
  depths: number[];
  widths: number[];
}

/** How depth, width and flow go together. A `wide` channel is a rectangle whose sides do not count. */
export type Channel = { shape: "wide" } | SectionChannel | PowerChannel | RatedChannel;

export const ReachMode = {
  Inactive: 0,
  /** The depth is that which carries the flow at the reach's midpoint. */
  Routed: 1,
  GivenStage: 2,
} as const;

/** What a branch takes of the flow that the branches before it have left. */
export const BranchRule = {
  /** A share of what the diversions and a mover leave. It takes nothing from the other shares. */
  Share: 0,
  /** The amount, or all there is. */
  UpTo: 1,
  /** The amount if there is that much, or else nothing. */
  Threshold: 2,
  Fraction: 3,
  /** All that exceeds the amount. */
  Excess: 4,
} as const;

export interface StreamRules {
  /** The factor of Manning's equation, for the model's units. */
  manningFactor: number;
  /**
   * The reaches whose stage falls to the top of the bed when no water enters from above. In the others, the bed closes
   * as the depth nears 0, and a given stage falls to the top when the reach loses all its water.
   */
  needInflow: "none" | "given-stage" | "all";
  /** `conductivity` is the conductance of the whole bed. */
  conductanceIsGiven?: boolean;
  /** Multiplies the conductance of a reach that loses water. */
  lossFactor?: number;
  /** A withdrawal at a reach's head takes no more than arrives. Otherwise the aquifer makes up the rest. */
  limitsWithdrawals?: boolean;
  /** Evaporation and negative runoff can also take what the aquifer gives the reach. */
  evaporatesGain?: boolean;
  /** Rain falls on the whole section, wet or not, and evaporation ends as the depth nears 0. */
  rainsOnBanks?: boolean;
  /** A reach over a dry cell leaks to the first wet one below. */
  seeksWetCell?: boolean;
  /** The midpoint flow is the mean of the inflow and of what the diversions leave. */
  divertsBeforeMidpoint?: boolean;
  /**
   * Reaches store water in transient steps, and this is the weight of a step's end. The feature then has the ports
   * `inflow` and `outflow`, which carry each reach's flows to the next step.
   */
  waveWeight?: number;
  /** Where one diversion of a reach is not met, none arrives, though the others are taken. */
  divertsAllOrNone?: boolean;
}

/** Each has a value for each reach, but `amount` has one for each branch. Rain and evaporation are per area. */
export type StreamInput =
  | "conductivity"
  | "length"
  | "width"
  | "slope"
  | "top"
  | "bottom"
  | "thickness"
  | "roughness"
  | "bankRoughness"
  | "stage"
  | "inflow"
  | "runoff"
  | "rain"
  | "evaporation"
  | "amount";

/** The ways out of the reaches' downstream ends. Those of a reach stand together, its diversions first and in turn. */
export interface Branches {
  /** Each reach's first branch, and then the count. */
  start: Int32Array;
  /** A port, of a reach or of a lake, or -1 for water that leaves the model. */
  into: Int32Array;
  rule: Uint8Array;
}

/**
 * A network of reaches. Its feature has an `inlet` port for each. With a mover it also has `offer`, `taken` and
 * `received`.
 */
export interface StreamTable extends FeatureTable<"stream", StreamInput> {
  rules: StreamRules;
  modes: Uint8Array;
  channels: Channel[];
  /** Index into `channels`. */
  channelOfReach: Int32Array;
  branches: Branches;
  /** Runoff from other packages: each reach takes a share of a port, along its length. */
  runoff?: { ports: Int32Array; shares: Float64Array };
  /** Where reaches change between tables: the number of each one's segment, and its own in that. */
  names?: Int32Array;
  /** The reaches with an unsaturated zone under their beds, and the first of each run of its ports. */
  underBed?: { isModelled: Uint8Array } & Record<"loss" | "depth" | "capacity" | "lastLoss", number>;
  /** Also work out the `STREAM_DETAILS`, which only output files ask for. */
  detailed?: boolean;
}

/** What observations can name. The leakage is into the aquifer, and the outflow is before any diversion. */
export const REACH_QUANTITIES = {
  flow: [{ group: "outflow" }],
  leakage: [{ group: "leakage" }],
  stage: [{ group: "stage" }],
};

export const STREAM_DETAILS = [
  "depth",
  "width",
  "perimeter",
  "area",
  "conductance",
  /** The head in the cell, and how far the stage is above it or above the bottom of the bed. */
  "head",
  "headDifference",
  "gradient",
  /** All that enters at the head, and the parts that come from other reaches and from the table. */
  "inflow",
  "fromUpstream",
  "givenInflow",
  "midpointFlow",
  "rain",
  "rainRate",
  "evaporation",
  "runoff",
  "portRunoff",
  /** What goes on to reaches and lakes, and what leaves the model. A mover's part is in neither. */
  "passedOn",
  "leaving",
] as const;

export type ReachValue = "leakage" | "outflow" | "stage" | (typeof STREAM_DETAILS)[number];

/** The stages, at the start and the end of the period, have a value for each reservoir. */
export interface ReservoirTable extends Table<
  "reservoir",
  "conductivity" | "ground" | "thickness" | "startStage" | "endStage"
> {
  /** That of each entry. */
  reservoirs: Int32Array;
  /** Each entry acts on the first wet node from its own down. */
  seeksWetCell: boolean;
}
