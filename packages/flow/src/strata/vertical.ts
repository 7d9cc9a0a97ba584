import { sequence } from "@adj/base";
import type { Model } from "../model.js";
import type { InputName } from "../stress-tables.js";
import { FaceFlow, type SidePartials } from "../terms/face-flow.js";
import type { Conditions, InputPartials } from "../terms/term.js";
import { followsHead } from "../terms/thickness.js";
import { StrataResistance } from "./resistance.js";
import { slicePairs, type SlicePairs } from "./slice-pairs.js";
import type { Strata } from "./table.js";

/** Flow down through the strata between two nodes. Into a node that is not full, it falls freely from the top. */
export class StrataVerticalFlow extends FaceFlow {
  private readonly resistance: StrataResistance;
  private pairs?: SlicePairs[];

  constructor(
    private readonly model: Model,
    private readonly strata: Strata,
  ) {
    super(model.vertical.upper, model.vertical.lower, model);
    this.resistance = new StrataResistance(model, strata);
    const lowestConvertible = model.units.findLastIndex(followsHead);
    this.varying = sequence(this.nodes.length).filter(
      (face) => model.nodes.unit[model.vertical.upper[face]] <= lowestConvertible,
    );
  }

  partials({ table, input }: InputName, conditions: Conditions): InputPartials[] {
    if (table !== this.strata.index || !["conductivity", "verticalConductivity", "decay"].includes(input)) return [];
    const { upper, lower } = this.model.vertical;
    const pairs = (this.pairs ??= [upper, lower].map((side) => slicePairs(this.strata, side)));
    const partials = pairs.map(({ flows, entries }) => ({ values: new Float64Array(flows.length), flows, entries }));
    const [{ values: perResistance }] = this.nodePartials("resistance", conditions);
    perResistance.forEach((scale, face) => {
      if (scale === 0) return;
      this.resistance.evaluate(face, conditions.heads, (slice, perResistivity, perDecay) => {
        const side = this.strata.nodes[slice] === upper[face] ? 0 : 1;
        partials[side].values[pairs[side].offsets[face] + slice] =
          scale * (input === "decay" ? perDecay : perResistivity * this.resistivitySlope(input, slice));
      });
    });
    return partials;
  }

  /** As in MODFLOW, a face with no stratum at all is closed. */
  protected conductance(face: number, heads: Float64Array): number {
    this.resistance.evaluate(face, heads);
    const { value } = this.resistance;
    return value > 0 ? this.model.nodes.area[this.others![face]] / value : 0;
  }

  protected drop(face: number, heads: Float64Array): number {
    const lower = this.nodes[face];
    const level = this.resistance.isUnsaturated(lower, heads) ? this.model.nodes.top[lower] : heads[lower];
    return heads[this.others![face]] - level;
  }

  protected evaluateVarying(face: number, heads: Float64Array, lagged: boolean): void {
    const { resistance } = this;
    const conductance = this.conductance(face, heads);
    const flow = (this.flows[face] = conductance * this.drop(face, heads));
    this.slopes[face] = lagged || !resistance.isUnsaturated(this.nodes[face], heads) ? -conductance : 0;
    this.otherSlopes[face] =
      lagged || conductance === 0 ? conductance : conductance - (flow * resistance.perUpperHead) / resistance.value;
  }

  /** To the resistance, which is put down to the upper side. */
  protected differentiate(_input: string, face: number, heads: Float64Array, sides: SidePartials): void {
    const conductance = this.conductance(face, heads);
    sides.from[face] = conductance === 0 ? 0 : -conductance / this.resistance.value;
  }

  private resistivitySlope(input: string, slice: number): number {
    const { conductivity, verticalConductivity } = this.strata.inputs;
    if (!this.strata.isRatio[slice]) return input === "conductivity" ? 0 : -1 / verticalConductivity[slice] ** 2;
    return (input === "conductivity" ? -verticalConductivity[slice] / conductivity[slice] : 1) / conductivity[slice];
  }
}
