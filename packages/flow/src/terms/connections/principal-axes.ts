import type { AxisRule } from "../../face-rules.js";
import type { Model, NodeInputs } from "../../model.js";

export type Vector = [number, number, number];
export type NodeInput = keyof NodeInputs;

const UNTURNED: Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** The conductivity of each node in any direction, from its three principal values. */
export class PrincipalAxes {
  /** For each unit and axis, the inputs whose product is the principal value. */
  private readonly factors: NodeInput[][][];
  private readonly angles: Float64Array[];

  constructor(private readonly model: Model) {
    const factorsOf = (rule: AxisRule, own: NodeInput, reference: NodeInput): NodeInput[] => {
      const first = model.inputs[reference] ? reference : "conductivity";
      return rule === "own" ? [own] : rule === "ratio" ? [own, first] : [first];
    };
    this.factors = model.units.map(({ axes }) => [
      ["conductivity"],
      factorsOf(axes!.cross, "crossConductivity", "crossReference"),
      factorsOf(axes!.vertical, "verticalConductivity", "verticalReference"),
    ]);
    this.angles = model.connections!.angles ?? [];
  }

  /** The third axis is not vertical everywhere. */
  get areTilted(): boolean {
    return this.angles.length > 1;
  }

  /** Every input that some node's values along these axes depend on. */
  inputsOf(...axes: number[]): NodeInput[] {
    return [...new Set(this.factors.flatMap((ofUnit) => axes.flatMap((axis) => ofUnit[axis])))];
  }

  factorsOf(node: number, axis: number): NodeInput[] {
    return this.factors[this.model.nodes.unit[node]][axis];
  }

  /** Unit vectors. */
  directions(node: number): Vector[] {
    const { angles } = this;
    if (angles.length === 0) return UNTURNED;
    const [turn, dip, roll] = [angles[0][node], angles[1]?.[node] ?? 0, angles[2]?.[node] ?? 0];
    const first: Vector = [Math.cos(turn) * Math.cos(dip), Math.sin(turn) * Math.cos(dip), Math.sin(dip)];
    const level: Vector = [-Math.sin(turn), Math.cos(turn), 0];
    const up: Vector = [-Math.cos(turn) * Math.sin(dip), -Math.sin(turn) * Math.sin(dip), Math.cos(dip)];
    const mix = (a: number, b: number): Vector => level.map((part, n) => a * part + b * up[n]) as Vector;
    return [first, mix(Math.cos(roll), -Math.sin(roll)), mix(Math.sin(roll), Math.cos(roll))];
  }

  /** A principal value or, with an input, its derivative to that. */
  principal(node: number, axis: number, input?: string): number {
    const factors = this.factorsOf(node, axis);
    let product = 1;
    let isUsed = input === undefined;
    for (let n = 0; n < factors.length; n++) {
      if (factors[n] === input) isUsed = true;
      else product *= this.model.inputs[factors[n]]![node];
    }
    return isUsed ? product : 0;
  }

  /** The conductivity for flow along a unit vector or, with an input, its derivative to that. */
  along(node: number, x: number, y: number, z: number, input?: string): number {
    const directions = this.directions(node);
    let resistivity = 0;
    let change = 0;
    for (let axis = 0; axis < 3; axis++) {
      const direction = directions[axis];
      const share = (direction[0] * x + direction[1] * y + direction[2] * z) ** 2;
      if (share === 0) continue;
      const value = this.principal(node, axis);
      resistivity += share / value;
      if (input) change += (share * this.principal(node, axis, input)) / value ** 2;
    }
    return input ? change / resistivity ** 2 : 1 / resistivity;
  }
}
