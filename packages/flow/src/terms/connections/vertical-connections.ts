import { indicesWhere } from "@adj/base";
import type { Model } from "../../model.js";
import { ConnectionFlow } from "./connection-flow.js";

/** The resistance per area of half a cell, with its derivatives. */
class HalfCell {
  resistance = 0;
  perHead = 0;
  perInitialHead = 0;
  perConductivity = 0;
}

/** Flow down through vertical faces: half of each cell, in series. */
export class VerticalConnections extends ConnectionFlow {
  private readonly upper = new HalfCell();
  private readonly lower = new HalfCell();
  private perResistance = 0;

  constructor(model: Model) {
    super(model, model.vertical.upper, model.vertical.lower, "verticalEnd");
    this.inputs.push(...(this.axes.areTilted ? this.axes.inputsOf(0, 1, 2) : this.axes.inputsOf(2)));
    this.varying = indicesWhere(this.nodes.length, (face) => {
      const { verticalSaturation, perched, multiPoint } = this.rulesOf(face);
      return (verticalSaturation !== "none" || perched) && !multiPoint && this.eitherConverts(face);
    });
  }

  protected drop(face: number, heads: Float64Array): number {
    const above = this.others![face];
    return heads[above] - (this.isPerched(face, heads) ? this.model.nodes.bottom[above] : heads[this.nodes[face]]);
  }

  protected evaluateVarying(face: number, heads: Float64Array, lagged: boolean): void {
    const conductance = this.measure(face, heads);
    const drop = this.drop(face, heads);
    this.flows[face] = conductance * drop;
    this.slopes[face] = (lagged ? 0 : this.perToHead * drop) - (this.isPerched(face, heads) ? 0 : conductance);
    this.otherSlopes[face] = (lagged ? 0 : this.perFromHead * drop) + conductance;
  }

  protected measure(face: number, heads: Float64Array): number {
    const { upper, lower } = this;
    const { top, area } = this.model.nodes;
    const above = this.others![face];
    const below = this.nodes[face];
    const { verticalSaturation } = this.rulesOf(face);
    const isPartial =
      verticalSaturation !== "none" &&
      this.eitherConverts(face) &&
      (heads[above] < top[above] || heads[below] < top[below]);
    this.describe(upper, above, isPartial ? heads[above] : Infinity);
    this.describe(lower, below, isPartial ? heads[below] : Infinity, isPartial && verticalSaturation === "upper");
    const resistance = upper.resistance + lower.resistance;
    const conductance = resistance > 0 ? (this.connections.areas?.[face] ?? area[above]) / resistance : 0;
    this.perResistance = resistance > 0 ? -conductance / resistance : 0;
    this.perFromHead = this.perResistance * upper.perHead;
    this.perToHead = this.perResistance * lower.perHead;
    return conductance;
  }

  protected sidePartial(input: string, face: number, isFrom: boolean): number {
    const half = isFrom ? this.upper : this.lower;
    if (input === "initialHead") return this.perResistance * half.perInitialHead;
    const node = (isFrom ? this.others! : this.nodes)[face];
    return this.perResistance * half.perConductivity * this.conductivity(node, input);
  }

  private describe(half: HalfCell, node: number, head: number, countsAsFull = false): void {
    const { top, bottom } = this.model.nodes;
    const conductivity = this.conductivity(node);
    const full = (top[node] - bottom[node]) / (2 * conductivity);
    const { value, perHead, perInitialHead } = this.saturation.evaluate(node, head);
    half.resistance = countsAsFull ? full : full * value;
    half.perHead = countsAsFull ? 0 : full * perHead;
    half.perInitialHead = countsAsFull ? 0 : full * perInitialHead;
    half.perConductivity = -half.resistance / conductivity;
  }

  private conductivity(node: number, input?: string): number {
    return this.axes.areTilted ? this.axes.along(node, 0, 0, 1, input) : this.axes.principal(node, 2, input);
  }

  private isPerched(face: number, heads: Float64Array): boolean {
    const below = this.nodes[face];
    return this.rulesOf(face).perched && this.converts(below) && heads[below] < this.model.nodes.top[below];
  }
}
