import { ComputationError } from "@adj/base";
import type { Conditions } from "../terms/term.js";
import { followsHead } from "../terms/thickness.js";
import type { Corrector } from "./corrector.js";
import type { FlowSystem } from "./flow-system.js";
import { Inertia } from "./inertia.js";
import { Restraint } from "./restraint.js";
import { FILM, StepLimiter } from "./step-limiter.js";

/** The next change is guessed from the fall of the imbalance, and trusted only to this factor. */
const FORECAST_MARGIN = 100;
/** Without upstream weighting, most runs end within these steps, and are spared the limiter's cost. */
const FREE_STEPS = 3;
/** Newton converges within a few steps of a handover, or it was too soon. */
const TRIAL_STEPS = 12;
/** Steps that may pass without halving the imbalance or the change. */
const PATIENCE = 25;
/**
 * Changes that stall for `steps` are those of still ponds if they are within `films` and `change`, or within `creep`
 * while the imbalance is that of an `error` in one head.
 */
const STILL = { steps: 5, films: 30, change: 1e-6, creep: 1e-3, error: 1e-8 };
/** Made-up time: a step's iterations and closure, how inertia changes, and the share of the diagonal that it ends at. */
const MARCH = { steps: 8, finest: 1e-4, closure: 0.01, loosen: 0.25, tighten: 2, leastShare: 1e-9 };
/** A diagonal beyond this many typical ones says nothing of the rest of the model. */
const STIFF = 100;
const CREEP = { rounds: 10, steps: 20 };

interface Attempt {
  steps?: number;
  /** Ends the attempt as a failure when false after a step. */
  holds?: () => boolean;
  inertia?: Inertia;
  /** Heads that only creep under an imbalance this small are those of still ponds, whose level nothing sets. */
  nilImbalance?: number;
}

/** Newton's method, with the nodes that are wet held as they are. */
export class Newton {
  /** Solving a step more closely than this is wasted, as the equations bend away from it. */
  private readonly finestSolve: number;
  /** The matrix changes with every head, so no later solve will want the factor of a step. */
  private readonly bends: boolean;
  private limiter?: StepLimiter;

  constructor(
    private readonly system: FlowSystem,
    private readonly corrector: Corrector,
  ) {
    this.bends = system.model.units.some(followsHead) || system.equations.hasLaws;
    this.finestSolve = this.bends ? 1e-4 : 1e-8;
  }

  /** From any start. True if it converged. */
  solve(conditions: Conditions): boolean {
    const start = conditions.heads.slice();
    if (this.attempt(conditions, {})) return true;
    if (!this.corrector.canGoOn) return false;
    conditions.heads.set(start);
    if (this.system.equations.memory && this.creep(conditions)) return true;
    conditions.heads.set(start);
    return this.march(conditions);
  }

  /** From near the solution. Goes back to the present heads unless it converges with `holds` true throughout. */
  finish(conditions: Conditions, holds: () => boolean): boolean {
    const heads = conditions.heads.slice();
    try {
      if (this.attempt(conditions, { steps: TRIAL_STEPS, holds })) return true;
    } catch (error) {
      if (!(error instanceof ComputationError)) throw error;
    }
    conditions.heads.set(heads);
    return false;
  }

  /** Restrained steps converge slowly, so plain ones try to finish after every few. */
  private creep(conditions: Conditions): boolean {
    const inertia = new Restraint(this.system.equations);
    for (let round = 0; round < CREEP.rounds && this.corrector.canGoOn; round++) {
      this.attempt(conditions, { steps: CREEP.steps, inertia });
      if (this.finish(conditions, () => true)) return true;
    }
    return false;
  }

  /** Goes through ever longer steps of made-up time, in which ponds fill and films drain in their natural order. */
  private march(conditions: Conditions): boolean {
    const { corrector, system } = this;
    const { nodes } = system.model;
    const inertia = new Inertia(nodes);
    const total = (value: (node: number) => number): number =>
      nodes.area.reduce((sum, _, node) => sum + Math.abs(value(node)), 0);
    corrector.evaluate(conditions);
    system.matrix.assemble();
    const { values, diagonal } = system.matrix;
    const most = (STIFF * corrector.balance.typicalConductance()) / nodes.count;
    const diagonalSum = total((node) => Math.min(values[diagonal[node]], most));
    const least = (MARCH.leastShare * diagonalSum) / total((node) => nodes.area[node]);
    const volume = total((node) => nodes.area[node] * (nodes.top[node] - nodes.bottom[node] || 1));
    inertia.strength = total((node) => corrector.change[node]) / volume;
    while (corrector.canGoOn) {
      inertia.start.set(conditions.heads.subarray(0, nodes.count));
      if (inertia.strength > least) {
        inertia.strength *= this.attempt(conditions, { steps: MARCH.steps, inertia }) ? MARCH.loosen : MARCH.tighten;
      } else if (this.settle(conditions, inertia, (STILL.error * diagonalSum) / nodes.count)) return true;
      else inertia.strength = least / MARCH.loosen ** 4;
    }
    return false;
  }

  /** Solves the true equations. A trace of inertia stays in the matrix, to calm ponds that stand at their rims. */
  private settle(conditions: Conditions, inertia: Inertia, nilImbalance: number): boolean {
    inertia.followsHeads = true;
    const converged = this.attempt(conditions, { inertia, nilImbalance });
    inertia.followsHeads = false;
    if (!converged) return false;
    this.corrector.evaluate(conditions);
    this.system.matrix.assemble();
    this.corrector.findFloating();
    return true;
  }

  private attempt(conditions: Conditions, { steps = Infinity, holds, inertia, nilImbalance = 0 }: Attempt): boolean {
    const { corrector, system } = this;
    let tolerance = corrector.tolerance(conditions);
    const solvesAhead =
      holds || inertia || this.bends ? 1 : system.equations.steps.length - conditions.step.index + system.laterSolves;
    const firstLimited = system.model.smoothing ? 1 : FREE_STEPS + 1;
    let imbalance = corrector.evaluate(conditions, inertia);
    let [forecast, lastChange, leastImbalance, leastChange, stalled] = [Infinity, Infinity, Infinity, Infinity, 0];
    for (let step = 1; step <= steps && stalled < PATIENCE && corrector.canGoOn; step++) {
      const needed = tolerance / (3 * FORECAST_MARGIN * forecast);
      corrector.solve(Math.min(1e-2, Math.max(this.finestSolve, needed)), solvesAhead, !holds);
      const isLimited = step >= firstLimited && this.limit(step === firstLimited);
      const change = corrector.largestChange;
      corrector.move(conditions, 1);
      if (!Number.isFinite(change) || (holds && (corrector.floating.length || !holds()))) return false;

      const lastImbalance = imbalance;
      imbalance = corrector.evaluate(conditions, inertia);
      forecast = isLimited ? Infinity : imbalance && (change * imbalance) / lastImbalance;
      tolerance = corrector.tolerance(conditions);
      const isMadeUp = inertia && !inertia.followsHeads;
      if (isMadeUp) {
        tolerance = Math.max(tolerance, MARCH.finest, MARCH.closure * distance(inertia.start, conditions.heads));
      }
      const isSmall = change <= tolerance || (change <= corrector.headError && change >= lastChange / 2);
      const isNear = isSmall || FORECAST_MARGIN * forecast <= tolerance;
      if (isNear && (isMadeUp || corrector.isProven(isSmall ? "small" : "forecast", tolerance))) return true;
      const isBounded = !isSmall && !inertia && !system.model.smoothing && corrector.isWithin(tolerance);
      if (isBounded && corrector.isProven("small", tolerance)) return true;
      lastChange = change;
      // Floating nodes keep their imbalance while they move toward a boundary.
      const gains = imbalance < leastImbalance / 2 || change < leastChange / 2 || corrector.floating.length > 0;
      stalled = gains ? 0 : stalled + 1;
      if (gains) [leastImbalance, leastChange] = [Math.min(leastImbalance, imbalance), Math.min(leastChange, change)];
      const creeps = imbalance <= nilImbalance && change <= STILL.creep;
      const isStalled = stalled >= STILL.steps && (creeps || this.isStill(conditions));
      if (isStalled && (isMadeUp || corrector.isProven("stalled", tolerance))) return true;
    }
    return false;
  }

  /** A pond without inflow stands at its rim, where a film makes its level uncertain by the film's own height. */
  private isStill({ step }: Conditions): boolean {
    const { nodes, smoothing } = this.system.model;
    const { largestChange, worstNode } = this.corrector;
    const films = largestChange / (FILM * (nodes.top[worstNode] - nodes.bottom[worstNode]));
    return step.steady && smoothing !== undefined && films <= STILL.films && largestChange < STILL.change;
  }

  private limit(isFirst: boolean): boolean {
    const { corrector, system } = this;
    if (!Number.isFinite(corrector.largestChange)) return false;
    const limiter = (this.limiter ??= new StepLimiter(system));
    if (isFirst) limiter.reset();
    const isLimited = limiter.apply(corrector.change.subarray(0, system.model.nodes.count), corrector.floating);
    corrector.largestChange = limiter.largestChange;
    corrector.worstNode = limiter.worstNode;
    return isLimited;
  }
}

function distance(first: Float64Array, second: Float64Array): number {
  return first.reduce((largest, value, index) => Math.max(largest, Math.abs(value - second[index])), 0);
}
