import type { Model, Unit } from "../model.js";
import { Barriers } from "./barriers.js";
import { InterblockMean, type FaceSide } from "./interblock-mean.js";
import { saturation, saturationSlope } from "./saturation.js";
import { barrierHeight, barrierHeightSlope, flowThickness, flowThicknessSlope } from "./thickness.js";

/** The conductance of one lateral face at a time, with its derivatives. */
export class LateralConductance {
  value = 0;
  perFromHead = 0;
  perToHead = 0;
  perCharacteristic = 0;
  /** The derivative to the conductance per width that `mean` gives. */
  perMean = 0;
  readonly mean = new InterblockMean();
  readonly barriers: Barriers | undefined;

  /** @param weightsUpstream False leaves out the upstream thickness. */
  constructor(
    private readonly model: Model,
    private readonly weightsUpstream: boolean,
  ) {
    this.barriers = Barriers.of(model);
  }

  evaluate(face: number, heads: Float64Array): void {
    const { model, mean } = this;
    const { lateral } = model;
    const from = lateral.from[face];
    const to = lateral.to[face];
    const unit = model.units[model.nodes.unit[from]];
    this.describe(mean.from, face, unit, from, heads[from], lateral.fromDistance[face]);
    this.describe(mean.to, face, unit, to, heads[to], lateral.toDistance[face]);
    mean.evaluate(unit.mean);

    const width = lateral.width[face];
    this.value = width * mean.value;
    this.perMean = width;
    this.perFromHead = width * mean.from.perThickness * flowThicknessSlope(model, unit, from, heads[from]);
    this.perToHead = width * mean.to.perThickness * flowThicknessSlope(model, unit, to, heads[to]);
    this.perCharacteristic = 0;
    if (this.barriers && this.barriers.characteristic[face] !== Infinity && this.value !== 0) {
      this.addBarrier(face, unit, heads, this.barriers.characteristic[face]);
    }
    if (unit.thickness === "upstream" && this.weightsUpstream) this.weightUpstream(from, to, heads);
  }

  private describe(side: FaceSide, face: number, unit: Unit, node: number, head: number, distance: number): void {
    const { inputs, lateral } = this.model;
    side.conductivity = inputs.conductivity[node] * (lateral.anisotropic[face] ? inputs.anisotropy![node] : 1);
    side.thickness = flowThickness(this.model, unit, node, head);
    side.distance = distance;
  }

  private addBarrier(face: number, unit: Unit, heads: Float64Array, characteristic: number): void {
    const { model } = this;
    const from = model.lateral.from[face];
    const to = model.lateral.to[face];
    const halfWidth = model.lateral.width[face] / 2;
    const area =
      halfWidth * (barrierHeight(model, unit, from, heads[from]) + barrierHeight(model, unit, to, heads[to]));
    const barrier = characteristic * area;
    const aquifer = this.value;
    const perBarrier = (aquifer / (aquifer + barrier)) ** 2;
    this.scaleDerivatives((barrier / (aquifer + barrier)) ** 2);
    this.value = (aquifer * barrier) / (aquifer + barrier);
    this.perCharacteristic = perBarrier * area;
    const perHeight = perBarrier * characteristic * halfWidth;
    this.perFromHead += perHeight * barrierHeightSlope(model, unit, from, heads[from]);
    this.perToHead += perHeight * barrierHeightSlope(model, unit, to, heads[to]);
  }

  private weightUpstream(from: number, to: number, heads: Float64Array): void {
    const { nodes, smoothing = 0 } = this.model;
    const upstream = heads[to] > heads[from] ? to : from;
    const thickness = nodes.top[upstream] - nodes.bottom[upstream];
    const fill = (heads[upstream] - nodes.bottom[upstream]) / thickness;
    const saturated = thickness * saturation(fill, smoothing);
    this.scaleDerivatives(saturated);
    if (upstream === from) this.perFromHead = this.value * saturationSlope(fill, smoothing);
    else this.perToHead = this.value * saturationSlope(fill, smoothing);
    this.value *= saturated;
  }

  private scaleDerivatives(factor: number): void {
    this.perMean *= factor;
    this.perFromHead *= factor;
    this.perToHead *= factor;
    this.perCharacteristic *= factor;
  }
}
