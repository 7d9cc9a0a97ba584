import type { Model, Unit } from "../model.js";
import { saturation, saturationSlope } from "./saturation.js";

/** The water that one node holds at a head, per unit of each storage input, with its derivatives to that head. */
export class StoredVolume {
  elastic = 0;
  elasticSlope = 0;
  drainable = 0;
  drainableSlope = 0;

  constructor(private readonly model: Model) {}

  evaluate(node: number, unit: Unit, head: number): this {
    const { nodes, smoothing = 0 } = this.model;
    const area = nodes.area[node];
    const thickness = nodes.top[node] - nodes.bottom[node];
    const height = head - nodes.bottom[node];
    const fill = height / thickness;
    let share = 1;
    let rise = 0;
    if (unit.storage === "smoothed") {
      share = saturation(fill, smoothing);
      rise = saturationSlope(fill, smoothing) / thickness;
    } else if (unit.storage === "convertible" && fill < 1) {
      share = Math.max(fill, 0);
      rise = fill < 0 ? 0 : 1 / thickness;
    }
    this.drainable = unit.storage === "confined" ? 0 : area * thickness * share;
    this.drainableSlope = area * thickness * rise;

    const scale = unit.storageIsCoefficient ? area : area * thickness;
    if (unit.elasticStorage === "above-top") {
      this.elasticSlope = fill >= 1 ? scale : 0;
      this.elastic = this.elasticSlope * (height - thickness);
    } else if (unit.elasticStorage === "head") {
      this.elastic = scale * share * head;
      this.elasticSlope = scale * (share + rise * head);
    } else {
      this.elastic = scale * share * (height - (thickness * share) / 2);
      this.elasticSlope = scale * (share + rise * (height - thickness * share));
    }
    return this;
  }
}
