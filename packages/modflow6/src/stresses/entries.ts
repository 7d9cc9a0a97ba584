import type { TimeStep } from "@adj/flow";
import type { Block } from "../blocks/block.js";

/** A stress package's entries in one time step. Arrays that have not changed are those of the step before. */
export interface Entries {
  /** -1 for an entry of an array whose cell is no node. */
  nodes: Int32Array;
  /** The package's own values, then its auxiliary variables. */
  columns: Float64Array[];
  names?: (string | undefined)[];
  block: Block;
}

/** Takes each step in order, with its PERIOD block if one begins there. Returns the same object while nothing changes. */
export type EntrySource = (step: TimeStep, block: Block | undefined) => Entries | undefined;

/** `last` with these columns, or itself if it has them already. */
export function withColumns(last: Entries, columns: Float64Array[]): Entries {
  return columns.every((column, index) => column === last.columns[index]) ? last : { ...last, columns };
}
