import type { FeatureTable } from "../tables.js";

/** An entry is one system of interbeds in one node. Its storage inputs are coefficients, with the thickness in them. */
export interface InterbedTable extends FeatureTable<"interbeds", "elastic" | "inelastic"> {
  /** At the start. A lower head takes its place, then and later. */
  preconsolidationHeads: Float64Array;
  /** What stands for the head of a node that a steady step has left dry. */
  dryHead: number;
  /** They release nothing while the head is below the node's bottom. */
  endsAtBottom: boolean;
}
