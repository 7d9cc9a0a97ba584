import { append, type TargetSet } from "../target.js";
import { findRuns, type Run } from "./runs.js";

export interface SparseVector {
  nodes: number[];
  values: number[];
}

/** A row's source in one step is `weight` times its location's. */
export interface Impulse {
  step: number;
  weight: number;
}

/** Rows that look at one place at different times within a run, and so can share a sweep (the guide's section 2.7). */
export interface Location {
  source: SparseVector;
  run: Run;
  /** The last step that any of its rows looks at, where the shared sweep starts. */
  lastStep: number;
  /** For each row: those in the run, and one in the steady step before it if that is at this location too. */
  impulses: Map<number, Impulse[]>;
}

interface Sighting extends Impulse {
  source: SparseVector;
  key: string;
}

/** Sources are told apart to this many digits; those of one place differ only by the rounding of their time weights. */
const DIGITS = 13;

/** The locations that have more than one row. `forced` shares sweeps even where that is approximate. */
export function findLocations(targets: TargetSet, forced: boolean): Location[] {
  // Laws reach into the step before in ways that runs do not compare, and are seldom linear.
  if (targets.solution.system.equations.hasLaws) return [];
  const rows = [...targets.targets.keys()].filter((row) => !targets.isTransport(row));
  const rowsByStep = targets.rowsByStep(rows);
  if (rows.length < 2 || rowsByStep.size < 2) return [];
  const runs = findRuns(targets.solution, [...rowsByStep.keys()].at(-1)!, forced).filter((run) => run.first < run.last);
  const runOfStep = new Map<number, Run>();
  for (const run of runs) for (let step = run.first; step <= run.last; step++) runOfStep.set(step, run);
  const candidates = rows.filter((row) => runOfStep.has(targets.stepsOf(row).at(-1)!));

  // Rows of one place share its source.
  const places = new Map<string, Sighting>();
  const sightings = new Map<number, Sighting[]>();
  for (const [step, rowsOfStep] of targets.rowsByStep(candidates)) {
    for (const row of rowsOfStep) {
      const sighting = sight(targets, row, step);
      if (!sighting) continue;
      const { source, key } = places.get(sighting.key) ?? places.set(sighting.key, sighting).get(sighting.key)!;
      append(sightings, row, { step, weight: sighting.weight, source, key });
    }
  }

  const locations = new Map<string, Location>();
  for (const row of candidates) {
    const run = runOfStep.get(targets.stepsOf(row).at(-1)!)!;
    const seen = sightings.get(row) ?? [];
    const last = seen.at(-1);
    if (!last || last.step < run.first || seen.some(({ step, key }) => step >= run.first && key !== last.key)) continue;
    const earliest = run.leadsTo === "steady" ? run.first - 1 : run.first;
    const impulses = seen.filter(({ step, key }) => step >= earliest && key === last.key);
    const key = `${run.first} ${last.key}`;
    const location = locations.get(key) ?? { source: last.source, run, lastStep: 0, impulses: new Map() };
    location.lastStep = Math.max(location.lastStep, last.step);
    location.impulses.set(
      row,
      impulses.map(({ step, weight }) => ({ step, weight })),
    );
    locations.set(key, location);
  }
  return [...locations.values()].filter(({ impulses }) => impulses.size > 1);
}

/** A row's source in a step, as a weight times a vector whose largest value is 1. */
function sight(targets: TargetSet, row: number, step: number): Sighting | undefined {
  const sums = new Map<number, number>();
  targets.visitSource(row, step, (node, value) => sums.set(node, (sums.get(node) ?? 0) + value));
  const entries = [...sums].filter(([, value]) => value !== 0).sort(([a], [b]) => a - b);
  if (!entries.length) return undefined;
  const weight = entries.reduce((largest, [, value]) => (Math.abs(value) > Math.abs(largest) ? value : largest), 0);
  const source = { nodes: entries.map(([node]) => node), values: entries.map(([, value]) => value / weight) };
  return { step, weight, source, key: `${source.nodes} ${source.values.map((value) => value.toPrecision(DIGITS))}` };
}
