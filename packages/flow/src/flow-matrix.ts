import { sequence } from "@adj/base";
import type { SparsePattern } from "@adj/sparse";
import type { Aquifer } from "./aquifer.js";
import type { AssembledMatrix } from "./assembled-matrix.js";
import { copyOf } from "./copy.js";
import { connectionPattern, slotOf, slotsOf } from "./connections.js";
import type { FlowEquations } from "./equations.js";
import { isSameStatus, NodeStatus } from "./model.js";
import { Outlets } from "./outlets.js";
import type { Stencil } from "./terms/stencil.js";
import type { Term } from "./terms/term.js";

/** The inflow of a variable node changes by `slope` for a unit rise of a fixed node's head. */
export interface FixedLink {
  variable: number;
  fixed: number;
  slope: number;
}

/**
 * Minus the derivative of the variable nodes' net inflows to their heads. Other nodes have rows and columns of the
 * identity, which keeps one pattern for the whole run, and symmetry where the flow has it.
 */
export class FlowMatrix implements AssembledMatrix {
  readonly pattern: SparsePattern;
  readonly values: Float64Array;
  readonly diagonal: Int32Array;
  readonly anchorage: Float64Array;
  /** The nodes that dry upstream-weighted nodes cut off, and whose columns stand for a wet aquifer's. */
  stranded: number[] = [];
  /** What the identity columns of fixed nodes leave out. */
  fixedLinks: FixedLink[] = [];
  readonly outlets?: Outlets;
  private constant?: {
    aquifer: Aquifer;
    status: Uint8Array;
    values: Float64Array;
    anchorage: Float64Array;
    fixedLinks: FixedLink[];
  };
  private readonly slots = new WeakMap<Term, { inRowOfNode: Int32Array; inRowOfOther: Int32Array }>();

  constructor(private readonly equations: FlowEquations) {
    this.pattern = connectionPattern(equations.model, equations.aquifer.faces);
    this.values = new Float64Array(this.pattern.columnIndex.length);
    this.anchorage = new Float64Array(this.pattern.rows);
    const everyNode = sequence(this.pattern.rows);
    this.diagonal = slotsOf(this.pattern, everyNode, everyNode);
    if (equations.model.units.some(({ thickness }) => thickness === "upstream")) this.outlets = new Outlets(equations);
  }

  /** From the equations as last evaluated. */
  assemble(): void {
    const { status } = this.equations.conditions;
    const { terms } = this.equations;
    if (this.constant?.aquifer === this.equations.aquifer && isSameStatus(this.constant.status, status)) {
      this.values.set(this.constant!.values);
      this.anchorage.set(this.constant!.anchorage);
      this.fixedLinks = [...this.constant!.fixedLinks];
    } else this.assembleConstant(status);
    for (const term of terms) {
      if (term.stencil) this.addStencil(term, term.stencil, status);
      else if (term.others) this.addPairs(term, term.others, status, term.varying);
      else this.addSingles(term, status);
    }
    this.stranded = this.outlets?.open(this) ?? [];
  }

  /** The part that stands for as long as the status of the nodes does. */
  private assembleConstant(status: Uint8Array): void {
    const { values, anchorage, diagonal } = this;
    values.fill(0);
    anchorage.fill(0);
    this.fixedLinks = [];
    for (const term of this.equations.terms) {
      if (term.others && term.varying)
        this.addPairs(term, term.others, status, allBut(term.varying, term.nodes.length));
    }
    for (let node = 0; node < status.length; node++)
      if (status[node] !== NodeStatus.Variable) values[diagonal[node]] = 1;
    // With one step, the copy would cost more than it saves.
    if (this.equations.steps.length === 1) return;
    this.constant = {
      aquifer: this.equations.aquifer,
      status: status.slice(),
      values: copyOf(values, this.constant?.values),
      anchorage: copyOf(anchorage, this.constant?.anchorage),
      fixedLinks: [...this.fixedLinks],
    };
  }

  private addSingles({ nodes, slopes }: Term, status: Uint8Array): void {
    for (let n = 0; n < nodes.length; n++) {
      if (slopes[n] === 0 || status[nodes[n]] !== NodeStatus.Variable) continue;
      this.values[this.diagonal[nodes[n]]] -= slopes[n];
      this.anchorage[nodes[n]] += Math.abs(slopes[n]);
    }
  }

  /** @param flows Those to add; by default all. */
  private addPairs(term: Term, others: Int32Array, status: Uint8Array, flows?: Int32Array): void {
    const { nodes, slopes, otherSlopes, drawsFromOthers } = term;
    const { values, diagonal, pattern } = this;
    if (!this.slots.has(term)) {
      this.slots.set(term, {
        inRowOfNode: slotsOf(pattern, nodes, others),
        inRowOfOther: slotsOf(pattern, others, nodes),
      });
    }
    const { inRowOfNode, inRowOfOther } = this.slots.get(term)!;
    for (let at = 0, count = (flows ?? nodes).length; at < count; at++) {
      const n = flows ? flows[at] : at;
      const node = nodes[n];
      const other = others[n];
      if (node < 0) continue;
      if (status[node] === NodeStatus.Variable) {
        values[diagonal[node]] -= slopes[n];
        if (status[other] === NodeStatus.Variable) values[inRowOfNode[n]] -= otherSlopes[n];
        else this.link(node, other, slopes[n], otherSlopes[n]);
      }
      if (drawsFromOthers && status[other] === NodeStatus.Variable) {
        values[diagonal[other]] += otherSlopes[n];
        if (status[node] === NodeStatus.Variable) values[inRowOfOther[n]] += slopes[n];
        else this.link(other, node, -otherSlopes[n], -slopes[n]);
      }
    }
  }

  private addStencil(
    { nodes, others }: Term,
    { start, end, unknowns, values: slopes }: Stencil,
    status: Uint8Array,
  ): void {
    const { values, pattern, anchorage, fixedLinks } = this;
    for (let flow = 0; flow < nodes.length; flow++) {
      const into = nodes[flow] >= 0 && status[nodes[flow]] === NodeStatus.Variable ? nodes[flow] : -1;
      const from = others && others[flow] >= 0 && status[others[flow]] === NodeStatus.Variable ? others[flow] : -1;
      for (let at = start[flow]; at < end[flow]; at++) {
        const unknown = unknowns[at];
        const slope = slopes[at];
        if (status[unknown] === NodeStatus.Variable) {
          if (into >= 0) values[slotOf(pattern, into, unknown)] -= slope;
          if (from >= 0) values[slotOf(pattern, from, unknown)] += slope;
          if (into < 0 !== from < 0) anchorage[unknown] += Math.abs(slope);
        } else if (status[unknown] === NodeStatus.Fixed) {
          if (into >= 0) fixedLinks.push({ variable: into, fixed: unknown, slope });
          if (from >= 0) fixedLinks.push({ variable: from, fixed: unknown, slope: -slope });
        }
      }
    }
  }

  /** Flows to dry nodes have no slopes, so only fixed nodes leave a trace. */
  private link(variable: number, fixed: number, ownSlope: number, slope: number): void {
    this.anchorage[variable] += Math.abs(ownSlope);
    if (slope !== 0) this.fixedLinks.push({ variable, fixed, slope });
  }
}

/** The numbers below `count` that an ascending list leaves out. Undefined stands for all of them. */
function allBut(listed: Int32Array, count: number): Int32Array | undefined {
  if (listed.length === 0) return undefined;
  const rest = new Int32Array(count - listed.length);
  for (let n = 0, skipped = 0; n < count; n++) {
    if (skipped < listed.length && listed[skipped] === n) skipped++;
    else rest[n - skipped] = n;
  }
  return rest;
}
