import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { isWet, NodeStatus, type Model } from "../model.js";
import { interpolate, wetShare } from "./shape.js";
import { Contact, Through, WetTo, type LakeTable } from "./table.js";

type Reader = Pick<Recorder<string>, "conditions" | "unknown" | "input" | "nodeInput">;

/** What the aquifer gets would jump as the head passes a connection's bottom. It is joined up over this height. */
const BRIDGE = 1e-3;

/** A lake's stage, never under its bottom but as first given. A steady step starts where it ends. */
export interface Stages {
  now: Real;
  before: Real;
}

export interface Exchange {
  /** Out of the lake, if it has the water. */
  lost: Real;
  /** Into the aquifer, where the rules make that something else. */
  received?: Real;
  conductance: Real;
  /** An unsaturated column gets the water instead. */
  percolates?: boolean;
}

/** The flow through each connection of a lake: its conductance times the stage less the head, both kept above its bottom. */
export class Seepage {
  constructor(
    private readonly model: Model,
    private readonly table: LakeTable,
  ) {}

  /** All the nodes that a connection may come to feed. */
  reach(entry: number): number[] {
    const nodes: number[] = [];
    const sinks = this.table.bed.contact[entry] === Contact.Floor;
    for (let node = this.table.nodes[entry]; node >= 0; node = sinks ? this.model.nodes.nextBelow[node] : -1) {
      nodes.push(node);
    }
    return nodes;
  }

  /** The node that it feeds now, or -1. A fixed node takes no part. */
  target(entry: number, status: Uint8Array): number {
    const { nodes, bed, rules } = this.table;
    let node = nodes[entry];
    while (node >= 0 && status[node] !== NodeStatus.Variable) {
      const passes = bed.contact[entry] === Contact.Floor && (rules.passesFixedNodes || !isWet(status[node]));
      node = passes ? this.model.nodes.nextBelow[node] : -1;
    }
    return node;
  }

  exchange(at: Reader, entry: number, node: number, { now, before }: Stages): Exchange {
    const { bed, columns, rules } = this.table;
    const head = at.unknown(node);
    const bottom = bed.bottom[entry];
    const full = this.fullConductance(at, entry);
    const conductanceAt = (stage: Real): Real => full.times(this.conductingShare(at, entry, stage, head));
    const drop = (stage: Real): Real => Real.of(bottom).max(stage).minus(head.max(bottom));

    const conductance = conductanceAt(now);
    const weight = at.conditions.step.steady ? 1 : rules.newStageWeight;
    const weigh = (first: Real, second: Real): Real => first.times(weight).plus(second.times(1 - weight));
    const percolates = columns && columns.inlet[entry] >= 0 && head.value < bottom - (bed.top[entry] - bottom) / 2;
    const capacity = percolates ? at.unknown(columns.capacity[entry]) : Infinity;
    const atEnd = conductance.times(drop(now)).min(capacity);
    const lost = weight === 1 ? atEnd : weigh(atEnd, conductanceAt(before).times(drop(before)).min(capacity));
    if (percolates) return { lost, conductance, percolates };
    if (rules.aquiferGets === "lost") return { lost, conductance };
    if (head.value < bottom) {
      return { lost, conductance, received: bed.contact[entry] === Contact.Floor ? undefined : Real.of(0) };
    }
    if (weight === 1) return { lost, conductance };
    const surplus = conductance.times(drop(weigh(now, before))).minus(lost);
    return { lost, conductance, received: lost.plus(surplus.times(wetShare(head, bottom, bottom + BRIDGE, 0))) };
  }

  /** What the aquifer gets in MODFLOW's own iteration, whose path decides the cells that dry. */
  withHeldStages(at: Reader, entry: number, node: number, { now, before }: Stages): Real {
    const { lost, received } = this.exchange(at, entry, node, {
      now: Real.of(now.value),
      before: Real.of(before.value),
    });
    return received ?? lost;
  }

  wettedArea(at: Reader, entry: number, node: number, stage: Real): Real {
    const isWhole = this.table.bed.contact[entry] !== Contact.Embedded && this.isConfined(node);
    const level = this.wetLevel(at, entry, stage, at.unknown(node), isWhole);
    return this.shareAt(entry, level).times(this.table.bed.area[entry]);
  }

  private conductingShare(at: Reader, entry: number, stage: Real, head: Real): Real {
    const { bed, nodes } = this.table;
    const isWhole =
      bed.contact[entry] === Contact.Floor ? bed.top[entry] <= bed.bottom[entry] : this.isConfined(nodes[entry]);
    const share = this.shareAt(entry, this.wetLevel(at, entry, stage, head, isWhole));
    return at.conditions.lagged ? Real.of(share.value) : share;
  }

  private wetLevel(at: Reader, entry: number, stage: Real, head: Real, isWhole: boolean): Real {
    const { bed, nodes } = this.table;
    const [wetTo, top] = [bed.wetTo[entry], bed.top[entry]];
    if (wetTo === WetTo.InitialHead) return at.nodeInput("initialHead", nodes[entry]);
    if (isWhole) return Real.of(top);
    if (wetTo === WetTo.Mean) return stage.min(top).plus(head.min(top)).over(2);
    return (wetTo === WetTo.Higher ? stage.max(head) : head).min(top);
  }

  private shareAt(entry: number, level: Real): Real {
    const { members, bed, basins, rules } = this.table;
    if (bed.contact[entry] !== Contact.Embedded) {
      return wetShare(level, bed.bottom[entry], bed.top[entry], rules.smoothing);
    }
    const { levels, wettedAreas } = basins[members[entry]].bathymetry!;
    return interpolate(levels, wettedAreas!, level.min(levels[levels.length - 1]));
  }

  /** The bed, any confining layer and the aquifer, in series. */
  private fullConductance(at: Reader, entry: number): Real {
    const { bed } = this.table;
    const leakances: Real[] = [];
    if (!bed.bare[entry]) leakances.push(at.input("leakance", entry));
    const barrier = bed.barrierThickness[entry];
    if (barrier > 0) leakances.push(at.input("barrierConductivity", entry).over(barrier));
    if (bed.through[entry] !== Through.Nothing) leakances.push(this.conductivity(at, entry).over(bed.length[entry]));
    return leakances.reduce(inSeries).times(bed.area[entry]);
  }

  private conductivity(at: Reader, entry: number): Real {
    const { nodes, units } = this.model;
    const [node, through] = [this.table.nodes[entry], this.table.bed.through[entry]];
    const horizontal = at.nodeInput("conductivity", node);
    if (through === Through.Vertical) {
      const { axes, verticalIsRatio } = units[nodes.unit[node]];
      if (axes?.vertical === "same") return horizontal;
      const vertical = at.nodeInput("verticalConductivity", node);
      if (axes?.vertical === "ratio") return vertical.times(horizontal);
      return verticalIsRatio && vertical.value > 0 ? horizontal.over(vertical) : vertical;
    }
    return through === Through.Anisotropic ? horizontal.times(at.nodeInput("anisotropy", node)) : horizontal;
  }

  private isConfined(node: number): boolean {
    const { thickness } = this.model.units[this.model.nodes.unit[node]];
    return thickness === "one" || thickness === "full" || thickness === "initial";
  }
}

/** In this form, one that is 0 keeps the derivative with which it opens the path. */
function inSeries(first: Real, second: Real): Real {
  const sum = first.plus(second);
  return first.value < 0 || second.value < 0 || sum.value === 0 ? Real.of(0) : first.times(second).over(sum);
}
