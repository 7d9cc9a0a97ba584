import type { FlowEquations } from "../equations.js";
import { RememberingLaw } from "../memory/remembering-law.js";
import { Inertia } from "./inertia.js";

/**
 * Takes out of the matrix what a cell gains by its own rise, as when the water table collects the unsaturated zone's
 * water. Where that exceeds the cell's storage, Newton's step points away from the solution. MODFLOW leaves it out too.
 */
export class Restraint extends Inertia {
  override followsHeads = true;

  constructor(private readonly equations: FlowEquations) {
    super(equations.model.nodes);
  }

  /** After the equations have been evaluated. */
  override evaluate(): void {
    const { slopes } = this;
    slopes.fill(0);
    for (const law of this.equations.terms.filter((term) => term instanceof RememberingLaw)) {
      law.nodes.forEach((node, flow) => {
        if (node < 0 || node >= slopes.length) return;
        law.visitSlopes(flow, (unknown, slope) => (slopes[node] -= unknown === node ? Math.max(slope, 0) : 0));
      });
    }
  }
}
