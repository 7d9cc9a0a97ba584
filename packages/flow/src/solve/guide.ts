import type { TimeStep } from "../time-steps.js";

/** Another program's solution of the same model, which chooses among several solutions. */
export interface HeadGuide {
  /** A value for each node, if the guide has the step: its head, -Infinity where it is dry, NaN where it is not known. */
  headsAt(step: TimeStep): Float64Array | undefined;
  /** Told at the end of the run. */
  report?(followed: Followed): void;
}

/** How far a run ended from its guide. */
export interface Followed {
  steps: number;
  largestMove: number;
  /** The cell and the time step of that move, in words. */
  where: string;
}
