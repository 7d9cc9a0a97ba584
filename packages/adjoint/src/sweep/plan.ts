import type { Warn } from "@adj/base";
import { append, type TargetSet } from "../target.js";
import { findLocations, type Location, type SparseVector } from "./locations.js";

/** A lane's state at step s is, times `weight`, part of the adjoint state of `row` at step s - `shift`. */
export interface Use {
  row: number;
  shift: number;
  weight: number;
}

/** One vector that is swept backward, from `lastStep` down to `firstStep` at most. */
export interface Lane {
  firstStep: number;
  lastStep: number;
  uses: Use[];
  /** The lane takes this row's sources in each of its steps. */
  row?: number;
  /** Or it has this one source, in its last step. */
  source?: SparseVector;
  /** Set for the shared lane of a location, whose uses end with the location's run. */
  location?: Location;
}

/** Rows that are swept together, and finished together. */
export interface Batch {
  rows: number[];
  lanes: Lane[];
}

export interface PlanOptions {
  /** The rows to sweep, ascending. Their results do not depend on which others are swept. Default: all. */
  rows?: readonly number[];
  /** Share a location's sweep even where that is approximate: the guide's MODE > 0. */
  byLocation?: boolean;
  /** How many vectors of one value a node a batch may hold, counting one for the sums of each row. */
  vectorBudget?: number;
  warn?: Warn;
}

/** Where a batch is one solve, small batches cost nothing and let rows stream out early. */
export const ONE_STEP_BATCH_ROWS = 32;

/** In a small model, keeping track of a vector takes more memory than its values. */
const MOST_VECTORS = 4096;

export function planSweeps(targets: TargetSet, options: PlanOptions = {}): Batch[] {
  const { rows = [...targets.targets.keys()], byLocation = false, vectorBudget = Infinity, warn } = options;
  const locationOfRow = new Map<number, Location>();
  for (const location of findLocations(targets, byLocation)) {
    for (const row of location.impulses.keys()) locationOfRow.set(row, location);
  }
  const groups = new Map<Location | number, number[]>();
  for (const row of rows) append(groups, locationOfRow.get(row) ?? row, row);
  for (const reason of new Set(rows.map((row) => locationOfRow.get(row)?.run.approximation))) {
    if (reason) warn?.(`MODE asks for one sweep a location, and that is approximate here: ${reason}. MODE 0 is exact.`);
  }

  const isOneStep = targets.solution.system.equations.steps.length === 1;
  const budget = Math.min(vectorBudget, isOneStep ? 2 * ONE_STEP_BATCH_ROWS : MOST_VECTORS);
  const batches: Batch[] = [];
  let vectors = Infinity;
  for (const [owner, members] of groups) {
    for (const { rows, lanes } of fittingParts(targets, owner, members, budget)) {
      const needed = vectorsOf({ rows, lanes });
      if (!batches.length || vectors + needed > budget) {
        batches.push({ rows: [], lanes: [] });
        vectors = 0;
      }
      for (const row of rows) batches[batches.length - 1].rows.push(row);
      for (const lane of lanes) batches[batches.length - 1].lanes.push(lane);
      vectors += needed;
    }
  }
  for (const batch of batches) batch.rows.sort((a, b) => a - b);
  return batches;
}

/** The lanes of a row on its own, or of a location's rows in as many parts as it takes to fit the budget. */
function fittingParts(targets: TargetSet, owner: Location | number, rows: number[], budget: number): Batch[] {
  if (typeof owner === "number") return [{ rows, lanes: [ownLane(owner, targets.stepsOf(owner).at(-1) ?? -1)] }];
  const whole = { rows, lanes: sharedLanes(targets, owner, rows) };
  if (rows.length === 1 || vectorsOf(whole) <= budget) return [whole];
  const half = Math.ceil(rows.length / 2);
  return [rows.slice(0, half), rows.slice(half)].flatMap((part) => fittingParts(targets, owner, part, budget));
}

function vectorsOf({ rows, lanes }: Batch): number {
  return rows.length + lanes.length;
}

function ownLane(row: number, lastStep: number): Lane {
  return { row, firstStep: 0, lastStep, uses: [{ row, shift: 0, weight: 1 }] };
}

function sharedLanes(targets: TargetSet, location: Location, rows: number[]): Lane[] {
  const { source, run, lastStep, impulses } = location;
  const uses = rows.flatMap((row) =>
    impulses
      .get(row)!
      .filter(({ step }) => step >= run.first)
      .map(({ step, weight }) => ({ row, shift: lastStep - step, weight })),
  );
  const leastShift = uses.reduce((least, { shift }) => Math.min(least, shift), Infinity);
  const lanes: Lane[] = [
    { source, location, firstStep: run.steady ? lastStep : run.first + leastShift, lastStep, uses },
  ];

  const before = run.first - 1;
  if (run.leadsTo === "steady") {
    const total = (row: number): number => impulses.get(row)!.reduce((sum, { weight }) => sum + weight, 0);
    const steadyUses = rows.map((row) => ({ row, shift: 0, weight: total(row) }));
    lanes.push({ source, firstStep: before, lastStep: before, uses: steadyUses });
  }
  for (const row of rows) {
    const lastOwnStep = Math.min(run.first, impulses.get(row)![0].step) - 1;
    if (run.leadsTo === "onward" || targets.stepsOf(row)[0] <= lastOwnStep) lanes.push(ownLane(row, lastOwnStep));
  }
  return lanes;
}

/** The number of backward sweeps, which the tangent method has to beat. */
export function sweepCount(batches: readonly Batch[]): number {
  return batches.reduce((sum, { lanes }) => sum + lanes.filter((lane) => lane.location || !lane.source).length, 0);
}
