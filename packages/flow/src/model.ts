// The model is plain data (JSON values and typed arrays), because forward files store it as it is. Indices are 0-based.
// Arrays are never changed once built, so tables may share them, and a shared array is stored once.
import { sameBits } from "@adj/base";
import type { CellInputs, CellRules, Connections } from "./face-rules.js";
import type { StressTable } from "./stress-tables.js";

export const NodeStatus = {
  Variable: 0,
  Fixed: 1,
  Dry: 2,
  /** Inactive since the start, but able to wet. */
  Dormant: 3,
} as const;

export const isWet = (status: number): boolean => status < NodeStatus.Dry;

export const isUpstream = ({ nodes, units }: Model, node: number): boolean =>
  node < nodes.count && units[nodes.unit[node]].thickness === "upstream";

export const isSameStatus = (known: Uint8Array | undefined, status: Uint8Array): boolean =>
  known !== undefined && sameBits(known, status);

/** The cells that take part at some time. Cells that are inactive for good are not nodes. */
export interface Nodes {
  count: number;
  area: Float64Array;
  top: Float64Array;
  bottom: Float64Array;
  /** At the start. Specified-head tables fix more nodes later. */
  status: Uint8Array;
  /** Index into `Model.units`. */
  unit: Int32Array;
  /** The next node down the same stack, across any gap, or -1. */
  nextBelow: Int32Array;
}

/** Faces within a unit. A dry node is wetted by the first neighbour, in this order, that stands high enough. */
export interface LateralFaces {
  from: Int32Array;
  to: Int32Array;
  width: Float64Array;
  /** From each node's centre to the face. */
  fromDistance: Float64Array;
  toDistance: Float64Array;
  /** 1 where `anisotropy` multiplies the conductivity. */
  anisotropic: Uint8Array;
}

export interface VerticalFaces {
  upper: Int32Array;
  lower: Int32Array;
}

/** How the nodes of one unit behave: a layer or, with `Model.connections`, any class of cells. */
export interface Unit extends CellRules {
  /**
   * The thickness that carries lateral flow.
   * - `one`: 1, so that `conductivity` is a transmissivity
   * - `full`: top to bottom
   * - `initial`: initial head to bottom
   * - `convertible`: the lower of head and top, to bottom; the node dries at its bottom
   * - `unconfined`: head to bottom; the node dries at its bottom
   * - `upstream`: the smoothed saturated thickness of the node with the higher head; never dries
   */
  thickness: "one" | "full" | "initial" | "convertible" | "unconfined" | "upstream";
  /** Of transmissivity, except the last: the arithmetic mean of thickness times the logarithmic mean of conductivity. */
  mean: "harmonic" | "arithmetic" | "logarithmic" | "thickness-logarithmic";
  /** The thickness that resists vertical flow. `saturated` applies to the face below a node; above, it means `full`. */
  verticalThickness: "full" | "initial" | "saturated";
  /** `verticalConductivity` holds the ratio of horizontal to vertical conductivity. */
  verticalIsRatio: boolean;
  /** A confining bed lies under the unit, down to the top of the next. */
  bedBelow: boolean;
  /** While the head is below the top, flow from above sees the top instead. */
  perchedHead: boolean;
  /** While the head is below the top, the node does not resist flow from above. */
  perchedResistance: boolean;
  /** `convertible` switches to specific yield at the top; `smoothed` goes with upstream weighting. */
  storage: "confined" | "convertible" | "smoothed";
  /** `storage` is a storage coefficient, not to be multiplied by the thickness. */
  storageIsCoefficient: boolean;
}

/** One value a node. Those that no unit uses may be absent; where a unit does not use one, it holds 0. */
export interface NodeInputs extends CellInputs {
  /** Also the head of nodes that are fixed from the start. */
  initialHead: Float64Array;
  conductivity: Float64Array;
  anisotropy?: Float64Array;
  verticalConductivity?: Float64Array;
  /** Of the bed under the node. */
  bedConductivity?: Float64Array;
  /** Conductance per area to the node below. When present, it replaces the two above. */
  leakance?: Float64Array;
  storage?: Float64Array;
  specificYield?: Float64Array;
}

export interface Wetting {
  /** Height above its bottom that wets a node. 0: never. Negative: only the node below can wet it. */
  threshold: Float64Array;
  factor: number;
  /** Wetting is tried at each iteration whose number, from 1, is a multiple of this. */
  interval: number;
  /** A wetted node starts at factor × threshold above its bottom, instead of factor × the neighbour's height. */
  startsFromThreshold: boolean;
  /** All nodes are tried in one pass, in which the node above and a node just wetted can wet one too. */
  sweeps?: boolean;
}

export const Role = {
  /** A stage, or the head in a well. */
  Level: 0,
  /** Volume per time. */
  Rate: 1,
  /** A rate that equals the sum of the flows into it. Packages hand each other water through ports. */
  Port: 2,
} as const;

export type Role = (typeof Role)[keyof typeof Role];

/** A member's unknown in a named run, or its flows in a group of the feature's law. */
export type QuantityPart =
  | { unknowns: string; factor?: number }
  /** `members` gives the member of each flow, where there is not simply one flow each; `table` means its own. */
  | { group: string; factor?: number; members?: Int32Array | "table" };

/** A package with unknowns of its own. Each has one equation, as a cell has: the flows into it add up to 0. */
export interface Feature {
  /** What its members are, in the singular: reach, lake, well. */
  kind: string;
  /** The package's type as observations call it, such as sfr or mnw. */
  type: string;
  /** As the user's files call the package. */
  name: string;
  /** Where a simulation has several. */
  modelName?: string;
  /** Of members. */
  count: number;
  /** A node at each member, or -1. */
  cells: Int32Array;
  /** Each member's own name, where it has one. */
  labels?: string[];
  /** Observations know its members by those names alone, even where one is a number. */
  goesByLabel?: boolean;
  /** What can be observed of a member, by the name that follows the type: `stage` for `sfr-stage`. Each is a sum. */
  quantities?: Record<string, QuantityPart[]>;
  /** Its first unknown. The arrays below have a value for each. */
  first: number;
  roles: Uint8Array;
  initial: Float64Array;
  /** A node near each, or -1. */
  near: Int32Array;
  /** The first of each named run of unknowns. `inlet` is the port through which each member takes water from others. */
  unknowns: Record<string, number>;
}

export interface Period {
  length: number;
  steps: number;
  stepMultiplier: number;
  steady: boolean;
  /** Indices into `Model.tables`; those of one kind stand in the order of the package's list. */
  tables: number[];
  /** For each step, the tables that act in it alone, as those of time series do. */
  stepTables?: number[][];
  /** Tables that take the place of those of the same index, for a trial with one period's values changed. */
  standIns?: Record<number, StressTable>;
}

/** The tables that act in a step. */
export function tablesAt(
  { periods }: Pick<Model, "periods">,
  step: { period: number; indexInPeriod: number },
): number[] {
  const { tables, stepTables } = periods[step.period];
  return stepTables ? [...tables, ...stepTables[step.indexInPeriod]] : tables;
}

export interface SolverSettings {
  /** What the user's solver file asks for. It counts only where it is tighter than the default. */
  headTolerance?: number;
  /** Outer iterations that the solver file allows. It counts only where it is more than the default. */
  maxIterations?: number;
  /** The share of a Picard step that is taken, which can decide which cells go dry. */
  steadyDamping?: number;
  transientDamping?: number;
  /** The share that is taken of a Picard step that would dry a node. Solvers that creep overshoot less. */
  dryingDamping?: number;
  /** MODFLOW stops once a Picard step's change and imbalance are this small, so no more nodes are wetted then. */
  closingChange?: number;
  closingImbalance?: number;
  /** 1 if a node without a wet neighbour is taken out even though storage or a boundary could set its head. */
  dropsLoneNodes?: number;
}

export interface Model {
  nodes: Nodes;
  lateral: LateralFaces;
  vertical: VerticalFaces;
  /** Where it is present, faces follow its rules, and only the thickness and storage of a unit count. */
  connections?: Connections;
  units: Unit[];
  inputs: NodeInputs;
  /** The share of a node's thickness over which upstream saturation is smoothed, at top and bottom. */
  smoothing?: number;
  wetting?: Wetting;
  /** Flow between two fixed nodes counts in their budget and their observations. */
  countsFixedToFixed: boolean;
  /** Pumping fades in every convertible unit, and only where its table says so. Otherwise, under upstream weighting. */
  fadesOnRequest?: boolean;
  features?: Feature[];
  tables: StressTable[];
  periods: Period[];
  solver: SolverSettings;
}

/**
 * The solution at the end of a time step: the nodes, then the features' unknowns, which are always variable. A node
 * that is not wet has its bottom for a head.
 */
export interface State {
  heads: Float64Array;
  status: Uint8Array;
}

/** Every flow of one time step, in volume per time. */
export interface StepFlows {
  /** From `from` to `to`, between fixed nodes too. */
  lateral: Float64Array;
  /** Downward, between fixed nodes too. */
  vertical: Float64Array;
  /** Out of storage, for each node. */
  storage: Float64Array;
  /** The part of that which is specific yield, for units with an `elasticStorage`. */
  drained?: Float64Array;
  /** For each of the period's tables that moves water. */
  stresses: StressFlows[];
}

export interface FlowList {
  /** What each flow enters in this step, or -1. */
  nodes: Int32Array;
  flows: Float64Array;
}

/** What each entry gives the aquifer. */
export interface StressFlows extends FlowList {
  table: number;
  /** All the flows of a law, by the names of their groups. */
  groups?: Record<string, FlowList>;
  /** What each drain gives back at its return node. */
  returned?: Float64Array;
}
