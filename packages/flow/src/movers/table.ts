import type { FeatureTable } from "../tables.js";

export const MoveRule = {
  /** A share of all that is offered. */
  Share: 0,
  /** What is left above a rate. */
  Excess: 1,
  /** A rate, or nothing if less is left. */
  Threshold: 2,
  /** What is left, up to a rate. */
  UpTo: 3,
} as const;

/** Entries of a stress table that offer what they take from the aquifer. */
export interface ListedProviders {
  table: number;
  entries: Int32Array;
  /** The port of each, among the mover's own. */
  offers: Int32Array;
  /** An entry in a fixed node offers its flow too, though the aquifer does not feel it. */
  actsInFixedNodes: boolean;
}

/** The moves of each provider stand together, in the order in which they are served. `nodes` is empty. */
export interface MoverTable extends FeatureTable<"mover", "amount"> {
  /** For each provider, the port that holds what it offers. */
  offers: Int32Array;
  /** For each provider, the port that is told what was taken. */
  takings: Int32Array;
  /** Each provider's first move, and last the number of moves. */
  firstMove: Int32Array;
  rules: Uint8Array;
  /** For each move, the port that gets the water. */
  receivers: Int32Array;
  listed: ListedProviders[];
}
