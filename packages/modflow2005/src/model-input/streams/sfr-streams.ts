// What other packages can know of SFR.
import type { Place } from "@adj/base";
import type { Channel, TimeStep } from "@adj/flow";
import type { SfrHeader } from "./sfr-header.js";
import type { Segment } from "./sfr-segments.js";

interface Bed {
  top: Float64Array;
  slope: Float64Array;
  thickness: Float64Array;
  conductivity: Float64Array;
}

export interface SfrReaches {
  cells: Int32Array;
  /** The first node from each cell down, or -1. */
  nodes: Int32Array;
  lengths: Float64Array;
  /** The first reach of each segment, and then the count. */
  starts: Int32Array;
  /** Where ISFROPT is 1 to 3. */
  bed?: Bed;
  /** THTS, THTI, EPS and UHC, as far as each reach gives them. */
  soil: Float64Array[];
  faces: Float64Array;
  placeOf(reach: number): Place;
}

/** A segment that starts at a lake. Its water comes from the lake's law alone. */
export interface LakeOutlet {
  /** These two count from 0. */
  segment: number;
  lake: number;
  place: Place;
  /** The port of its first reach. */
  inlet: number;
  /** The top of the bed at the lake. */
  sill: number;
  /** FLOW. At 0, the flow follows from the lake's stage. */
  release: number;
  /** Absent for ICALC 0. It goes to `wettedAt`, with the values below. */
  channel?: Channel;
  width: number;
  drive: number;
  roughness: number;
  bankRoughness: number;
}

export interface SfrStreams {
  readonly header: SfrHeader;
  readonly reaches: SfrReaches;
  /** Index into `Model.features`. Where the model has UZF, it has a `runoff` port for each segment. */
  readonly feature: number;
  /** In the period that was read last. */
  readonly segments: Segment[];
  /** For each period, whether IPTFLG lets flows be printed. */
  readonly printedPeriods: boolean[];
  /** In a step, from 0, of the period that was read last. */
  lakeOutlets(period: number, step: number): LakeOutlet[];
  /** Index into `Model.tables`. */
  tableAt(step: TimeStep): number;
  branchOfDiversion(segment: number, period: number): number | undefined;
}
