import type { FlowEquations } from "../equations.js";
import { NodeStatus } from "../model.js";
import type { Term } from "../terms/term.js";

/** How many units in the last place an unknown may be off by rounding alone. */
export const ROUNDING = 8 * Number.EPSILON;

/** What the imbalances are measured against: the sizes of the equations' own terms, as last evaluated. */
export class EquationSizes {
  /** For each equation, the sum of its flows without their signs. */
  readonly gross: Float64Array;
  /** For each equation, the imbalance that the errors allowed in its unknowns could make. */
  readonly slack: Float64Array;
  /** The water that enters and leaves the variable cells as a whole, and its slack without and in storage. */
  exchange = 0;
  boundarySlack = 0;
  storageSlack = 0;
  /** The cell whose boundary has the most slack. */
  stiffest = 0;
  private stiffestSlack = 0;

  /** @param errorOf The error allowed in an unknown. */
  constructor(
    private readonly equations: FlowEquations,
    private readonly errorOf: (unknown: number) => number,
  ) {
    this.gross = new Float64Array(equations.size);
    this.slack = new Float64Array(equations.size);
    for (const term of equations.terms) this.add(term);
  }

  private add(term: Term): void {
    const { gross, slack, errorOf, equations } = this;
    const { nodes, others, drawsFromOthers, flows } = term;
    const { status } = equations.conditions;
    const { count } = equations.model.nodes;
    const isCell = (node: number): boolean => node >= 0 && node < count && status[node] === NodeStatus.Variable;
    let flowSlack = 0;
    const addSlope = (unknown: number, slope: number): void => {
      if (status[unknown] === NodeStatus.Variable) flowSlack += Math.abs(slope) * errorOf(unknown);
    };
    const addTo = (node: number, flow: number): void => {
      if (node < 0) return;
      gross[node] += flow;
      slack[node] += flowSlack;
    };
    for (let n = 0; n < flows.length; n++) {
      const into = nodes[n];
      const from = drawsFromOthers ? others![n] : -1;
      const flow = Math.abs(flows[n]);
      flowSlack = 0;
      term.visitSlopes(n, addSlope);
      addTo(into, flow);
      addTo(from, flow);
      if (isCell(into) === isCell(from)) continue;
      this.exchange += flow;
      if (term === equations.aquifer.storage) this.storageSlack += flowSlack;
      else this.addBoundary(isCell(into) ? into : from, flowSlack);
    }
  }

  private addBoundary(node: number, slack: number): void {
    this.boundarySlack += slack;
    if (slack > this.stiffestSlack) [this.stiffest, this.stiffestSlack] = [node, slack];
  }
}
