import { Law } from "../law/law.js";
import type { Recorder } from "../law/recorder.js";
import { isWet, NodeStatus, type Model } from "../model.js";
import type { Link } from "../terms/term.js";
import type { ReservoirTable } from "./table.js";

/** A river's law, in the cells whose ground a given stage floods. */
export class Reservoir extends Law<"leakage"> {
  constructor(
    model: Model,
    private readonly table: ReservoirTable,
    index: number,
  ) {
    super(model, index, table.nodes.length, { leakage: { into: table.nodes } });
  }

  /** Each flow depends on its own cell alone. */
  links(link: Link): void {
    for (const node of this.table.nodes) link(node, node);
  }

  protected record(entry: number, at: Recorder<"leakage">): void {
    const { nodes, reservoirs, seeksWetCell } = this.table;
    const { status, step } = at.conditions;
    let node = nodes[entry];
    while (seeksWetCell && node >= 0 && !isWet(status[node])) node = this.model.nodes.nextBelow[node];
    at.route("leakage", entry, node);
    if (node < 0 || status[node] !== NodeStatus.Variable) return;
    const { length } = this.model.periods[step.period];
    const start = at.input("startStage", reservoirs[entry]);
    const rise = at.input("endStage", reservoirs[entry]).minus(start);
    const stage = start.plus(rise.times(length > 0 ? step.periodTime / length : 1));
    const [ground, thickness] = [at.input("ground", entry), at.input("thickness", entry)];
    if (stage.value <= ground.value) return;
    const conductance = at.input("conductivity", entry).times(this.model.nodes.area[node]).over(thickness);
    at.set("leakage", entry, conductance.times(stage.minus(at.unknown(node).max(ground.minus(thickness)))));
  }
}
