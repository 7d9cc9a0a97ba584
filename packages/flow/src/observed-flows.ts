import type { FlowEquations } from "./equations.js";
import { groupBy, membersOf } from "./group-by.js";
import { Law } from "./law/law.js";
import { NodeStatus } from "./model.js";
import { DarcyFlux } from "./terms/darcy-flux.js";
import { InitialHeads } from "./terms/initial-heads.js";
import { LateralFlow } from "./terms/lateral-flow.js";
import type { Conditions, Term } from "./terms/term.js";
import { followsHead } from "./terms/thickness.js";
import { VerticalFlow } from "./terms/vertical-flow.js";
import { Well } from "./terms/well.js";

export type FlowVisitor = (term: Term, flow: number, weight: number) => void;

/** Weights on every face's flow in one time step, in the directions of `StepFlows`. */
export interface FaceWeights {
  lateral: Float32Array;
  vertical: Float32Array;
}

/** Breaks what is observed into weighted flows of terms, at the conditions that the equations were last evaluated at. */
export class ObservedFlows {
  private reportedTerms?: Term[];
  private knownInitialHeads?: Term;
  private readonly fluxes = new WeakMap<Term, Term>();
  private readonly evaluatedAt = new WeakMap<Term, Conditions>();

  constructor(private readonly equations: FlowEquations) {}

  get initialHeads(): Term {
    return (this.knownInitialHeads ??= new InitialHeads(this.equations.model));
  }

  /** @param group Of a law's flows. By default the first: what the entry gives the aquifer. */
  visitStress(table: number, entry: number, weight: number, visitor: FlowVisitor, group?: string): void {
    const term = this.equations.stress(table);
    if (term instanceof Law) visitor(term, group === undefined ? entry : term.flowIndex(group, entry), weight);
    else if (term instanceof Well && group === "shortfall") visitor(this.evaluate(term.shortfall), entry, weight);
    else if (term && term.nodes[entry] >= 0) visitor(term, entry, weight);
  }

  /** The flow out of a fixed node, as the equations have it or as MODFLOW's observation package reports it. */
  visitFixedNode(node: number, weight: number, asReported: boolean, visitor: FlowVisitor): void {
    const { conditions, model, aquifer } = this.equations;
    const counts = (neighbour: number): boolean =>
      model.countsFixedToFixed || conditions.status[neighbour] !== NodeStatus.Fixed;
    for (const term of asReported ? (this.reportedTerms ??= this.makeReportedTerms()) : aquifer.faces) {
      this.evaluate(term);
      const [from, to] = [term.others!, term.nodes];
      for (const face of membersOf(groupBy(from, model.nodes.count), node)) {
        if (counts(to[face])) visitor(term, face, weight);
      }
      for (const face of membersOf(groupBy(to, model.nodes.count), node)) {
        if (counts(from[face])) visitor(term, face, -weight);
      }
    }
  }

  /** The flow into a node from a neighbour. */
  visitFace(into: number, from: number, weight: number, visitor: FlowVisitor): void {
    const { aquifer, model } = this.equations;
    for (const term of aquifer.faces) {
      const entering = groupBy(term.nodes, model.nodes.count);
      for (const flow of membersOf(entering, into)) if (term.others![flow] === from) visitor(term, flow, weight);
      for (const flow of membersOf(entering, from)) if (term.others![flow] === into) visitor(term, flow, -weight);
    }
  }

  /**
   * The flows through faces as the budget has them, where nothing need flow between two fixed nodes.
   * @param perArea The weights are on Darcy fluxes instead of flows.
   */
  visitFaces(weights: FaceWeights, perArea: boolean, visitor: FlowVisitor): void {
    const { model, aquifer, lateral, vertical } = this.equations;
    const flux = perArea && this.evaluate(this.darcyFlux());
    weights.lateral.forEach((weight, face) => {
      if (!weight || !this.counts(lateral, face)) return;
      if (flux) visitor(flux, face, weight);
      else aquifer.visitFace(face, (term, flow) => visitor(term, flow, weight));
    });
    weights.vertical.forEach((weight, face) => {
      if (!weight || !this.counts(vertical, face)) return;
      const scaled = perArea ? weight / model.nodes.area[vertical.nodes[face]] : weight;
      aquifer.visitFace(lateral.nodes.length + face, (term, flow) => visitor(term, flow, scaled));
    });
  }

  /** The lateral term is another wherever the aquifer's properties are. */
  private darcyFlux(): Term {
    const { model, lateral } = this.equations.aquifer;
    return this.fluxes.get(lateral) ?? this.fluxes.set(lateral, new DarcyFlux(model, lateral)).get(lateral)!;
  }

  private counts({ nodes, others }: Term, face: number): boolean {
    const { model, conditions } = this.equations;
    const { status } = conditions;
    return (
      model.countsFixedToFixed || status[nodes[face]] !== NodeStatus.Fixed || status[others![face]] !== NodeStatus.Fixed
    );
  }

  /**
   * MODFLOW's observation package knows nothing of upstream weighting, and corrects for perching in every unit whose
   * thickness follows the head, whatever the flow equations do.
   */
  private makeReportedTerms(): Term[] {
    const { model, lateral, vertical } = this.equations;
    const isUpstream = model.units.some(({ thickness }) => thickness === "upstream");
    const perchesAlike = model.units.every((unit, index) => index === 0 || unit.perchedHead === followsHead(unit));
    return [
      isUpstream ? new LateralFlow(model, false) : lateral,
      perchesAlike ? vertical : new VerticalFlow(model, followsHead),
    ];
  }

  private evaluate(term: Term): Term {
    const { conditions, terms } = this.equations;
    if (!terms.includes(term) && this.evaluatedAt.get(term) !== conditions) term.evaluate(conditions);
    this.evaluatedAt.set(term, conditions);
    return term;
  }
}
