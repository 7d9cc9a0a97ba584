import type { Model } from "../../model.js";
import { saturation, saturationSlope } from "../saturation.js";

/** The saturated share of one cell at a time. Results are fields, so that hot loops allocate nothing. */
export class CellSaturation {
  value = 1;
  perHead = 0;
  perInitialHead = 0;

  constructor(private readonly model: Pick<Model, "nodes" | "units" | "inputs" | "smoothing">) {}

  /** A head of Infinity gives what holds while the cell is confined. */
  evaluate(node: number, head: number): this {
    const { nodes, units, inputs, smoothing = 0 } = this.model;
    const { thickness, smoothsInitial } = units[nodes.unit[node]];
    this.value = 1;
    this.perHead = this.perInitialHead = 0;
    const isInitial = thickness === "initial";
    const level = isInitial ? inputs.initialHead[node] : head;
    if (thickness === "full" || level >= nodes.top[node]) return this;

    const height = nodes.top[node] - nodes.bottom[node];
    const fill = (level - nodes.bottom[node]) / height;
    const isSmoothed = isInitial ? smoothsInitial : thickness === "upstream";
    this.value = isSmoothed ? saturation(fill, smoothing) : fill;
    const slope = (isSmoothed ? saturationSlope(fill, smoothing) : 1) / height;
    if (isInitial) this.perInitialHead = slope;
    else this.perHead = slope;
    return this;
  }
}
