// The unsaturated zone as plain data. Rates are per area, and tables share whatever has not changed.
import type { FeatureTable } from "../tables.js";

/** How kinematic waves are made and merged. */
export interface WaveRules {
  /**
   * What follows a fall of the infiltration.
   * - `fans`: waves that spread behind a leader, and become sharp fronts once something disturbs them
   * - `fronts`: sharp fronts from the start
   */
  scheme: "fans" | "fronts";
  trailingWaves: number;
  /** By how much the first trailing wave is drier than the wave before it. */
  firstDrop: number;
  /** The most waves that a column may hold, and the setting that raises it. */
  capacity: number;
  capacitySetting: string;
  /** A smaller change of the infiltration starts no wave, and a smaller fall of the water table leaves no dry ground. */
  tolerance: number;
}

/** One value a column. */
export interface Soils {
  /** Of Brooks and Corey. */
  exponent: Float64Array;
  saturated: Float64Array;
  /** Without it, the saturated content less the specific yield of `yieldNodes`. */
  residual?: Float64Array;
  yieldNodes?: Int32Array;
  initial?: Float64Array;
}

/** Evapotranspiration that the suction of the roots drives. One value a column. */
export interface Suction {
  airEntry: Float64Array;
  rootPressure: Float64Array;
  rootActivity: Float64Array;
}

/** One value a column. */
export interface RootZones {
  extinctionDepth: Float64Array;
  /** Without it, the unsaturated zone loses nothing. */
  extinctionContent?: Float64Array;
  suction?: Suction;
  /** Without it, the aquifer loses nothing. */
  fromGroundwater?: GroundwaterUptake;
}

export interface GroundwaterUptake {
  /** The rate falls in proportion to the depth. Otherwise it is full down to the extinction depth. */
  isLinear: boolean;
  /** The share of the extinction depth over which the rate fades to nothing. */
  fadeShare: number;
}

/** Columns that reach from the land surface to the water table, through any number of cells. */
export interface ColumnSites {
  /** Of the land, less half the depth of its hollows. */
  top: Float64Array;
  /** 1 where waves are routed. Elsewhere the infiltration reaches the water table at once. */
  routed: Uint8Array;
  /** The port that takes seepage and rejected infiltration, or -1. */
  runoffPorts: Int32Array;
  /** Without `inputs.conductivity`: the node whose vertical conductivity the column has, or -1 for none. */
  conductivityNodes?: Int32Array;
  /** MODFLOW sets a column under a lake up as if there were none: taller by this, which the next step drains at once. */
  lakeDepths?: Float64Array;
  /** The stage of the lake over each column's highest cell, as an unknown, or -1. */
  lakeStages?: Int32Array;
  /** Each column's place among the feature's `inlet` and `capacity` ports, through which a lake feeds it, or -1. */
  lakePorts?: Int32Array;
  soils?: Soils;
}

export interface ColumnRules {
  /**
   * The cell that a column feeds.
   * - `given`: that of `nodes`, until a period starts with it dry or fixed
   * - `highest-wet`: the first wet one from there down
   * - `water-table`: the highest from there down that held water at the start of the step, over one that was full
   */
  cell: "given" | "highest-wet" | "water-table";
  /** The depth of the hollows in the land, over which infiltration ends and seepage begins. */
  surfaceDepth: number;
  seeps: boolean;
  /** `surfaceConductivity`, where it is positive, takes the place of the column's own in these. */
  surfaceLimitsInfiltration: boolean;
  surfaceSetsSeepage: boolean;
  /** What a steady state leaves: the initial water content, or that which carries the first period's infiltration. */
  afterSteady: "initial" | "infiltration" | "limited-infiltration";
  /** With evapotranspiration, a step is cut into as many parts as it holds this time. */
  substep: number;
  waves: WaveRules;
}

/** `nodes` are the highest cells that the columns can feed. */
export interface ColumnTable extends Omit<FeatureTable<"unsaturated-columns", never>, "inputs"> {
  inputs: { infiltration: Float64Array } & Partial<
    Record<"potentialEt" | "conductivity" | "surfaceConductivity", Float64Array>
  >;
  columns: ColumnSites;
  rules: ColumnRules;
  roots?: RootZones;
}

/** Columns that each lie in one cell, and pass their water on to one in the cell below. */
export interface Stacks {
  /** The members, stack by stack and from the top down. */
  members: Int32Array;
  /** Where each stack starts in that list, and then its length. */
  start: Int32Array;
  /** The depth of the hollows where a member is at the land surface, and otherwise 0. */
  surfaceDepth: Float64Array;
  soils: Required<Omit<Soils, "yieldNodes">>;
}

/** With a mover, its feature has `inlet`, `offer` and `taken` ports for each member. */
export interface StackTable extends FeatureTable<
  "unsaturated-stacks",
  "infiltration" | "potentialEt" | "conductivity"
> {
  stacks: Stacks;
  areas: Float64Array;
  seeps: boolean;
  waves: WaveRules;
  roots: RootZones;
  /** The user's own variables, for budgets. */
  auxiliary?: Float64Array[];
  /** 1 for the members whose budgets are observed, and so need derivatives; and where water contents are. */
  observed?: { members: Uint8Array; probeMembers: Int32Array; probeDepths: Float64Array };
}

/**
 * The ground under the reaches of a stream, whose `nodes` it shares. Its feature has four ports for each reach: the
 * stream fills `loss` and `depth`, and reads `capacity` and, from the step before, `lastLoss`.
 */
export interface StreambedTable extends Omit<FeatureTable<"unsaturated-streambeds", never>, "inputs"> {
  /** Without it, that of the reach's cell. */
  inputs: { soilConductivity?: Float64Array };
  streamFeature: number;
  /** How many strips a bed can have, and for each reach the areas of that many. One without any has no such zone. */
  strips: number;
  areas: Float64Array;
  /** 1 for a bed of one strip, whose ground draws on it by gravity alone. */
  isRectangular: Uint8Array;
  /** Multiplies the conductivity of the bed. */
  lossFactor: number;
  waves: WaveRules;
  /** Absent where every period is steady. */
  soils?: Soils;
}
