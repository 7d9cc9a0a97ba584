import { sequence } from "@adj/base";
import { NodeStatus } from "../model.js";
import type { InputName } from "../stress-tables.js";
import { Term, type Conditions, type InputPartials } from "../terms/term.js";
import type { ListedProviders } from "./table.js";

/** Tells a mover's ports what some entries of a stress take out of the aquifer. */
export class Offer extends Term {
  private readonly providerOfEntry = new Map<number, number>();

  /** @param source A term of the stress that nothing else evaluates. Each of its flows depends on one head. */
  constructor(
    private readonly providers: ListedProviders,
    private readonly source: Term,
  ) {
    const cells = providers.entries.map((entry) => source.nodes[entry]);
    super(
      providers.offers.map((port, n) => (cells[n] < 0 ? -1 : port)),
      cells,
    );
    providers.entries.forEach((entry, n) => this.providerOfEntry.set(entry, n));
  }

  evaluate(conditions: Conditions): void {
    const { source, flows, otherSlopes } = this;
    source.evaluate(conditions);
    this.providers.entries.forEach((entry, n) => {
      flows[n] = otherSlopes[n] = 0;
      const isFixed = conditions.status[this.others![n]] === NodeStatus.Fixed;
      if (source.flows[entry] >= 0 || (isFixed && !this.providers.actsInFixedNodes)) return;
      flows[n] = -source.flows[entry];
      source.visitSlopes(entry, (_head, slope) => (otherSlopes[n] -= slope));
    });
  }

  partials(name: InputName, conditions: Conditions): InputPartials[] {
    return this.source.partials(name, conditions).map(({ values, flows = sequence(values.length), entries }) => {
      const kept = sequence(values.length).filter((n) => this.flows[this.providerOfEntry.get(flows[n]) ?? -1] > 0);
      return {
        values: Float64Array.from(kept, (n) => -values[n]),
        flows: kept.map((n) => this.providerOfEntry.get(flows[n])!),
        entries: entries ? kept.map((n) => entries[n]) : kept,
      };
    });
  }
}
