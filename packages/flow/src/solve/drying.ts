import { indicesWhere } from "@adj/base";
import { groupBy, membersOf } from "../group-by.js";
import { isWet, NodeStatus, type Model, type State, type Wetting } from "../model.js";

/** A node that is wetted this often in one time step, and lately, is flipping. */
const FLIPPING = { times: 5, withinTries: 20 };

/** MODFLOW's rules for which nodes are wet. They are applied between Picard steps, unit by unit from the top, or in one sweep. */
export class Drying {
  /** The nodes that can go dry, for each unit that has some. A sweep takes them all as one. */
  private readonly units: Int32Array[];
  /** Absent once wetting has ended for the time step. */
  private wetting?: Wetting;
  private tries = 0;
  /** In this time step, after its first iteration. */
  private readonly dried = new Set<number>();
  private readonly wettings = new Map<number, { times: number; lastTry: number }>();

  constructor(private readonly model: Model) {
    const canDry = model.units.map(({ thickness }) => thickness === "convertible" || thickness === "unconfined");
    const { count, unit: unitOf } = model.nodes;
    this.units =
      model.wetting?.sweeps && canDry.includes(true)
        ? [indicesWhere(count, (node) => canDry[unitOf[node]])]
        : canDry.flatMap((can, unit) => (can ? [membersOf(groupBy(unitOf, canDry.length), unit)] : []));
  }

  get isPossible(): boolean {
    return this.units.length > 0;
  }

  get isWetting(): boolean {
    return this.wetting !== undefined;
  }

  /** Begins a time step. */
  restart(mayWet: boolean): void {
    this.wetting = mayWet ? this.model.wetting : undefined;
    this.wettings.clear();
    this.dried.clear();
  }

  canDry(node: number): boolean {
    const { thickness } = this.model.units[this.model.nodes.unit[node]];
    return thickness === "convertible" || thickness === "unconfined";
  }

  /** The nodes that a step on the way dried, though water now stands above their bottoms beside or below them. */
  doubtfulNodes({ heads, status }: State): number[] {
    const { bottom } = this.model.nodes;
    const standsAbove = (node: number) => (other: number) => isWet(status[other]) && heads[other] > bottom[node];
    return [...this.dried]
      .filter((node) => !isWet(status[node]) && this.neighbours(node, true).some(standsAbove(node)))
      .sort((a, b) => a - b);
  }

  /** Wets no more nodes in this time step, and returns those that it would have. */
  endWetting(state: State): number[] {
    const { wetting } = this;
    this.wetting = undefined;
    return wetting ? this.units.flatMap((unit) => [...this.wettable(wetting, state, unit)]) : [];
  }

  /** Wets and dries nodes before the Picard step of this number. True if any changed. */
  update(state: State, iteration: number, onFixedNodeDry: (node: number) => never): boolean {
    const { heads, status } = state;
    const { nodes } = this.model;
    const wetting = this.wetting && iteration % this.wetting.interval === 0 ? this.wetting : undefined;
    if (wetting) this.tries++;
    let changed = false;
    for (const unit of this.units) {
      if (wetting) {
        const wetted = this.wet(wetting, state, unit);
        for (const node of wetted) {
          this.wettings.set(node, { times: (this.wettings.get(node)?.times ?? 0) + 1, lastTry: this.tries });
        }
        changed ||= wetted.length > 0;
      }
      for (const node of unit) {
        if (!isWet(status[node]) || this.saturatedThickness(heads, node) > 0) continue;
        if (status[node] === NodeStatus.Fixed) onFixedNodeDry(node);
        if (iteration > 1) this.dried.add(node);
        status[node] = NodeStatus.Dry;
        heads[node] = nodes.bottom[node];
        changed = true;
      }
    }
    return changed;
  }

  /** True if the rules would change no node. */
  isSettled(state: State): boolean {
    const { wetting } = this;
    return this.units.every((unit) =>
      unit.every((node) =>
        isWet(state.status[node])
          ? state.heads[node] > this.model.nodes.bottom[node]
          : !wetting || this.wettingHead(wetting, state, node) === undefined,
      ),
    );
  }

  /** The largest share of a node's height above its bottom that a change of heads, already made, amounts to. */
  nearness({ heads, status }: State, change: Float64Array): number {
    const { bottom } = this.model.nodes;
    let largest = 0;
    for (const unit of this.units) {
      for (const node of unit) {
        if (status[node] !== NodeStatus.Variable) continue;
        if (heads[node] <= bottom[node]) return Infinity;
        largest = Math.max(largest, Math.abs(change[node]) / (heads[node] - bottom[node]));
      }
    }
    return largest;
  }

  /** True if a change of heads, not yet made, takes a node to its bottom. */
  wouldDry({ heads, status }: State, change: Float64Array): boolean {
    const { bottom } = this.model.nodes;
    return this.units.some((unit) =>
      unit.some((node) => status[node] === NodeStatus.Variable && heads[node] + change[node] <= bottom[node]),
    );
  }

  /** The node that has been wetted most often, of those that go on wetting and drying. */
  flippingNode(): { node: number; times: number } | undefined {
    let worst: { node: number; times: number } | undefined;
    for (const [node, { times, lastTry }] of this.wettings) {
      if (this.tries - lastTry < FLIPPING.withinTries && times > (worst?.times ?? FLIPPING.times))
        worst = { node, times };
    }
    return worst;
  }

  /** Returns the nodes that it wets. Only in a sweep can a node just wetted wet a neighbour. */
  private wet(wetting: Wetting, state: State, unit: Int32Array): number[] {
    const found = new Map<number, number>();
    const set = (head: number, node: number): void =>
      void ([state.status[node], state.heads[node]] = [NodeStatus.Variable, head]);
    for (const node of unit) {
      const head = this.wettingHead(wetting, state, node);
      if (head === undefined) continue;
      found.set(node, head);
      if (wetting.sweeps) set(head, node);
    }
    found.forEach(set);
    return [...found.keys()];
  }

  private wettable(wetting: Wetting, state: State, unit: Int32Array): Int32Array {
    return unit.filter((node) => this.wettingHead(wetting, state, node) !== undefined);
  }

  private saturatedThickness(heads: Float64Array, node: number): number {
    const { nodes, units } = this.model;
    const hasTop = units[nodes.unit[node]].thickness === "convertible";
    return (hasTop ? Math.min(heads[node], nodes.top[node]) : heads[node]) - nodes.bottom[node];
  }

  /** The head that a dry node starts from, if a neighbour stands high enough to wet it. */
  private wettingHead(wetting: Wetting, { heads, status }: State, node: number): number | undefined {
    const threshold = wetting.threshold[node];
    if (threshold === 0 || isWet(status[node])) return undefined;
    const bottom = this.model.nodes.bottom[node];
    const source = this.neighbours(node, threshold > 0).find(
      (neighbour) => status[neighbour] === NodeStatus.Variable && heads[neighbour] >= bottom + Math.abs(threshold),
    );
    if (source === undefined) return undefined;
    return bottom + wetting.factor * (wetting.startsFromThreshold ? Math.abs(threshold) : heads[source] - bottom);
  }

  /** The node below, then those beside in the order of their faces. A sweep has those above too, and goes by number. */
  private neighbours(node: number, withLateral: boolean): number[] {
    const { nodes, lateral, vertical, wetting } = this.model;
    const facesWith = (ends: Int32Array): number[] => [...membersOf(groupBy(ends, nodes.count), node)];
    const below = facesWith(vertical.upper).map((face) => vertical.lower[face]);
    const faces = withLateral ? [...facesWith(lateral.from), ...facesWith(lateral.to)].sort((a, b) => a - b) : [];
    const found = [...below, ...faces.map((face) => lateral.from[face] + lateral.to[face] - node)];
    if (!wetting?.sweeps) return found;
    return [...found, ...facesWith(vertical.lower).map((face) => vertical.upper[face])].sort((a, b) => a - b);
  }
}
