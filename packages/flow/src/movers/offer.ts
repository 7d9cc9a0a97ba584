import { indicesWhere, sequence } from "@adj/base";
import { NodeStatus, tablesAt, type Model } from "../model.js";
import { PROBE_WELL_RATE, type InputName } from "../stress-tables.js";
import { Term, type Conditions, type InputPartials } from "../terms/term.js";
import { Well } from "../terms/well.js";
import type { ListedProviders } from "./table.js";

/** Tells a mover's ports what some entries of a stress take out of the aquifer. */
export class Offer extends Term {
  private readonly providerOfEntry = new Map<number, number>();

  /** @param source A term of the stress that nothing else evaluates. Each of its flows depends on one head. */
  constructor(
    private readonly model: Model,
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
    if (name.input === PROBE_WELL_RATE) return this.probePartials(conditions);
    return this.source.partials(name, conditions).map(({ values, flows = sequence(values.length), entries }) => {
      const kept = sequence(values.length).filter((n) => this.flows[this.providerOfEntry.get(flows[n]) ?? -1] > 0);
      return {
        values: Float64Array.from(kept, (n) => -values[n]),
        flows: kept.map((n) => this.providerOfEntry.get(flows[n])!),
        entries: entries ? kept.map((n) => entries[n]) : kept,
      };
    });
  }

  /** A change of pumping in a cell is shared among the wells that stand there, so a mover gets a provider's part. */
  private probePartials({ step, heads }: Conditions): InputPartials[] {
    const { model, source, providers } = this;
    if (!(source instanceof Well)) return [];
    const cells = this.others!;
    const counts = new Map(Array.from(cells, (node) => [node, 0]));
    for (const index of tablesAt(model, step)) {
      const table = model.tables[index];
      if (table.kind !== "well") continue;
      for (const node of table.nodes) if (counts.has(node)) counts.set(node, counts.get(node)! + 1);
    }
    const flows = indicesWhere(cells.length, (n) => this.flows[n] > 0);
    const perRate = (n: number): number =>
      -source.delivered(providers.entries[n], heads[cells[n]]) / counts.get(cells[n])!;
    return [{ values: Float64Array.from(flows, perRate), flows, entries: flows.map((n) => cells[n]) }];
  }
}
