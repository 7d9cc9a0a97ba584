export interface NodeSample {
  /** Index of the time step, from the start of the simulation. */
  step: number;
  node: number;
  weight: number;
}

export interface FixedNodeSample extends NodeSample {
  /** As MODFLOW's observation package reports the flow, rather than as its budget has it. */
  asReported?: boolean;
}

export interface StressSample {
  step: number;
  table: number;
  entry: number;
  /** The group of a law's flows that `entry` counts in. By default, what the entries give the aquifer. */
  group?: string;
  weight: number;
}

/** A weighted sum of heads and flows: what an observation simulates. With no samples it is 0, as are its derivatives. */
export interface Measure {
  /** Of cells, or other unknowns. */
  heads: NodeSample[];
  /** Flows into the aquifer from entries of stress tables. */
  stressFlows: StressSample[];
  /** Flows from fixed nodes into their neighbours. */
  fixedHeadFlows: FixedNodeSample[];
  /** Flows into nodes, each from one neighbour. */
  faceFlows?: (NodeSample & { from: number })[];
  /** What drawdowns are measured from. Each counts in the step of its drawdown. */
  initialHeads?: NodeSample[];
}
