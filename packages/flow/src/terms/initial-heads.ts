import { sequence } from "@adj/base";
import type { Model } from "../model.js";
import type { InputName } from "../stress-tables.js";
import { Term, type InputPartials } from "./term.js";

/** Each node's initial head, as a "flow" that enters no equation. A drawdown is measured from it. */
export class InitialHeads extends Term {
  constructor({ nodes, inputs }: Model) {
    super(sequence(nodes.count));
    this.flows.set(inputs.initialHead);
  }

  evaluate(): void {}

  partials({ table, input }: InputName): InputPartials[] {
    if (table !== undefined || input !== "initialHead") return [];
    return [{ values: new Float64Array(this.nodes.length).fill(1) }];
  }
}
