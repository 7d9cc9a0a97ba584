import { unknownsWithRole } from "../features.js";
import { Role, type Model } from "../model.js";
import { Term, type Conditions, type InputPartials } from "./term.js";

/** Takes its own value out of each port's equation, so that the port comes to equal all that is sent to it. */
export class Ports extends Term {
  constructor(model: Model) {
    super(unknownsWithRole(model, Role.Port));
    this.slopes.fill(-1);
  }

  evaluate({ heads }: Conditions): void {
    const { nodes, flows } = this;
    for (let n = 0; n < nodes.length; n++) flows[n] = -heads[nodes[n]];
  }

  partials(): InputPartials[] {
    return [];
  }
}
