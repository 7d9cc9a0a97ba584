import { Real } from "../law/real.js";
import type { MemoryRecorder } from "../memory/memory-recorder.js";
import { RealArray } from "../memory/real-array.js";
import { RememberingLaw } from "../memory/remembering-law.js";
import { isWet, NodeStatus, type Model } from "../model.js";
import type { Link } from "../terms/term.js";
import type { InterbedTable } from "./table.js";

/** Beds that release water elastically above the lowest head that they have known, and compact for good below it. */
export class Interbeds extends RememberingLaw<"release"> {
  /** An entry remembers its preconsolidation head at the start of the step. */
  private readonly remembered = new RealArray(this.recorder.tape);

  constructor(
    model: Model,
    private readonly table: InterbedTable,
    index: number,
  ) {
    const { nodes, feature } = table;
    super(model, index, feature, nodes.length, nodes.length, { release: { into: nodes } });
  }

  nodeOf(entry: number): number {
    return this.table.nodes[entry];
  }

  links(link: Link): void {
    for (const node of this.table.nodes) link(node, node);
  }

  protected record(entry: number, at: MemoryRecorder<"release">): void {
    const { nodes } = this.model;
    const { status, previous, step } = at.conditions;
    const node = this.table.nodes[entry];
    const start = isWet(previous.status[node]) ? at.previous(node) : undefined;
    const lowest = this.preconsolidationHead(entry, start, at);
    if (step.steady || status[node] !== NodeStatus.Variable) return;
    const head = at.unknown(node);
    const floor = this.table.endsAtBottom ? nodes.bottom[node] : -Infinity;
    if (head.value < floor) return;
    const from = start?.max(floor) ?? Real.of(nodes.bottom[node]);
    const elastic = at.input("elastic", entry).times(from.minus(head.max(lowest)));
    const released =
      head.value < lowest.value ? elastic.plus(at.input("inelastic", entry).times(lowest.minus(head))) : elastic;
    at.set("release", entry, released.times(nodes.area[node] / step.length));
  }

  /** @param start The head at the start of the step, where the node was wet. */
  private preconsolidationHead(entry: number, start: Real | undefined, at: MemoryRecorder<"release">): Real {
    const { remembered, table } = this;
    const { step } = at.conditions;
    at.recall(entry, remembered);
    let lowest = remembered.length ? remembered.get(0) : Real.of(table.preconsolidationHeads[entry]);
    const followsSteady = step.period === 1 && step.indexInPeriod === 0 && this.model.periods[0].steady;
    // Within a steady period, only the heads at its two ends count.
    if (start && (step.index === 0 || !step.steady)) lowest = lowest.min(start);
    else if (!start && followsSteady) lowest = lowest.min(table.dryHead);
    remembered.fill(1, 0);
    remembered.set(0, lowest);
    at.remember(entry, remembered);
    return lowest;
  }
}
