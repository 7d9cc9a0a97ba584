import type { FlowSystem } from "./flow-system.js";

/** A group's step is far too short to reach an outlet, so it grows by this each time. */
const GAIN = 4;
const MOST_TIMES = 40;
/** A net flow below this share of a saturated face's, under a drop of its own thickness, is that of films. */
const NIL_SHARE = 1e-10;

/** Hurries the groups of stranded nodes that gain or lose water toward the level at which they find an outlet. */
export class StrandedGroups {
  /** For how many steps in a row each stranded node has had to move. */
  private times = new Map<number, number>();

  constructor(private readonly system: FlowSystem) {}

  reset(): void {
    this.times.clear();
  }

  /** Returns the nodes that it moves. Floating nodes are stranded too, but have a tether of their own. */
  hurry(change: Float64Array, floating: readonly number[]): number[] {
    const { matrix, equations, model } = this.system;
    const lastTimes = this.times;
    this.times = new Map();
    if (matrix.stranded.length === 0) return [];
    const imbalance = new Float64Array(equations.size);
    equations.imbalance(imbalance);
    for (const group of this.groups(floating)) {
      const sum = (value: (node: number) => number): number => group.reduce((total, node) => total + value(node), 0);
      const netInflow = sum((node) => imbalance[node]);
      const nilFlow =
        NIL_SHARE * sum((node) => matrix.outlets!.widest[node] * (model.nodes.top[node] - model.nodes.bottom[node]));
      if (Math.abs(netInflow) <= nilFlow) continue;
      const times = group.reduce((least, node) => Math.min(least, (lastTimes.get(node) ?? -1) + 1), MOST_TIMES);
      const shift = ((GAIN ** times - 1) * sum((node) => change[node])) / group.length;
      for (const node of group) {
        change[node] += shift;
        this.times.set(node, (lastTimes.get(node) ?? -1) + 1);
      }
    }
    return [...this.times.keys()];
  }

  private *groups(floating: readonly number[]): Generator<number[]> {
    const { stranded, pattern } = this.system.matrix;
    const left = new Set(stranded);
    for (const node of floating) left.delete(node);
    for (const first of left) {
      const group = [first];
      left.delete(first);
      for (const node of group) {
        for (let slot = pattern.rowStart[node]; slot < pattern.rowStart[node + 1]; slot++) {
          if (left.delete(pattern.columnIndex[slot])) group.push(pattern.columnIndex[slot]);
        }
      }
      yield group;
    }
  }
}
