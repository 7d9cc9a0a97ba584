// What a model adds where behaviour is set cell by cell, and a face can join any two cells in any direction.

/** How a principal conductivity follows from its input: it has none and equals the first, or is a ratio to it, or its own. */
export type AxisRule = "same" | "ratio" | "own";

/** The members of a `Unit` that only such models have. */
export interface CellRules {
  axes?: { cross: AxisRule; vertical: AxisRule };
  /** An `initial` thickness is smoothed at top and bottom, as an `upstream` one is. */
  smoothsInitial?: boolean;
  /**
   * Storage is the change of a stored volume. Its elastic part is the saturated share times the mean pressure head in it,
   * or the head above the top, or the saturated share times the head.
   */
  elasticStorage?: "mean-pressure" | "above-top" | "head";
  /** The volume at the start of a step is worked out from `previousStorage` and `previousYield`. */
  integratesChanges?: boolean;
  /** Periods in which these nodes store nothing, though others do. */
  steadyPeriods?: number[];
}

/** The members of `NodeInputs` that only such models have. */
export interface CellInputs {
  /** Along the second principal axis. `verticalConductivity` is along the third. */
  crossConductivity?: Float64Array;
  /** Where `conductivity` changes in time: the value of it that the second and third axes go by. */
  crossReference?: Float64Array;
  verticalReference?: Float64Array;
  /** Those of the step before. */
  previousStorage?: Float64Array;
  previousYield?: Float64Array;
}

/** The law of a run of faces, such as one model's or those between two models. */
export interface FaceRules {
  /** The run starts where the one before ends. */
  lateralEnd: number;
  verticalEnd: number;
  /** Of transmissivity; or the arithmetic mean of thickness times that mean of conductivity. */
  mean: "harmonic" | "logarithmic" | "thickness-logarithmic" | "thickness-harmonic";
  /** The conductance of the saturated face, times the saturation of the cell with the higher head. */
  upstream: boolean;
  /** Whose saturation counts in the resistance of a vertical face. */
  verticalSaturation: "none" | "upper" | "both";
  /** While a cell's head is below its top, flow from above ends at the upper cell's bottom. */
  perched: boolean;
  /** The flow comes from the gradient in both cells, and not from their two heads alone. */
  multiPoint: boolean;
}

/** Faces are numbered with the lateral ones first, and then the vertical ones. */
export interface GhostNodes {
  faces: Int32Array;
  /** The end of each face that the ghost node stands in for. */
  nodes: Int32Array;
  /** The same number for each ghost node. Its head is interpolated from these with the shares. -1 is none. */
  contributors: Int32Array;
  shares: Float64Array;
}

/** What multi-point faces need. A face takes the gradient in a cell from those of the cell's faces that it can see. */
export interface MultiPointGeometry {
  /** Pairs of x and y for each node, in its own model's frame. */
  centres: Float64Array;
  /** The same in the frame that joined models share. */
  sharedCentres?: Float64Array;
  /** For each vertical face, how far it lies on the way down from centre to centre. */
  upperShares: Float64Array;
  /** For each face, lateral ones first: 1 if it sees every face, in the shared frame. Others see their own run. */
  seesAll?: Uint8Array;
  /** For each run of faces: the heights of the centres count. They always do for a face that sees all. */
  tilted: boolean[];
}

export interface Connections {
  rules: FaceRules[];
  /** For each lateral face, 1 where only the overlap of its two cells is open. */
  staggered?: Uint8Array;
  /** For each lateral face, in radians from the x axis. Absent: along x, or against y where it is `anisotropic`. */
  normals?: Float64Array;
  /** For each vertical face. Absent: that of its upper node. */
  areas?: Float64Array;
  /** For each node, in radians: the turn of the principal axes about the vertical, then their dip, then their roll. */
  angles?: Float64Array[];
  ghostNodes?: GhostNodes;
  multiPoint?: MultiPointGeometry;
}
