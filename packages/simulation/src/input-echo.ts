/** Whose conventions the output follows: the 2007 program's, or adj's own. */
export const STYLES = ["2007", "adj"] as const;
export type Style = (typeof STYLES)[number];

/** Where in one layer a parameter of the flow package acts. */
export interface EchoedCluster {
  layer: number;
  /** The zone's places in the layer, active or not. */
  positions: Int32Array;
  /** Its multipliers, as an index into `planes`. */
  plane: number;
}

/** What the 2007 program's files repeat of its input, beyond the model itself. Plain data: stored files hold it. */
export interface InputEcho {
  /** NPARDIS, which need not be the number of distributed parameters. */
  distributedLength?: number;
  /** OPERATION 4. */
  isOneObservation?: boolean;
  /** Each parameter's clusters stand by layer, then as its file lists them. */
  parameters?: { name: string; value: number; clusters: EchoedCluster[] }[];
  /** Multiplier arrays of a whole layer, which clusters may share. */
  planes?: Float64Array[];
}
