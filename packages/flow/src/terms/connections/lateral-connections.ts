import { indicesWhere } from "@adj/base";
import type { Real } from "../../law/real.js";
import type { Recorder } from "../../law/recorder.js";
import type { Model } from "../../model.js";
import type { BarrierTable, InputName } from "../../stress-tables.js";
import { InterblockMean, type FaceSide } from "../interblock-mean.js";
import type { Conditions, InputPartials } from "../term.js";
import { BarrierSeries, type Barrier } from "./barrier-lists.js";
import { ConnectionFlow } from "./connection-flow.js";

/** The derivatives of a face's conductance to one of its cells. They start as those of the cell's thickness. */
class SideSlopes {
  perHead = 0;
  perInitialHead = 0;
  perConductivity = 0;

  scale(factor: number): void {
    this.perHead *= factor;
    this.perInitialHead *= factor;
    this.perConductivity *= factor;
  }
}

/** Flow through lateral faces, from `from` into `to`. */
export class LateralConnections extends ConnectionFlow {
  private readonly mean = new InterblockMean();
  private readonly series = new BarrierSeries();
  private readonly fromSlopes = new SideSlopes();
  private readonly toSlopes = new SideSlopes();
  private perBarrier = 0;
  /** Of each upstream-weighted face when it is saturated. 0 until it is first needed. */
  private readonly saturated?: Float64Array;

  constructor(
    model: Model,
    private readonly barriers: ReadonlyMap<number, readonly Barrier[]>,
  ) {
    super(model, model.lateral.from, model.lateral.to, "lateralEnd");
    const { length } = this.nodes;
    const axes = !model.inputs.crossConductivity ? [0] : this.axes.areTilted ? [0, 1, 2] : [0, 1];
    this.inputs.push(...this.axes.inputsOf(...axes));
    this.varying = indicesWhere(length, (face) => this.eitherConverts(face) && !this.rulesOf(face).multiPoint);
    if (this.varying.length && this.connections.rules.some(({ upstream }) => upstream))
      this.saturated = new Float64Array(length);
  }

  override partials(name: InputName, conditions: Conditions): InputPartials[] {
    const { table } = name;
    if (table === undefined || this.model.tables[table].kind !== "barrier") return super.partials(name, conditions);
    const { faces } = this.model.tables[table] as BarrierTable;
    const values = Float64Array.from(faces, (face, entry) => {
      const barrier = this.barriers.get(face)?.find((other) => other.table === table && other.entry === entry);
      if (!barrier || !this.isOpen(face, conditions.status)) return 0;
      this.measure(face, conditions.heads, barrier);
      return this.perBarrier * this.drop(face, conditions.heads);
    });
    return [{ values, flows: faces }];
  }

  override recordConductance(face: number, at: Recorder<string>): Real {
    return (this.barriers.get(face) ?? []).reduce(
      (conductance, barrier) => {
        this.measure(face, at.conditions.heads, barrier);
        const characteristic = at.input("characteristic", barrier.entry, barrier.table);
        return conductance.combine(characteristic, conductance.value, 1, this.perBarrier);
      },
      super.recordConductance(face, at),
    );
  }

  /** The face's two-point conductance while both its cells are full. */
  saturatedConductance(face: number): number {
    return this.unweighted(face, Infinity, Infinity);
  }

  protected drop(face: number, heads: Float64Array): number {
    return heads[this.others![face]] - heads[this.nodes[face]];
  }

  protected evaluateVarying(face: number, heads: Float64Array, lagged: boolean): void {
    const conductance = this.rulesOf(face).upstream ? this.weighted(face, heads) : this.measure(face, heads);
    const drop = this.drop(face, heads);
    this.flows[face] = conductance * drop;
    this.slopes[face] = (lagged ? 0 : this.perToHead * drop) - conductance;
    this.otherSlopes[face] = (lagged ? 0 : this.perFromHead * drop) + conductance;
  }

  protected measure(face: number, heads: Float64Array, barrier?: Barrier): number {
    const { fromSlopes, toSlopes } = this;
    const from = this.others![face];
    const to = this.nodes[face];
    const isWeighted = this.rulesOf(face).upstream && this.eitherConverts(face);
    let value = this.unweighted(face, isWeighted ? Infinity : heads[from], isWeighted ? Infinity : heads[to], barrier);
    if (isWeighted) {
      const upstream = heads[from] > heads[to] ? from : to;
      const saturation = this.saturation.evaluate(upstream, heads[upstream]);
      fromSlopes.scale(saturation.value);
      toSlopes.scale(saturation.value);
      this.perBarrier *= saturation.value;
      const slopes = upstream === from ? fromSlopes : toSlopes;
      slopes.perHead += value * saturation.perHead;
      slopes.perInitialHead += value * saturation.perInitialHead;
      value *= saturation.value;
    }
    this.perFromHead = fromSlopes.perHead;
    this.perToHead = toSlopes.perHead;
    return value;
  }

  protected sidePartial(input: string, face: number, isFrom: boolean): number {
    const slopes = isFrom ? this.fromSlopes : this.toSlopes;
    if (input === "initialHead") return slopes.perInitialHead;
    return slopes.perConductivity * this.conductivity(face, (isFrom ? this.others! : this.nodes)[face], input);
  }

  /** The quick way to an upstream-weighted conductance, with its derivatives to heads alone. */
  private weighted(face: number, heads: Float64Array): number {
    const from = this.others![face];
    const to = this.nodes[face];
    const saturated = (this.saturated![face] ||= this.saturatedConductance(face));
    const upstream = heads[from] > heads[to] ? from : to;
    const { value, perHead } = this.saturation.evaluate(upstream, heads[upstream]);
    this.perFromHead = upstream === from ? saturated * perHead : 0;
    this.perToHead = upstream === from ? 0 : saturated * perHead;
    return saturated * value;
  }

  private unweighted(face: number, fromHead: number, toHead: number, barrier?: Barrier): number {
    const { mean, fromSlopes, toSlopes } = this;
    const { lateral } = this.model;
    this.describe(mean.from, fromSlopes, face, lateral.from[face], lateral.to[face], fromHead);
    this.describe(mean.to, toSlopes, face, lateral.to[face], lateral.from[face], toHead);
    mean.from.distance = lateral.fromDistance[face];
    mean.to.distance = lateral.toDistance[face];
    mean.evaluate(this.rulesOf(face).mean);
    const width = lateral.width[face];
    fromSlopes.scale(width * mean.from.perThickness);
    toSlopes.scale(width * mean.to.perThickness);
    fromSlopes.perConductivity = width * mean.from.perConductivity;
    toSlopes.perConductivity = width * mean.to.perConductivity;
    const open = width * mean.value;
    return this.barriers.size && this.barriers.has(face) ? this.obstruct(face, open, fromHead, toHead, barrier) : open;
  }

  private describe(side: FaceSide, slopes: SideSlopes, face: number, node: number, other: number, head: number): void {
    const { top, bottom } = this.model.nodes;
    const saturation = this.saturation.evaluate(node, head);
    let height = top[node] - bottom[node];
    side.thickness = saturation.value * height;
    if (this.connections.staggered?.[face]) {
      const level = bottom[node] + side.thickness;
      const sill = Math.max(bottom[node], bottom[other]);
      side.thickness = Math.max(Math.min(level, top[other]) - sill, 0);
      if (level >= top[other] || level <= sill) height = 0;
    }
    side.conductivity = this.conductivity(face, node);
    slopes.perHead = height * saturation.perHead;
    slopes.perInitialHead = height * saturation.perInitialHead;
  }

  private obstruct(face: number, open: number, fromHead: number, toHead: number, barrier?: Barrier): number {
    const { nodes, lateral } = this.model;
    const { top, bottom } = nodes;
    const [from, to, width] = [lateral.from[face], lateral.to[face], lateral.width[face]];
    const fromLevel = this.converts(from) ? Math.min(fromHead, top[from]) : top[from];
    const toLevel = this.converts(to) ? Math.min(toHead, top[to]) : top[to];
    const isStaggered = this.connections.staggered?.[face];
    const fromShare = isStaggered ? Number(fromLevel < toLevel) : 0.5;
    const base = isStaggered ? Math.max(bottom[from], bottom[to]) : (bottom[from] + bottom[to]) / 2;
    const height = fromShare * fromLevel + (1 - fromShare) * toLevel - base;
    const series = this.series.evaluate(open, width * height, this.barriers.get(face)!, barrier);
    this.fromSlopes.scale(series.perOpen);
    this.toSlopes.scale(series.perOpen);
    if (fromLevel < top[from]) this.fromSlopes.perHead += series.perArea * width * fromShare;
    if (toLevel < top[to]) this.toSlopes.perHead += series.perArea * width * (1 - fromShare);
    this.perBarrier = series.perChosen;
    return series.value;
  }

  /** Of a node towards a face or, with an input, its derivative to that. */
  private conductivity(face: number, node: number, input?: string): number {
    const { nodes, units, inputs, lateral } = this.model;
    if (units[nodes.unit[node]].axes!.cross === "same")
      return input ? Number(input === "conductivity") : inputs.conductivity[node];
    const { normals } = this.connections;
    const y = normals ? Math.sin(normals[face]) : -lateral.anisotropic[face];
    return this.axes.along(node, normals ? Math.cos(normals[face]) : 1 + y, y, 0, input);
  }
}
