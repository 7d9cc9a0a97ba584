// A multi-node well has one water level, and a screen in each of several cells. `nodes` lists the screens, well by well.
import type { FeatureTable } from "../tables.js";
import type { Columns } from "./columns.js";

export const WellStatus = {
  Active: 0,
  /** It passes no water, and keeps its level. */
  Closed: 1,
  /** Its level is the input `heldLevel`. */
  Held: 2,
} as const;

/** How a well is run. Levels and lengths that are absent are NaN. */
export interface WellControl {
  status: number;
  /** Of the water surface in the casing, or 0 for a well that stores nothing. */
  storageArea: number;
  /** Pumping does not draw the level below it, nor injection raise the level above it. */
  limit: number;
  /** A pump that its limit cuts below this rate stops, until it could move more than the next. Both are sizes. */
  stopBelow: number;
  restartAbove: number;
  /** Without a limit, pumping fades in and injection fades out as the level rises over this length from this level. */
  fadeLevel: number;
  fadeLength: number;
  /** Water above this level flows out, through a conductance that sets in over this length. */
  spillLevel: number;
  spillConductance: number;
  spillLength: number;
  /** `spillLevel` of the period before. */
  earlierSpillLevel: number;
}

export const FREE_WELL: Readonly<WellControl> = {
  status: WellStatus.Active,
  storageArea: 0,
  limit: NaN,
  stopBelow: 0,
  restartAbove: 0,
  fadeLevel: NaN,
  fadeLength: NaN,
  spillLevel: NaN,
  spillConductance: 0,
  spillLength: 0,
  earlierSpillLevel: NaN,
};

/** Which head losses lie between a cell and the well. */
export const Loss = {
  /** The conductance is the cell's transmissivity. */
  None: 0,
  /** Thiem's, from the cell's effective radius to the well's. */
  Aquifer: 1,
  /** That, and the skin's. */
  Skin: 2,
  /** Thiem's, and a linear and a nonlinear loss. */
  General: 3,
  /** The conductance is given. */
  Given: 4,
  /** What the skin adds to Thiem's loss, without the latter. */
  SkinOnly: 5,
  /** Darcy's law across the skin, at its mean radius. */
  AcrossSkin: 6,
} as const;

/** An open stretch of casing. */
export interface Opening {
  top: number;
  bottom: number;
  radius: number;
  skinRadius: number;
  skinConductivity: number;
  linearLoss: number;
  /** Times the flow to the power of `power`. */
  nonlinearLoss: number;
  power: number;
  conductance: number;
}

export const BLANK_OPENING: Readonly<Opening> = {
  top: 0,
  bottom: 0,
  radius: 0,
  skinRadius: 0,
  skinConductivity: 0,
  linearLoss: 0,
  nonlinearLoss: 0,
  power: 1,
  conductance: 0,
};

interface Screens {
  /** One of `Loss` for each screen. */
  losses: Uint8Array;
  /** The skin's conductivity is an input of the table, with an entry for each opening. */
  openings: Omit<Columns<Opening>, "skinConductivity">;
}

/** Screens whose conductance follows the cell's saturated thickness, and which seep once the level is below the cell. */
export interface CellScreens extends Screens {
  wetted: "by-cell";
  /** Each screen's first opening, and last the number of openings. */
  firstOpening: Int32Array;
  /** 1 where the openings have a top and a bottom. The others are open over `penetrations` of the cell. */
  byElevation: Uint8Array;
  penetrations: Float64Array;
  /** 1 where flow that converges on a partly open cell adds a loss. */
  converges: Uint8Array;
  /** The cell's size along and across the direction of `conductivity`. */
  lengths: Float64Array;
  widths: Float64Array;
  /** Where transmissivity is taken from the cell's faces: four lateral faces or -1 a screen, two along and two across. */
  faces?: Int32Array;
}

/** Screens of one opening each, with a fixed conductance that is scaled by the wetted share of the opening. */
export interface SaturatedScreens extends Screens {
  /** By the mean of the cell's head and the well's level, or by the higher of the two. */
  wetted: "by-mean" | "by-higher";
  /** The share of the opening over which the wetted share is smoothed, at top and bottom. */
  smoothing: number;
  /** The lower of the two heads counts as no lower than the opening's bottom. */
  seeps: boolean;
  /** The effective radius is Peaceman's for a square cell, and not that of the cell's area. */
  peaceman: boolean;
}

/** The feature has the unknowns `head` and `stop`, and with movers the ports `inlet`, `offer` and `taken`. */
export interface MultiNodeWellTable extends FeatureTable<"multi-node-well", "rate" | "heldLevel" | "skinConductivity"> {
  /** Each well's first screen, and last the number of screens. */
  firstScreen: Int32Array;
  screens: CellScreens | SaturatedScreens;
  controls: Columns<WellControl>;
}
