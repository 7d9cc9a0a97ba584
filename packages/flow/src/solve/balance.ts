import { isEmptied } from "../emptied.js";
import { unknownsWithRole } from "../features.js";
import { isUpstream, NodeStatus, Role } from "../model.js";
import { EquationSizes, ROUNDING } from "./equation-sizes.js";
import type { FlowSystem } from "./flow-system.js";
import { quantileOfCells, transmissivity } from "./scales.js";

/**
 * An imbalance may be `slack` times what the head error makes, plus the share `gross` of its equation's own flows. The
 * budget may be off by the share `budget`. The loose limits are for a solve that can get no closer.
 */
const LIMITS = { tight: { slack: 4, gross: 1e-10, budget: 1e-7 }, loose: { slack: 1e3, gross: 1e-6, budget: 1e-3 } };
const RATE_ERROR = 1e-10;
/** A feature's imbalance below this share of the largest flows in the model is nothing. */
const NIL_SHARE = 1e-13;

export interface Verdict {
  grade: "tight" | "loose" | "open";
  /** The first fault within the next better limits. */
  fault?: { kind: "equation" | "budget"; node: number; share: number };
}

/** Judges heads by what is left of each equation, and of the water budget. Neither depends on the path to them. */
export class Balance {
  /** After `screen`: the largest imbalance of a cell, as the change of its own head that would remove it. */
  largestError = 0;
  /** Saturated transmissivities of upstream-weighted cells, which keep a scale when they are dry. */
  private readonly floors?: Float64Array;
  private readonly isLevel: Uint8Array;
  private typical?: number;

  constructor(private readonly system: FlowSystem) {
    const { model, equations } = system;
    if (model.smoothing) {
      this.floors = model.nodes.top.map((_, node) => (isUpstream(model, node) ? transmissivity(model, node) : 0));
    }
    this.isLevel = new Uint8Array(equations.size).fill(1, 0, model.nodes.count);
    for (const level of unknownsWithRole(model, Role.Level)) this.isLevel[level] = 1;
  }

  /**
   * One quick pass, which most steps end with. True proves the balance tight. It leaves boundaries out of the scales,
   * as the matrix is from before the last move, and one of them may have switched since.
   */
  screen(imbalance: Float64Array, headError: number): boolean {
    const { matrix, equations, model } = this.system;
    const { values, diagonal, anchorage } = matrix;
    const { floors } = this;
    const storage = equations.conditions.step.steady ? undefined : equations.aquifer.storage.slopes;
    let [largest, net, anchored, stored] = [0, 0, 0, 0];
    for (let node = 0, { count } = model.nodes; node < count; node++) {
      const own = storage ? Math.abs(storage[node]) : 0;
      const scale = Math.max(values[diagonal[node]] - anchorage[node], 0) + own + (floors ? floors[node] : 0);
      if (Math.abs(imbalance[node]) > largest * scale) largest = Math.abs(imbalance[node]) / scale;
      net += imbalance[node];
      anchored += anchorage[node];
      stored += own;
    }
    this.largestError = largest;
    if (equations.size > model.nodes.count || equations.hasLaws || !(largest <= headError)) return false;
    return Math.abs(net) <= headError * Math.min(anchored, stored + this.typicalConductance());
  }

  judge(imbalance: Float64Array, headError: number): Verdict {
    const { equations } = this.system;
    const { heads } = equations.conditions;
    const sizes = new EquationSizes(equations, (unknown) =>
      this.isLevel[unknown]
        ? Math.max(headError, ROUNDING * Math.abs(heads[unknown]))
        : RATE_ERROR * Math.abs(heads[unknown]),
    );
    const faultWithin = (limits: typeof LIMITS.tight): Verdict["fault"] =>
      this.equationFault(imbalance, headError, sizes, limits) ?? this.budgetFault(imbalance, headError, sizes, limits);
    const tight = faultWithin(LIMITS.tight);
    if (!tight) return { grade: "tight" };
    const loose = faultWithin(LIMITS.loose);
    return loose ? { grade: "open", fault: loose } : { grade: "loose", fault: tight };
  }

  private equationFault(
    imbalance: Float64Array,
    headError: number,
    { gross, slack }: EquationSizes,
    limits: typeof LIMITS.tight,
  ): Verdict["fault"] {
    const { count } = this.system.model.nodes;
    const nil = imbalance.length > count ? NIL_SHARE * gross.reduce((most, flows) => Math.max(most, flows)) : 0;
    let [worst, excess] = [-1, 1];
    for (let node = 0; node < imbalance.length; node++) {
      const floor = node < count ? headError * (this.floors?.[node] ?? 0) : nil;
      const allowed = limits.slack * (slack[node] + floor) + limits.gross * gross[node];
      if (Math.abs(imbalance[node]) > excess * allowed)
        [worst, excess] = [node, Math.min(Math.abs(imbalance[node]) / allowed, Number.MAX_VALUE)];
    }
    return worst < 0 ? undefined : { kind: "equation", node: worst, share: Math.abs(imbalance[worst]) / gross[worst] };
  }

  /** The sum sees what stiff faces hide in their own equations, since their flows cancel in it. */
  private budgetFault(
    imbalance: Float64Array,
    headError: number,
    sizes: EquationSizes,
    limits: typeof LIMITS.tight,
  ): Verdict["fault"] {
    const { exchange, boundarySlack, storageSlack, gross, stiffest } = sizes;
    const { model, equations } = this.system;
    let [net, rounding] = [0, 0];
    for (let node = 0; node < model.nodes.count; node++) {
      net += imbalance[node];
      rounding += ROUNDING * gross[node];
      // The film that is left in a drained cell keeps trickling.
      if (this.floors && isEmptied(model, equations.conditions, node)) rounding += headError * this.floors[node];
    }
    const ofHeads = limits.slack * (boundarySlack + storageSlack);
    // Water that stands still has no budget to speak of. A stiff boundary must not make flowing water pass for that.
    const ofBudget =
      limits.budget * exchange + storageSlack + Math.min(boundarySlack, headError * this.typicalConductance());
    if (Math.abs(net) <= rounding + Math.min(ofHeads, ofBudget)) return undefined;
    return { kind: "budget", node: stiffest, share: (2 * Math.abs(net)) / exchange };
  }

  /** The number of cells times the lower quartile of their conductances, which stiff ones do not sway. */
  typicalConductance(): number {
    if (this.typical !== undefined) return this.typical;
    const { model, matrix, equations } = this.system;
    const quartile = quantileOfCells(model, 0.25, (node) => {
      const isVariable = equations.conditions.status[node] === NodeStatus.Variable;
      const ofFaces = isVariable ? matrix.values[matrix.diagonal[node]] - matrix.anchorage[node] : 0;
      return Math.max(ofFaces, transmissivity(model, node));
    });
    return (this.typical = model.nodes.count * (quartile ?? Infinity));
  }
}
