import { indicesWhere } from "@adj/base";
import type { Model } from "../model.js";
import type { BarrierTable, InputName } from "../stress-tables.js";
import { FaceFlow, type SidePartials } from "./face-flow.js";
import { LateralConductance } from "./lateral-conductance.js";
import type { Conditions, InputPartials } from "./term.js";
import { followsHead } from "./thickness.js";

/** Flow through the faces within units, from `from` into `to`. */
export class LateralFlow extends FaceFlow {
  protected readonly face: LateralConductance;

  constructor(
    private readonly model: Model,
    weightsUpstream = true,
  ) {
    const { from, to } = model.lateral;
    super(from, to, model);
    this.face = new LateralConductance(model, weightsUpstream);
    const unitVaries = model.units.map(followsHead);
    if (unitVaries.includes(true))
      this.varying = indicesWhere(from.length, (face) => unitVaries[model.nodes.unit[from[face]]]);
  }

  /** The face's conductance while both its cells are full. */
  saturatedConductance(face: number): number {
    return this.conductance(face, this.model.nodes.top);
  }

  protected conductance(face: number, heads: Float64Array): number {
    this.face.evaluate(face, heads);
    return this.face.value;
  }

  protected evaluateVarying(face: number, heads: Float64Array, lagged: boolean): void {
    const conductance = this.conductance(face, heads);
    const drop = this.drop(face, heads);
    this.flows[face] = conductance * drop;
    this.slopes[face] = (lagged ? 0 : this.face.perToHead * drop) - conductance;
    this.otherSlopes[face] = (lagged ? 0 : this.face.perFromHead * drop) + conductance;
  }

  partials({ table, input }: InputName, conditions: Conditions): InputPartials[] {
    const { tables, units } = this.model;
    if (table !== undefined) {
      return tables[table].kind === "barrier" ? [this.barrierPartials(tables[table], conditions)] : [];
    }
    const isUsed =
      input === "conductivity" ||
      input === "anisotropy" ||
      (input === "initialHead" && units.some(({ thickness }) => thickness === "initial"));
    return isUsed ? this.nodePartials(input, conditions) : [];
  }

  protected drop(face: number, heads: Float64Array): number {
    return heads[this.others![face]] - heads[this.nodes[face]];
  }

  protected differentiate(input: string, face: number, heads: Float64Array, sides: SidePartials): void {
    const { lateral, inputs, nodes, units } = this.model;
    const from = lateral.from[face];
    const to = lateral.to[face];
    this.face.evaluate(face, heads);
    const { mean, perMean } = this.face;
    if (input === "initialHead") {
      const scale = units[nodes.unit[from]].thickness === "initial" ? perMean : 0;
      sides.from[face] = scale * mean.from.perThickness;
      sides.to[face] = scale * mean.to.perThickness;
    } else if (lateral.anisotropic[face]) {
      // The face sees the product of the two inputs.
      const cofactor = input === "conductivity" ? inputs.anisotropy! : inputs.conductivity;
      sides.from[face] = perMean * mean.from.perConductivity * cofactor[from];
      sides.to[face] = perMean * mean.to.perConductivity * cofactor[to];
    } else if (input === "conductivity") {
      sides.from[face] = perMean * mean.from.perConductivity;
      sides.to[face] = perMean * mean.to.perConductivity;
    }
  }

  private barrierPartials({ faces, inputs }: BarrierTable, { heads, status }: Conditions): InputPartials {
    const values = inputs.characteristic.map((own, entry) => {
      const face = faces[entry];
      if (face < 0 || !this.isOpen(face, status)) return 0;
      this.face.evaluate(face, heads);
      return this.face.perCharacteristic * this.face.barriers!.perOwn(face, own) * this.drop(face, heads);
    });
    return { values, flows: faces };
  }
}
