import { copyOf, type FixedLink, type PreviousLink, type TimeStep } from "@adj/flow";
import type { Workspace } from "@adj/sparse";
import type { TargetSet } from "../target.js";
import { addScaled } from "../vectors.js";
import { statesEvents, type StateUse, type SweepEvent } from "./events.js";
import type { SparseVector } from "./locations.js";
import { MemorySweep } from "./memory-sweep.js";
import type { Batch, Lane } from "./plan.js";

export interface SweepOptions {
  /** The relative residual of iterative solves, where it is to be tighter than the solver's own. */
  tolerance?: number;
  /** Told of each solved step, with the largest relative residual of its adjoint equations. */
  onStep?: (step: TimeStep, residual: number) => void;
}

/** The adjoint states of each batch, from the last step to the first. */
export function* sweep(
  targets: TargetSet,
  batches: readonly Batch[],
  options: SweepOptions = {},
): Generator<SweepEvent> {
  let lanesLeft = batches.reduce((sum, { lanes }) => sum + lanes.length, 0);
  for (const batch of batches) {
    yield { kind: "batch", rows: Int32Array.from(batch.rows) };
    const isOneStep = targets.solution.system.equations.steps.length === 1;
    const batchSweep = new BatchSweep(targets, batch, options, isOneStep ? lanesLeft : 0);
    try {
      yield* batchSweep.run();
    } finally {
      batchSweep.release();
    }
    lanesLeft -= batch.lanes.length;
  }
}

/** How many steps `sweep` goes through, at most. */
export function sweepLength(batches: readonly Batch[]): number {
  return batches.reduce((sum, batch) => sum + lastStepOf(batch) + 1, 0);
}

const lastStepOf = ({ lanes }: Batch): number => lanes.reduce((last, lane) => Math.max(last, lane.lastStep), -1);

class BatchSweep {
  /** A lane has a vector from its first source on, for as long as it carries something into the step before. */
  private readonly vectors = new Map<Lane, Float64Array>();
  /** For equation 2-43: the sum of a shared lane's states so far. */
  private readonly sums = new Map<Lane, Float64Array>();
  private readonly ownLanes: Map<number | undefined, Lane>;
  /** The step that the solver stands at. */
  private entered?: {
    step: number;
    fixedLinks: FixedLink[];
    previousLinks: PreviousLink[];
    previousSlopes?: Float64Array;
  };
  private slopesCopy?: Float64Array;
  private readonly memory?: MemorySweep;

  constructor(
    private readonly targets: TargetSet,
    private readonly batch: Batch,
    private readonly options: SweepOptions,
    private readonly solvesAhead: number,
  ) {
    this.ownLanes = new Map(batch.lanes.map((lane) => [lane.row, lane]));
    if (targets.solution.system.equations.memory)
      this.memory = new MemorySweep(targets, (lane) => this.vectorOf(lane, this.vectors));
  }

  *run(): Generator<SweepEvent> {
    for (let step = lastStepOf(this.batch); step >= 0; step--) {
      const inRange = this.batch.lanes.filter((lane) => lane.firstStep <= step && step <= lane.lastStep);
      this.addMemorySources(inRange, step);
      for (const lane of inRange) this.addSource(lane, step);
      const lanes = inRange.filter((lane) => this.vectors.has(lane));
      const earlier = inRange.map((lane) => this.previousSource(lane, step));
      if (lanes.length) yield* this.step(lanes, step);
      inRange.forEach((lane, n) => this.add(lane, earlier[n]));
      if (this.memory) yield* this.memory.end(step);
    }
  }

  private *step(lanes: Lane[], step: number): Generator<SweepEvent> {
    this.enter(step, lanes);
    this.solve(lanes, step);
    for (const lane of lanes) this.memory?.addState(step, lane, this.vectors.get(lane)!);
    yield* statesEvents(lanes.map((lane) => ({ state: this.vectors.get(lane)!, uses: usesAt(lane, step) })));
    yield* statesEvents(this.steadyStarts(lanes, step));
    this.carry(lanes, step);
  }

  release(): void {
    for (const lane of this.batch.lanes) this.drop(lane);
    if (this.slopesCopy) this.workspace.release(this.slopesCopy);
  }

  private get workspace(): Workspace {
    return this.targets.solution.system.workspace;
  }

  private addSource(lane: Lane, step: number): void {
    const { row, source } = lane;
    if (source && step === lane.lastStep) {
      this.add(lane, source);
    } else if (row !== undefined && this.targets.looksAt(row, step)) {
      let vector: Float64Array | undefined;
      this.targets.visitSource(row, step, (node, value) => {
        if (value !== 0) (vector ??= this.vectorOf(lane, this.vectors))[node] += value;
      });
    }
  }

  /** A model with memory has laws, and so each lane is one row's own. */
  private addMemorySources(inRange: Lane[], step: number): void {
    const { memory, vectors, targets } = this;
    if (!memory) return;
    const lanes = inRange.filter(
      (lane) => vectors.has(lane) || memory.carries(lane) || targets.looksAt(lane.row!, step),
    );
    if (lanes.length) memory.begin(step, lanes);
  }

  /** Within an exact run, the equations of the step after serve again. */
  private enter(step: number, lanes: Lane[]): void {
    const staysInRun = ({ location }: Lane): boolean =>
      !!location && !location.run.approximation && step < location.run.last;
    const isSame = this.entered?.step === step + 1 && lanes.every(staysInRun);
    if (isSame) {
      this.entered!.step = step;
      return;
    }
    const { solution } = this.targets;
    solution.setSolverTo(step);
    const { previousSlopes } = solution.at(step);
    this.entered = {
      step,
      fixedLinks: solution.system.matrix.fixedLinks,
      previousLinks: solution.at(step).previousLinks(),
      // A copy, because whoever takes the events may evaluate the equations at other steps.
      previousSlopes:
        previousSlopes && copyOf(previousSlopes, (this.slopesCopy ??= this.workspace.vector(previousSlopes.length))),
    };
  }

  private solve(lanes: Lane[], step: number): void {
    const { solver, equations } = this.targets.solution.system;
    const vectors = lanes.map((lane) => this.vectors.get(lane)!);
    const stepsAhead = lanes.reduce((sum, lane) => sum + (lane.location ? step - lane.firstStep + 1 : 1), 0);
    const { residuals } = solver.solve(vectors, {
      transpose: true,
      tolerance: this.options.tolerance,
      expectedSolves: Math.max(stepsAhead, this.solvesAhead),
    });
    for (const vector of vectors) {
      for (const { variable, fixed, slope } of this.entered!.fixedLinks) vector[fixed] += slope * vector[variable];
    }
    this.options.onStep?.(
      equations.steps[step],
      residuals.reduce((largest, residual) => Math.max(largest, residual)),
    );
  }

  /** Equation 2-43: a row's state in the steady step is the steady response less the sum of its transient states. */
  private steadyStarts(lanes: Lane[], step: number): { state: Float64Array; uses: StateUse[] }[] {
    const leading = lanes.filter(({ location }) => location?.run.leadsTo === "steady");
    this.workspace.combine(
      "add",
      leading.map((lane) => [this.vectorOf(lane, this.sums), this.vectors.get(lane)!]),
    );
    return leading.flatMap((lane) => {
      const { first } = lane.location!.run;
      const ending = usesAt(lane, step).filter((use) => use.step === first);
      const uses = ending.map(({ row, weight }) => ({ row, step: first - 1, weight: -weight }));
      return uses.length ? [{ state: this.sums.get(lane)!, uses }] : [];
    });
  }

  /** Turns states into their shares of the sources of the step before. */
  private carry(lanes: Lane[], step: number): void {
    const { previousSlopes, previousLinks } = this.entered!;
    const nodes = previousLinks.map(({ unknown }) => unknown);
    const linked = lanes.map((lane) => {
      const state = this.vectors.get(lane)!;
      return { nodes, values: previousLinks.map(({ equation, slope }) => slope * state[equation]) };
    });
    if (previousSlopes)
      this.workspace.combine(
        "multiply",
        lanes.map((lane) => [this.vectors.get(lane)!, previousSlopes]),
      );
    for (const lane of lanes) {
      if (lane.location?.run.leadsTo === "onward") {
        for (const use of usesAt(lane, step)) {
          if (use.step !== lane.location.run.first) continue;
          addScaled(this.vectorOf(this.ownLanes.get(use.row)!, this.vectors), use.weight, this.vectors.get(lane)!);
        }
      }
      if (!previousSlopes || step === lane.firstStep) this.drop(lane);
    }
    lanes.forEach((lane, n) => step > lane.firstStep && this.add(lane, linked[n]));
  }

  /** What the flows that a lane's row observes in a step owe to the step before. */
  private previousSource({ row }: Lane, step: number): SparseVector {
    const source: SparseVector = { nodes: [], values: [] };
    if (row === undefined || !this.targets.looksAt(row, step)) return source;
    this.targets.visitPreviousSource(row, step, (node, value) => {
      source.nodes.push(node);
      source.values.push(value);
    });
    return source;
  }

  private add(lane: Lane, { nodes, values }: SparseVector): void {
    if (!nodes.length) return;
    const vector = this.vectorOf(lane, this.vectors);
    for (let n = 0; n < nodes.length; n++) vector[nodes[n]] += values[n];
  }

  private vectorOf(lane: Lane, kept: Map<Lane, Float64Array>): Float64Array {
    const { workspace, equations } = this.targets.solution.system;
    return kept.get(lane) ?? kept.set(lane, workspace.vector(equations.size)).get(lane)!;
  }

  private drop(lane: Lane): void {
    for (const kept of [this.vectors, this.sums]) {
      if (kept.has(lane)) this.workspace.release(kept.get(lane)!);
      kept.delete(lane);
    }
  }
}

function usesAt({ uses, location }: Lane, step: number): StateUse[] {
  const first = location?.run.first ?? 0;
  return uses
    .filter(({ shift }) => step - shift >= first)
    .map(({ row, shift, weight }) => ({ row, step: step - shift, weight }));
}
