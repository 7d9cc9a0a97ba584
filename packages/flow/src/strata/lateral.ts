import type { Model } from "../model.js";
import type { InputName } from "../stress-tables.js";
import type { SidePartials } from "../terms/face-flow.js";
import { LateralFlow } from "../terms/lateral-flow.js";
import type { Conditions, InputPartials } from "../terms/term.js";
import { CellConductivity } from "./cell-conductivity.js";
import { slicePairs, type SlicePairs } from "./slice-pairs.js";
import type { Strata } from "./table.js";

/** Lateral flow between nodes whose conductivity is the mean of their saturated slices. */
export class StrataLateralFlow extends LateralFlow {
  private readonly cells: CellConductivity;
  private pairs?: SlicePairs[];

  constructor(
    model: Model,
    private readonly strata: Strata,
  ) {
    const cells = new CellConductivity(model, strata);
    super(cells.model);
    this.cells = cells;
  }

  override evaluate(conditions: Conditions): void {
    this.cells.update(conditions.heads);
    super.evaluate(conditions);
  }

  override partials(name: InputName, conditions: Conditions): InputPartials[] {
    if (name.table !== this.strata.index) return name.table === undefined ? [] : super.partials(name, conditions);
    const ofSlices = this.cells.slicePartials(name.input, conditions.heads);
    if (!ofSlices) return [];
    const { from, to, anisotropic } = this.cells.model.lateral;
    const sides = this.nodePartials("mean conductivity", conditions);
    return (this.pairs ??= [from, to].map((side) => slicePairs(this.strata, side))).map(({ flows, entries }, side) => {
      const perMean = sides[side].values;
      const values = new Float64Array(flows.length);
      for (let n = 0; n < values.length; n++)
        values[n] = perMean[flows[n]] * ofSlices[anisotropic[flows[n]]][entries[n]];
      return { values, flows, entries };
    });
  }

  protected override evaluateVarying(face: number, heads: Float64Array, lagged: boolean): void {
    super.evaluateVarying(face, heads, lagged);
    if (lagged) return;
    const { from, to, anisotropic } = this.cells.model.lateral;
    const perHead = this.cells.perHead[anisotropic[face]];
    const { mean, perMean } = this.face;
    const scale = perMean * this.drop(face, heads);
    this.slopes[face] += scale * mean.to.perConductivity * perHead[to[face]];
    this.otherSlopes[face] += scale * mean.from.perConductivity * perHead[from[face]];
  }

  /** To the mean conductivity of each side in the direction of the face. */
  protected override differentiate(_input: string, face: number, heads: Float64Array, sides: SidePartials): void {
    this.face.evaluate(face, heads);
    sides.from[face] = this.face.perMean * this.face.mean.from.perConductivity;
    sides.to[face] = this.face.perMean * this.face.mean.to.perConductivity;
  }
}
