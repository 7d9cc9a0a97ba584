// A table holds a stress's entries. A period lists the tables that act in it, so a list that is reused, or one instance
// of a parameter, is one table. `inputs` hold final values, with parameters and scale factors applied.
import type { InterbedTable } from "./interbeds/table.js";
import type { StrataTable } from "./strata/table.js";
import type { MoverTable } from "./movers/table.js";
import type { ReservoirTable, StreamTable } from "./streams/table.js";
import type { LakeTable } from "./lakes/table.js";
import type { Table } from "./tables.js";
import type { ColumnTable, StackTable, StreambedTable } from "./unsaturated/table.js";
import type { MultiNodeWellTable } from "./wells/tables.js";

/** One entry for each stack of cells. Rates are per area. */
interface ArealTable<Kind extends string, Input extends string> extends Table<Kind, Input> {
  /** `nodes` are the tops of the stacks, and each entry acts on the first wet node from there down. */
  highestWet: boolean;
  /** The user listed the entries cell by cell, so each is reported in its own cell and not in the first layer. */
  listed?: boolean;
}

export interface WellTable extends Table<"well", "rate"> {
  /** In units with upstream weighting, pumping fades to zero over this share of the thickness above the bottom. */
  fadeFraction?: number;
}

/** Unlike a well, it never fades. */
export type SpecifiedFlowTable = Table<"specified-flow", "rate">;

export type GeneralHeadTable = Table<"general-head", "head" | "conductance">;

export type RiverTable = Table<"river", "stage" | "conductance" | "bottom">;

export interface DrainTable extends Table<"drain", "elevation" | "conductance"> {
  /** The conductance grows from 0 over a depth above the elevation or, where the depth is negative, up to it. */
  onset?: { depths: Float64Array; cubic: boolean };
}

export interface ReturnDrainTable extends Table<"return-drain", "elevation" | "conductance"> {
  /** -1 for none. */
  returnNodes: Int32Array;
  returnFractions: Float64Array;
}

/** Entries of one node add up. The node stays fixed for good, at its last head once no table lists it. */
export interface SpecifiedHeadTable extends Table<"specified-head", "startHead" | "endHead"> {
  /** Instead, the node is variable again once no table lists it, and a dry node is wetted by being listed. */
  releases?: boolean;
  /** Its heads are those of a time series at the end of one step, and are an input of their own. */
  isTabulated?: boolean;
}

/** Replaces entries of the node inputs of the same names, in the steps that list it. Later tables win. */
export type PropertyTable = Table<"property", string>;

export type RechargeTable = ArealTable<"recharge", "rate">;

export interface EvapotranspirationTable extends ArealTable<
  "evapotranspiration" | "segmented-evapotranspiration",
  "rate" | "surface" | "depth"
> {
  /** The inner corners of the curve, from the surface down, as shares of the depth and of the rate. */
  corners: { depthShare: Float64Array; rateShare: Float64Array }[];
  /** The share of the rate at the surface and above, if not 1. A curve without corners starts from 1 all the same. */
  surfaceShares?: Float64Array;
}

/** `nodes` are the barriers' first cells. Every period lists every barrier table. */
export interface BarrierTable extends Table<"barrier", "characteristic"> {
  /** Index into `Model.lateral`, or -1 where a side is not a node. */
  faces: Int32Array;
}

export type StressTable =
  | WellTable
  | SpecifiedFlowTable
  | GeneralHeadTable
  | RiverTable
  | DrainTable
  | ReturnDrainTable
  | SpecifiedHeadTable
  | RechargeTable
  | EvapotranspirationTable
  | MoverTable
  | MultiNodeWellTable
  | ColumnTable
  | StackTable
  | StreambedTable
  | LakeTable
  | PropertyTable
  | StrataTable
  | InterbedTable
  | StreamTable
  | ReservoirTable
  | BarrierTable;

/** Names an input array: one of a table's `inputs` or, without a table, one of `Model.inputs`. */
export interface InputName {
  table?: number;
  input: string;
}

/** An input without a table that the model does not store: a well of rate 0 in every node, wells or no wells. */
export const PROBE_WELL_RATE = "probeWellRate";

/** The least `fadeFraction`, and that of a model with no wells to say otherwise. */
export const LEAST_FADE = 1e-5;
