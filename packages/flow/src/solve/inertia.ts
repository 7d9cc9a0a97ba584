import { sequence } from "@adj/base";
import { NodeStatus, type Nodes } from "../model.js";
import { Term, type Conditions, type InputPartials } from "../terms/term.js";

/** Storage over a step of made-up time. It ties the heads to where they were, and is gone from the final equations. */
export class Inertia extends Term {
  /** Flow per area for a unit change of head. */
  strength = 0;
  /** Gives slopes, but no flow. */
  followsHeads = false;
  readonly start: Float64Array;

  constructor(private readonly geometry: Nodes) {
    super(sequence(geometry.count));
    this.start = new Float64Array(geometry.count);
  }

  evaluate({ heads, status }: Conditions): void {
    if (this.followsHeads) this.start.set(heads.subarray(0, this.start.length));
    for (let node = 0; node < this.start.length; node++) {
      this.slopes[node] = status[node] === NodeStatus.Variable ? -this.strength * this.geometry.area[node] : 0;
      this.flows[node] = this.slopes[node] * (heads[node] - this.start[node]);
    }
  }

  partials(): InputPartials[] {
    return [];
  }
}
