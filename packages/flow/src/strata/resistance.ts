import type { Model } from "../model.js";
import { followsHead } from "../terms/thickness.js";
import { Decay } from "./decay.js";
import type { StrataTable } from "./table.js";

/** Takes the derivatives of a resistance to one slice's resistivity and decay. */
export type SliceVisitor = (slice: number, perResistivity: number, perDecay: number) => void;

/** The part of a slice that water crosses between two nodes. */
class Stretch {
  slice = -1;
  thickness = 0;
  resistivity = 0;
  /** As `Decay` has them. Only a conductivity that is given as a ratio decays. */
  integral = 0;
  atTop = 0;
  perDecay = 0;
}

/** The resistance of a unit area of one vertical face at a time: that of the strata between the nodes' centres. */
export class StrataResistance {
  value = 0;
  perUpperHead = 0;
  private readonly decay: Decay;
  private readonly upper = new Stretch();
  private readonly lower = new Stretch();
  private readonly continues: Uint8Array;
  private start = 0;
  private end = 0;
  private startPerHead = 0;

  constructor(
    private readonly model: Model,
    private readonly strata: StrataTable,
  ) {
    this.decay = new Decay(strata);
    this.continues = new Uint8Array(strata.nodes.length);
    for (const slice of strata.below) if (slice >= 0) this.continues[slice] = 1;
  }

  evaluate(face: number, heads: Float64Array, visit?: SliceVisitor): void {
    const { top, bottom } = this.model.nodes;
    const { firstSlice, below } = this.strata;
    const above = this.model.vertical.upper[face];
    const beneath = this.model.vertical.lower[face];
    const hasWaterTable = this.isUnsaturated(above, heads);
    this.start = ((hasWaterTable ? heads[above] : top[above]) + bottom[above]) / 2;
    this.startPerHead = hasWaterTable ? 0.5 : 0;
    this.end = this.isUnsaturated(beneath, heads) ? top[beneath] : (top[beneath] + bottom[beneath]) / 2;
    this.value = this.perUpperHead = 0;
    for (let slice = firstSlice[above]; slice < firstSlice[above + 1]; slice++)
      if (!this.isOverlooked(below[slice], heads)) this.addStratum(slice, below[slice], visit);
    for (let slice = firstSlice[beneath]; slice < firstSlice[beneath + 1]; slice++)
      if (!this.continues[slice] && !this.isOverlooked(slice, heads)) this.addStratum(-1, slice, visit);
  }

  isUnsaturated(node: number, heads: Float64Array): boolean {
    const { nodes, units } = this.model;
    return heads[node] < nodes.top[node] && followsHead(units[nodes.unit[node]]);
  }

  /** A stratum's decay is averaged over all of it that is crossed, in both nodes. */
  private addStratum(upperSlice: number, lowerSlice: number, visit?: SliceVisitor): void {
    const upper = this.measure(this.upper, upperSlice);
    const lower = this.measure(this.lower, lowerSlice);
    const thickness = upper.thickness + lower.thickness;
    if (thickness === 0) return;
    const integral = upper.integral + lower.integral;
    const undecayed = upper.thickness * upper.resistivity + lower.thickness * lower.resistivity;
    const resistance = (undecayed * thickness) / integral;
    this.value += resistance;
    if (upper.thickness > 0 && this.start <= this.strata.top[upperSlice]) {
      const perStart = (upper.resistivity * thickness + undecayed - resistance * upper.atTop) / integral;
      this.perUpperHead += perStart * this.startPerHead;
    }
    if (!visit) return;
    for (const part of [upper, lower]) {
      if (part.thickness > 0)
        visit(part.slice, (part.thickness * thickness) / integral, (-resistance * part.perDecay) / integral);
    }
  }

  private measure(stretch: Stretch, slice: number): Stretch {
    const { top, bottom, isRatio, inputs } = this.strata;
    stretch.slice = slice;
    stretch.thickness = stretch.resistivity = stretch.integral = stretch.perDecay = 0;
    if (slice < 0) return stretch;
    const high = Math.min(top[slice], this.start);
    const low = Math.max(bottom[slice], this.end);
    if (high <= low) return stretch;
    stretch.thickness = high - low;
    if (isRatio[slice]) {
      ({
        integral: stretch.integral,
        atTop: stretch.atTop,
        perDecay: stretch.perDecay,
      } = this.decay.evaluate(slice, high, low));
      stretch.resistivity = inputs.verticalConductivity[slice] / inputs.conductivity[slice];
    } else {
      stretch.integral = stretch.thickness;
      stretch.atTop = 1;
      stretch.resistivity = 1 / inputs.verticalConductivity[slice];
    }
    return stretch;
  }

  /**
   * MODFLOW finds no face for a stratum that ends between the centre of a partly saturated node and the centre of its
   * water, unless that is in the lowest layer, and leaves the stratum out of all the faces above.
   */
  private isOverlooked(slice: number, heads: Float64Array): boolean {
    if (slice < 0) return false;
    const { below, bottom: bottoms, nodes: nodeOf } = this.strata;
    const { nodes, units } = this.model;
    while (below[slice] >= 0) slice = below[slice];
    const node = nodeOf[slice];
    if (!this.isUnsaturated(node, heads) || nodes.unit[node] === units.length - 1) return false;
    const [end, floor] = [bottoms[slice], nodes.bottom[node]];
    return end > (heads[node] + floor) / 2 && end <= heads[node] && end < (nodes.top[node] + floor) / 2;
  }
}
