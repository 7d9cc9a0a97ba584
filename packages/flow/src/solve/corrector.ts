import { ComputationError } from "@adj/base";
import { OutOfMemoryError, SingularMatrixError, type SolveOptions } from "@adj/sparse";
import { unknownsWithRole } from "../features.js";
import { floatingNodes, tether } from "../floating-nodes.js";
import { isSameStatus, Role } from "../model.js";
import type { Conditions, Term } from "../terms/term.js";
import { Balance, type Verdict } from "./balance.js";
import { CutOffNodes } from "./cut-off-nodes.js";
import { ROUNDING } from "./equation-sizes.js";
import type { FlowSystem } from "./flow-system.js";
import { failure, inStep } from "./messages.js";
import { settleFeatures } from "./settle.js";

const DEFAULT_HEAD_TOLERANCE = 1e-9;
const DEFAULT_ITERATIONS = 1000;
const MOST_ITERATIONS = 10_000;
const FLOATING_PATIENCE = 40;
/** The share by which the diagonal of a matrix that is singular to rounding is raised. */
const NUDGE = 1e-8;
/** After this many small steps, a loose balance is the best there is; after that many, an open budget will stay so. */
const SMALL_STEPS = { loose: 3, hopeless: 12 };
/** A budget that rounding leaves off by more than this share is warned of. */
const NOTED_DISCREPANCY = 1e-5;
/** Heads that are all smaller than this share of a length unit are as good as 0. */
const LEAST_LEVEL = 1e-12;

/** One linear step toward the solution: the imbalance at the present heads, and the change that would remove it. */
export class Corrector {
  /** The imbalance after `evaluate`; the change of heads after `solve`. */
  readonly change: Float64Array;
  readonly cutOff: CutOffNodes;
  largestChange = 0;
  /** The default tolerance at the last call of `tolerance`. It shrinks with heads that are all below 1. */
  headError = DEFAULT_HEAD_TOLERANCE;
  worstNode = 0;
  /** Those of the last `solve`. */
  floating: number[] = [];
  /** The steps taken since `restart`. */
  iterations = 0;
  /** What kept the last small step from being the end. */
  fault: Verdict["fault"];
  private smallSteps = 0;
  private hasWarned = false;
  /** Before the last `solve`: the largest imbalance of a cell over its diagonal. */
  private scaledImbalance = 0;
  readonly balance: Balance;
  /** How many solves in a row have had floating nodes. */
  private floatingSolves = 0;
  private held?: { status: Uint8Array; anchors: number[] };
  private readonly levels: Int32Array;
  private readonly supply?: Float64Array;
  private readonly iterationLimit: number;

  constructor(private readonly system: FlowSystem) {
    const { solver, features } = system.model;
    this.change = system.workspace.vector(system.equations.size);
    this.levels = unknownsWithRole(system.model, Role.Level);
    if (features?.length) this.supply = new Float64Array(system.equations.size);
    this.balance = new Balance(system);
    this.cutOff = new CutOffNodes(system);
    this.iterationLimit = Math.min(MOST_ITERATIONS, Math.max(DEFAULT_ITERATIONS, solver.maxIterations ?? 0));
  }

  get canGoOn(): boolean {
    const { iterations, floatingSolves, largestChange } = this;
    return iterations < this.iterationLimit && floatingSolves < FLOATING_PATIENCE && Number.isFinite(largestChange);
  }

  restart(): void {
    this.iterations = this.floatingSolves = this.largestChange = this.smallSteps = 0;
    this.fault = undefined;
  }

  /** A solver file can tighten the default, down to what the heads can resolve. */
  tolerance({ heads }: Conditions): number {
    const level = Math.abs(heads[this.largestLevel(heads)] ?? 0);
    this.headError = DEFAULT_HEAD_TOLERANCE * Math.min(1, Math.max(level, LEAST_LEVEL));
    return Math.max(Math.min(this.headError, this.system.model.solver.headTolerance ?? Infinity), ROUNDING * level);
  }

  /**
   * Whether the heads of the last `evaluate` are the solution. A small step alone does not show that.
   * @param step `forecast` where only the next step is expected to be small; `stalled` where none will do better.
   */
  isProven(step: "forecast" | "small" | "stalled", tolerance: number): boolean {
    const { balance, change, headError } = this;
    const isTight = balance.screen(change, headError);
    // Unlike the plain imbalance, this one falls no faster for a stiff equation.
    if (step === "forecast" && this.largestChange * balance.largestError > tolerance * this.scaledImbalance)
      return false;
    const { grade, fault } = isTight ? { grade: "tight", fault: undefined } : balance.judge(change, headError);
    if (step !== "forecast") [this.fault, this.smallSteps] = [fault, this.smallSteps + 1];
    if (grade === "tight") return true;
    if (step === "forecast") return false;
    if (grade === "open") {
      const isHopeless = step === "small" && fault?.kind === "budget" && this.smallSteps >= SMALL_STEPS.hopeless;
      if (isHopeless && !this.floating.length) throw failure(this.system, this.describeFault());
      return false;
    }
    if (step === "small" && this.smallSteps < SMALL_STEPS.loose) return false;
    if (fault?.kind === "budget" && fault.share > NOTED_DISCREPANCY && !this.hasWarned) {
      this.hasWarned = true;
      this.system.warn(inStep(this.system, this.describeFault()));
    }
    return true;
  }

  describeFault(): string {
    const { kind, node, share } = this.fault!;
    const [percent, where] = [`${Number((100 * share).toPrecision(2))} percent`, this.system.describeNode(node)];
    if (kind === "equation")
      return `the heads have stopped changing, but the flows in ${where} are off balance by ${percent}`;
    return (
      `the water budget is off by ${percent}, and the heads cannot be resolved more finely. Conductances that differ too ` +
      `widely do this; the stiffest boundary is in ${where}`
    );
  }

  /** Returns the root of the summed squares of the imbalance. */
  evaluate(conditions: Conditions, extra?: Term): number {
    const { change } = this;
    const { equations } = this.system;
    if (this.supply) settleFeatures(equations, conditions, this.supply);
    equations.evaluate(conditions);
    if (extra) {
      extra.evaluate(conditions);
      equations.terms.push(extra);
    }
    equations.imbalance(change);
    let sum = 0;
    for (let node = 0; node < change.length; node++) sum += change[node] * change[node];
    if (Number.isFinite(sum)) return Math.sqrt(sum);
    const where = this.system.describeNode(largestOf(change));
    throw failure(
      this.system,
      `the flows in ${where} are too large to compute: the solution diverges, or an input is huge`,
    );
  }

  /** @param removesLoneNodes Take a node out that has no connection, as MODFLOW's solvers do. */
  solve(tolerance: number, expectedSolves: number, removesLoneNodes: boolean): void {
    const { change } = this;
    const { matrix, equations, model } = this.system;
    matrix.assemble();
    if (removesLoneNodes) for (const node of this.cutOff.removeLoneNodes()) change[node] = 0;
    this.scaledImbalance = largestRatio(change, matrix.values, matrix.diagonal, model.nodes.count);
    this.findFloating();
    this.floatingSolves = this.floating.length ? this.floatingSolves + 1 : 0;
    if (this.floating.length) tether(matrix, this.floating, change, model.nodes, 1.5 ** this.floatingSolves);
    if (this.solveLinear({ tolerance, expectedSolves })) {
      // Nearly dry nodes can leave a group all but floating, far from the solution.
      equations.imbalance(change);
      for (const slot of matrix.diagonal) matrix.values[slot] *= 1 + NUDGE;
      const error = this.solveLinear({ tolerance });
      if (error instanceof SingularMatrixError) {
        throw failure(this.system, `the equations do not determine the head in ${this.system.describeNode(error.row)}`);
      }
      if (error) throw failure(this.system, error.message);
    }
    this.worstNode = this.largestLevel(change);
    this.largestChange = Math.abs(change[this.worstNode] ?? 0);
  }

  /**
   * True if the imbalance of the last `evaluate` leaves no head further off than this. Where every node has storage, no
   * head is off by more than the largest that an imbalance would be if only its own node's anchorage took it up.
   */
  isWithin(tolerance: number): boolean {
    const { change } = this;
    const { anchorage } = this.system.matrix;
    if (this.system.equations.terms.some(({ stencil }) => stencil)) return false;
    for (let node = 0; node < change.length; node++)
      if (Math.abs(change[node]) > tolerance * anchorage[node]) return false;
    return true;
  }

  /** From the matrix as last assembled. */
  findFloating(): void {
    const { matrix, equations } = this.system;
    const { status } = equations.conditions;
    // Where no conductance varies, nodes that were all held stay so while every anchor is still there.
    const links = equations.terms.filter(({ others }) => others);
    if (
      this.held &&
      isSameStatus(this.held.status, status) &&
      this.held.anchors.every((node) => matrix.anchorage[node] > 0)
    )
      return;
    this.floating = floatingNodes(matrix, status);
    const isLasting =
      this.floating.length === 0 &&
      links.every(({ varying }) => varying?.length === 0) &&
      equations.conditions.step.steady;
    this.held = isLasting ? { status: status.slice(), anchors: anchorsOf(matrix.anchorage) } : undefined;
  }

  move({ heads }: Conditions, share: number): void {
    const { change } = this;
    for (let node = 0; node < heads.length; node++) heads[node] += share * change[node];
    this.iterations++;
  }

  release(): void {
    this.system.workspace.release(this.change);
  }

  /** Rates are in other units, and follow from the heads and levels. */
  private largestLevel(values: Float64Array): number {
    const ofNodes = largestOf(values.subarray(0, this.system.model.nodes.count));
    return this.levels.reduce(
      (worst, level) => (Math.abs(values[level]) > Math.abs(values[worst]) ? level : worst),
      ofNodes,
    );
  }

  private solveLinear(options: SolveOptions): ComputationError | undefined {
    const { solver, matrix } = this.system;
    solver.setMatrix(matrix.values);
    try {
      solver.solve([this.change], options);
    } catch (error) {
      if (!(error instanceof ComputationError) || error instanceof OutOfMemoryError) throw error;
      return error;
    }
    return undefined;
  }
}

function largestRatio(imbalance: Float64Array, values: Float64Array, diagonal: Int32Array, count: number): number {
  let largest = 0;
  for (let node = 0; node < count; node++) {
    const scale = Math.abs(values[diagonal[node]]);
    if (Math.abs(imbalance[node]) > largest * scale && scale > 0) largest = Math.abs(imbalance[node]) / scale;
  }
  return largest;
}

function anchorsOf(anchorage: Float64Array): number[] {
  const anchors: number[] = [];
  for (let node = 0; node < anchorage.length; node++) if (anchorage[node] > 0) anchors.push(node);
  return anchors;
}

/** The position of the value of largest size, or of the first that is not a number. */
export function largestOf(values: Float64Array): number {
  let position = 0;
  for (let index = 0, largest = 0; index < values.length && !Number.isNaN(largest); index++) {
    if (Math.abs(values[index]) <= largest) continue;
    largest = Math.abs(values[index]);
    position = index;
  }
  return position;
}
