import { indicesWhere, resident } from "@adj/base";
import { NodeStatus, tablesAt, type Model } from "../model.js";
import type { InputName, SpecifiedHeadTable } from "../stress-tables.js";
import type { TimeStep } from "../time-steps.js";
import { Term, type Conditions, type InputPartials } from "./term.js";

/** A fixed node's equation is: its head equals the sum of these terms' "flows", which are heads. */
export abstract class HeldHead extends Term {
  override readonly actsOn: number = NodeStatus.Fixed;
  readonly tableIndex?: number;
}

class InitialHead extends HeldHead {
  constructor(nodes: Int32Array, initialHead: Float64Array) {
    super(nodes);
    nodes.forEach((node, n) => (this.flows[n] = initialHead[node]));
  }

  evaluate(): void {}

  partials({ table, input }: InputName): InputPartials[] {
    if (table !== undefined || input !== "initialHead") return [];
    return [{ values: new Float64Array(this.nodes.length).fill(1), entries: this.nodes }];
  }
}

class ListedHead extends HeldHead {
  /** @param periodLength 0 for a table whose period is over, which holds its end heads. */
  constructor(
    nodes: Int32Array,
    private readonly table: SpecifiedHeadTable,
    override readonly tableIndex: number,
    private readonly periodLength: number,
  ) {
    super(nodes);
  }

  evaluate(conditions: Conditions): void {
    const { startHead, endHead } = this.table.inputs;
    const elapsed = this.elapsed(conditions);
    for (let entry = 0; entry < this.nodes.length; entry++) {
      this.flows[entry] = startHead[entry] + (endHead[entry] - startHead[entry]) * elapsed;
      this.flows[entry] *= this.table.multipliers?.[entry] ?? 1;
    }
  }

  partials({ table, input }: InputName, conditions: Conditions): InputPartials[] {
    if (table !== this.tableIndex) return [];
    const elapsed = this.elapsed(conditions);
    const share = input === "endHead" ? elapsed : 1 - elapsed;
    const { multipliers } = this.table;
    return [
      { values: multipliers?.map((factor) => factor * share) ?? new Float64Array(this.nodes.length).fill(share) },
    ];
  }

  private elapsed({ step }: Conditions): number {
    return this.periodLength === 0 ? 1 : step.periodTime / this.periodLength;
  }
}

const UNLISTED = -1;

/** Which terms hold the fixed nodes of a step: each node's latest listing or, failing that, its initial head. */
export class SpecifiedHeads {
  private readonly releases: boolean;
  private listings?: number[][];

  constructor(private readonly model: Model) {
    this.releases = releasesFixedNodes(model);
  }

  /** Frees the nodes that are fixed only for as long as a table lists them. */
  release(status: Uint8Array): void {
    const { count, status: fromStart } = this.model.nodes;
    for (let node = 0; this.releases && node < count; node++) {
      if (status[node] === NodeStatus.Fixed && fromStart[node] !== NodeStatus.Fixed) status[node] = NodeStatus.Variable;
    }
  }

  termsAt(step: TimeStep, tables: Model["tables"]): HeldHead[] {
    const { model } = this;
    const latestListing = new Int32Array(model.nodes.count).fill(UNLISTED);
    const terms: HeldHead[] = [];
    const seen = new Set<number>();
    const earlier = this.releases ? [] : (this.listings ??= this.findListings())[step.period];
    for (const listing of [step.period, ...earlier]) {
      const isNow = listing === step.period;
      for (const index of isNow ? tablesAt(model, step) : model.periods[listing].tables) {
        const table = tables[index];
        if (table.kind !== "specified-head" || seen.has(index)) continue;
        seen.add(index);
        for (const node of table.nodes)
          if (node >= 0 && latestListing[node] === UNLISTED) latestListing[node] = listing;
        const holds = (node: number): boolean => node >= 0 && latestListing[node] === listing;
        if (!table.nodes.some(holds)) continue;
        const nodes = table.nodes.map((node) => (holds(node) ? node : -1));
        terms.push(new ListedHead(nodes, resident(table), index, isNow ? model.periods[listing].length : 0));
      }
    }
    const { status } = model.nodes;
    const fromStart = indicesWhere(
      status.length,
      (node) => status[node] === NodeStatus.Fixed && latestListing[node] === UNLISTED,
    );
    return [...terms, new InitialHead(fromStart.slice(), model.inputs.initialHead)];
  }

  /** For each period, the earlier ones whose listing still holds some node, the latest first. */
  private findListings(): number[][] {
    const { nodes, periods, tables } = this.model;
    let latestListing: Int32Array | undefined;
    const nodesHeld = new Map<number, number>();
    return periods.map((period, listing) => {
      for (const table of period.tables.map((index) => tables[index])) {
        if (table.kind !== "specified-head") continue;
        latestListing ??= new Int32Array(nodes.count).fill(UNLISTED);
        for (const node of table.nodes) {
          if (node < 0 || latestListing[node] === listing) continue;
          const left = (nodesHeld.get(latestListing[node]) ?? 1) - 1;
          if (left) nodesHeld.set(latestListing[node], left);
          else nodesHeld.delete(latestListing[node]);
          nodesHeld.set((latestListing[node] = listing), (nodesHeld.get(listing) ?? 0) + 1);
        }
      }
      return [...nodesHeld.keys()].filter((other) => other !== listing).reverse();
    });
  }
}

export const releasesFixedNodes = ({ tables }: Model): boolean =>
  tables.some((table) => table.kind === "specified-head" && table.releases);
