import { sequence } from "@adj/base";
import { isUpstream, type Model } from "../model.js";
import { LEAST_FADE, PROBE_WELL_RATE, type InputName, type WellTable } from "../stress-tables.js";
import { Boundary } from "./boundary.js";
import { Term, type Conditions, type InputPartials } from "./term.js";

/** Pumping from a node fades to nothing over this height above its bottom. 0 where it does not fade. */
export function fadeHeight(model: Model, node: number, fraction = 0): number {
  const { nodes, units, fadesOnRequest } = model;
  const fades = isUpstream(model, node) || (fadesOnRequest && units[nodes.unit[node]].thickness === "convertible");
  return fades ? fraction * (nodes.top[node] - nodes.bottom[node]) : 0;
}

function fadePosition({ nodes }: Model, node: number, head: number, height: number): number {
  return height === 0 ? 1 : Math.min(1, Math.max(0, (head - nodes.bottom[node]) / height));
}

const deliveredShare = (position: number): number => position * position * (3 - 2 * position);

export class Well extends Boundary<WellTable> {
  private knownShortfall?: Well;

  constructor(
    table: WellTable,
    tableIndex: number,
    private readonly model: Model,
  ) {
    super(table, tableIndex);
  }

  /** The part of each rate that is not delivered. It can be observed, and enters no equation. */
  get shortfall(): Term {
    return (this.knownShortfall ??= new Shortfall(this.table, this.tableIndex, this.model));
  }

  /** The flow for a unit of the listed rate. */
  delivered(entry: number, head: number): number {
    return this.partial("rate", entry, head) * (this.table.multipliers?.[entry] ?? 1);
  }

  protected flow(entry: number, head: number): number {
    return this.table.inputs.rate[entry] * this.partial("rate", entry, head);
  }

  protected slope(entry: number, head: number): number {
    const height = this.fadeHeight(entry);
    if (height === 0) return 0;
    const x = fadePosition(this.model, this.nodes[entry], head, height);
    return (this.table.inputs.rate[entry] * 6 * x * (1 - x)) / height;
  }

  /** The share of the rate that is delivered. */
  protected partial(_: "rate", entry: number, head: number): number {
    return deliveredShare(fadePosition(this.model, this.nodes[entry], head, this.fadeHeight(entry)));
  }

  /** Injection never fades. A rate of 0 counts as the start of pumping. */
  private fadeHeight(entry: number): number {
    const { inputs, multipliers, fadeFraction } = this.table;
    if (inputs.rate[entry] * (multipliers ? multipliers[entry] : 1) > 0) return 0;
    return fadeHeight(this.model, this.nodes[entry], fadeFraction);
  }
}

class Shortfall extends Well {
  protected override slope(entry: number, head: number): number {
    return -super.slope(entry, head);
  }

  protected override partial(input: "rate", entry: number, head: number): number {
    return 1 - super.partial(input, entry, head);
  }
}

/** A well in every node that is about to pump. Where wells stand, it stands for a change shared among them. */
export class ProbeWell extends Term {
  private readonly fadeFraction: number;

  constructor(
    private readonly model: Model,
    private readonly wells: () => readonly Well[],
  ) {
    super(sequence(model.nodes.count));
    this.fadeFraction = model.tables.reduce(
      (largest, table) => Math.max(largest, (table.kind === "well" && table.fadeFraction) || 0),
      model.fadesOnRequest ? 0 : LEAST_FADE,
    );
  }

  evaluate(): void {}

  partials({ input }: InputName, { heads }: Conditions): InputPartials[] {
    if (input !== PROBE_WELL_RATE) return [];
    const { model, fadeFraction } = this;
    const values = heads
      .subarray(0, model.nodes.count)
      .map((head, node) => deliveredShare(fadePosition(model, node, head, fadeHeight(model, node, fadeFraction))));
    const counts = new Int32Array(this.nodes.length);
    for (const well of this.wells()) {
      well.nodes.forEach((node, entry) => {
        if (node >= 0) values[node] += (well.delivered(entry, heads[node]) - values[node]) / ++counts[node];
      });
    }
    return [{ values }];
  }
}
