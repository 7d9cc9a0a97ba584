import type { FlowEquations } from "../equations.js";
import { NodeStatus } from "../model.js";
import { Boundary } from "../terms/boundary.js";
import { Well } from "../terms/well.js";
import type { FlowSystem } from "./flow-system.js";
import { forEachRamp } from "./ramps.js";
import { Stacks } from "./stacks.js";
import { StrandedGroups } from "./stranded-groups.js";

/** A falling node keeps this share of its height above the base of its stack. */
const KEPT_SHARE = 0.1;
/** A node that may have to pass its base does so after this many falls, each steeper than the last. */
const GUARDED_FALLS = 3;
/** The share of its thickness that a node holds in a steady state. It carries no water, but still has a slope. */
export const FILM = 3e-9;
const NIL_CHANGE = 1e-9;
const UNSETTLED = 1e-5;
const REACH = { shrink: 0.5, leastShrink: 0.25, leastShare: 0.01, grow: 2, recover: 1.2 };

/**
 * Cuts each node's Newton step down to where its linear model holds. Near the solution it changes nothing, so the
 * convergence stays quadratic.
 */
export class StepLimiter {
  /** The largest change that the last step asked for, and where. A film that is held in place asks for none. */
  largestChange = 0;
  worstNode = 0;
  private readonly stacks: Stacks;
  /** How far each node may move. It shrinks when the node swings, and grows while the node keeps its direction. */
  private readonly reach: Float64Array;
  private readonly asked: Float64Array;
  private readonly lastTaken: Float64Array;
  private readonly falls: Uint8Array;
  /** 1 for the lowest node of a stack that a boundary drains even when it is dry. */
  private readonly isDrained: Uint8Array;
  private readonly stranded: StrandedGroups;
  private readonly equations: FlowEquations;

  constructor(system: FlowSystem) {
    const equations = (this.equations = system.equations);
    this.stranded = new StrandedGroups(system);
    const { count } = equations.model.nodes;
    this.stacks = new Stacks(equations.model);
    [this.reach, this.asked, this.lastTaken] = [0, 1, 2].map(() => new Float64Array(count));
    [this.falls, this.isDrained] = [0, 1].map(() => new Uint8Array(count));
  }

  reset(): void {
    this.reach.set(this.stacks.height);
    for (const history of [this.lastTaken, this.falls, this.isDrained]) history.fill(0);
    this.stranded.reset();
  }

  /** True if it altered the change. */
  apply(change: Float64Array, floating: readonly number[]): boolean {
    const { asked, stacks } = this;
    const { heads, status } = this.equations.conditions;
    asked.set(change);
    this.findDrainedStacks();
    const moving = this.stranded.hurry(change, floating);

    for (let node = 0; node < change.length; node++) {
      if (status[node] !== NodeStatus.Variable) continue;
      change[node] = this.aboveBase(node, heads[node] - stacks.base[node], this.withinReach(node, change[node]));
    }
    for (const node of moving) if (change[node] > 0) change[node] += Math.max(0, stacks.base[node] - heads[node]);
    forEachRamp(this.equations, (node, low, high) => {
      const end = heads[node] + change[node];
      const leaps = (heads[node] >= high && end < low) || (heads[node] <= low && end > high);
      if (leaps) change[node] = (low + high) / 2 - heads[node];
    });
    this.carryDryNodes(change);
    this.lastTaken.set(change);
    const isAltered = this.measure(change);
    // A group that still gains or loses water is not at rest, however little it moves.
    for (const node of moving) this.count(node, Math.max(Math.abs(change[node]), UNSETTLED));
    return isAltered;
  }

  private withinReach(node: number, step: number): number {
    const { reach } = this;
    const last = this.lastTaken[node];
    const full = this.stacks.height[node];
    const size = Math.abs(step);
    if (step * last < 0 && size > REACH.shrink * Math.abs(last)) {
      const least = Math.max(REACH.leastShrink * Math.min(reach[node], size), REACH.leastShare * Math.min(size, full));
      reach[node] = Math.max(REACH.shrink * Math.abs(last), least);
    } else if (size > reach[node]) {
      if (step * last > 0) reach[node] *= REACH.grow;
    } else if (reach[node] < full) reach[node] *= REACH.recover;
    return size > reach[node] ? Math.sign(step) * reach[node] : step;
  }

  private aboveBase(node: number, height: number, step: number): number {
    if (height === Infinity) return step;
    const film = this.film(node);
    if (film > 0) return Math.max(step, Math.max(KEPT_SHARE * height, film) - height);
    if (step > 0) this.falls[node] = 0;
    const plunges = height > NIL_CHANGE && height + step < KEPT_SHARE * height && this.falls[node] < GUARDED_FALLS;
    return plunges ? (KEPT_SHARE ** (2 ** this.falls[node]++) - 1) * height : step;
  }

  /** The least height that a node keeps, or 0. Without storage, nothing else steadies a node that drains to nothing. */
  private film(node: number): number {
    const { model, conditions } = this.equations;
    const { top, bottom } = model.nodes;
    if (!conditions.step.steady || this.stacks.base[node] !== bottom[node] || this.isDrained[node]) return 0;
    const film = FILM * (top[node] - bottom[node]);
    return conditions.heads[node] - bottom[node] >= film / 2 ? film : 0;
  }

  private findDrainedStacks(): void {
    const { model, conditions, terms } = this.equations;
    if (!conditions.step.steady || !model.smoothing) return;
    const { top, bottom } = model.nodes;
    for (const term of terms) {
      if (!(term instanceof Boundary) || term instanceof Well) continue;
      for (let entry = 0; entry < term.nodes.length; entry++) {
        if (term.flows[entry] >= 0) continue;
        const node = this.stacks.lowest[term.nodes[entry]];
        const fill = (conditions.heads[node] - bottom[node]) / (top[node] - bottom[node]);
        if (fill < 10 * model.smoothing) this.isDrained[node] = 1;
      }
    }
  }

  /** A dry node that was to move with the node below it still does, when that node's step is cut. */
  private carryDryNodes(change: Float64Array): void {
    const { asked, stacks } = this;
    const { vertical, nodes } = this.equations.model;
    const { heads } = this.equations.conditions;
    for (const face of stacks.faces) {
      const [upper, lower] = [vertical.upper[face], vertical.lower[face]];
      if (change[lower] === asked[lower] || stacks.base[upper] === -Infinity) continue;
      const lead = asked[upper] - asked[lower];
      const room = nodes.bottom[upper] - heads[upper];
      if (room < 0 || Math.abs(lead) >= Math.min(Math.abs(asked[lower]) / 2, stacks.height[upper])) continue;
      const carried = change[lower] + lead;
      if (carried < Math.max(room, change[upper])) change[upper] = carried;
    }
  }

  private measure(change: Float64Array): boolean {
    const { asked, stacks } = this;
    const { heads } = this.equations.conditions;
    let isAltered = false;
    this.largestChange = 0;
    for (let node = 0; node < change.length; node++) {
      let size = Math.abs(asked[node]);
      if (change[node] !== asked[node]) {
        isAltered = true;
        const lowest = stacks.lowest[node];
        const film = this.film(lowest);
        const held = film && Math.max(0, stacks.base[node] + film - heads[lowest] - asked[lowest]);
        size = Math.min(size, Math.abs(asked[node] + held));
      }
      this.count(node, size);
    }
    return isAltered;
  }

  private count(node: number, size: number): void {
    if (size <= this.largestChange) return;
    this.largestChange = size;
    this.worstNode = node;
  }
}
