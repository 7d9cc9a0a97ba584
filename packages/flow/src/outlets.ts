import { slotsOf } from "./connections.js";
import type { FlowEquations } from "./equations.js";
import type { AssembledMatrix } from "./assembled-matrix.js";
import { isUpstream, NodeStatus } from "./model.js";
import { floatingNodes } from "./floating-nodes.js";

/** A derivative below this share of a saturated face's conductance is that of a dry face. */
const DRY_SHARE = 1e-9;

/**
 * Dry upstream-weighted nodes pass no water, so they can strand themselves and the ponds between them: nothing then
 * depends on those heads, and the matrix is singular. This lets the stranded nodes' columns drain as though their
 * faces were saturated. No other column changes, and nothing flows into a stranded node, so the rest stays exact.
 */
export class Outlets {
  /** Of each upstream-weighted face when saturated, and 0 for the others. */
  private conductance?: Float64Array;
  /** The largest of those at each node. */
  readonly widest: Float64Array;
  private readonly negligible: Float64Array;
  private slots?: { ofFrom: Int32Array; ofTo: Int32Array };

  constructor(private readonly equations: FlowEquations) {
    this.widest = new Float64Array(equations.model.nodes.count);
    this.negligible = new Float64Array(equations.size);
  }

  /** Returns the stranded nodes. */
  open(matrix: AssembledMatrix): number[] {
    const { model, conditions, lateral } = this.equations;
    const { status, heads } = conditions;
    if (!heads.some((head, node) => this.isNearlyDry(node, head))) return [];
    const conductance = (this.conductance ??= this.saturatedConductances());
    const stranded = floatingNodes(matrix, status, this.negligible);
    if (stranded.length === 0) return stranded;

    const { values, diagonal, anchorage, pattern } = matrix;
    const { from, to } = model.lateral;
    const slots = (this.slots ??= { ofFrom: slotsOf(pattern, to, from), ofTo: slotsOf(pattern, from, to) });
    const isStranded = new Uint8Array(status.length);
    for (const node of stranded) isStranded[node] = 1;
    const drain = (node: number, into: number, slot: number, face: number, slope: number): void => {
      const isDry = Math.abs(slope) <= DRY_SHARE * conductance[face];
      if (!isStranded[node] || !isDry || status[into] > NodeStatus.Fixed) return;
      values[diagonal[node]] += conductance[face];
      if (status[into] === NodeStatus.Variable) values[slot] -= conductance[face];
      else anchorage[node] += conductance[face];
    };
    for (let face = 0; face < from.length; face++) {
      drain(from[face], to[face], slots.ofFrom[face], face, lateral.otherSlopes[face]);
      drain(to[face], from[face], slots.ofTo[face], face, lateral.slopes[face]);
    }
    for (const node of conditions.step.steady ? [] : stranded) {
      const storage = this.isNearlyDry(node, heads[node]) ? this.wetStorage(node) / conditions.step.length : 0;
      values[diagonal[node]] += storage;
      anchorage[node] += storage;
    }
    return stranded;
  }

  private isNearlyDry(node: number, head: number): boolean {
    const { nodes, units, smoothing = 0 } = this.equations.model;
    const isLow = head - nodes.bottom[node] < smoothing * (nodes.top[node] - nodes.bottom[node]);
    return isLow && units[nodes.unit[node]].thickness === "upstream";
  }

  private wetStorage(node: number): number {
    const { nodes, inputs } = this.equations.model;
    const elastic = (inputs.storage?.[node] ?? 0) * (nodes.top[node] - nodes.bottom[node]);
    return nodes.area[node] * (elastic + (inputs.specificYield?.[node] ?? 0));
  }

  private saturatedConductances(): Float64Array {
    const { model, aquifer } = this.equations;
    const { lateral } = model;
    return Float64Array.from(lateral.from, (from, face) => {
      if (!isUpstream(model, from) && !isUpstream(model, lateral.to[face])) return 0;
      const saturated = aquifer.lateral.saturatedConductance(face);
      for (const node of [from, lateral.to[face]]) {
        this.widest[node] = Math.max(this.widest[node], saturated);
        this.negligible[node] = DRY_SHARE * this.widest[node];
      }
      return saturated;
    });
  }
}
