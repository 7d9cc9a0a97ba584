import type { Connections, FaceRules } from "../../face-rules.js";
import type { Recorder } from "../../law/recorder.js";
import { Real } from "../../law/real.js";
import type { Model } from "../../model.js";
import type { InputName } from "../../stress-tables.js";
import { FaceFlow, type SidePartials } from "../face-flow.js";
import type { Conditions, InputPartials } from "../term.js";
import { followsHead } from "../thickness.js";
import { CellSaturation } from "./cell-saturation.js";
import { PrincipalAxes, type NodeInput } from "./principal-axes.js";

/** Two-point flow through faces that follow `FaceRules`, between cells that each have a saturation of their own. */
export abstract class ConnectionFlow extends FaceFlow {
  /** The derivatives of the conductance that was last worked out. */
  protected perFromHead = 0;
  protected perToHead = 0;
  protected readonly connections: Connections;
  protected readonly axes: PrincipalAxes;
  protected readonly saturation: CellSaturation;
  /** The node inputs that conductances depend on. */
  protected readonly inputs: NodeInput[] = [];
  private readonly unitConverts: boolean[];
  private readonly ends: number[];
  private readonly hasMultiPoint: boolean;
  private run = 0;

  constructor(
    protected readonly model: Model,
    from: Int32Array,
    to: Int32Array,
    end: "lateralEnd" | "verticalEnd",
  ) {
    super(from, to, model);
    this.connections = model.connections!;
    this.axes = new PrincipalAxes(model);
    this.saturation = new CellSaturation(model);
    this.unitConverts = model.units.map(followsHead);
    this.ends = this.connections.rules.map((rules) => rules[end]);
    this.hasMultiPoint = this.connections.rules.some(({ multiPoint }) => multiPoint);
    if (model.units.some(({ thickness }) => thickness === "initial")) this.inputs.push("initialHead");
  }

  /** Works out one face's conductance, with all that `sidePartial` needs. */
  protected abstract measure(face: number, heads: Float64Array): number;

  /** The derivative of the conductance last measured to an input of one of the face's nodes. */
  protected abstract sidePartial(input: string, face: number, isFrom: boolean): number;

  /** The index of the run that holds a face. Faces are mostly asked for in order. */
  runOf(face: number): number {
    const { ends } = this;
    while (face >= ends[this.run]) this.run++;
    while (this.run > 0 && face < ends[this.run - 1]) this.run--;
    return this.run;
  }

  /** One face's conductance, for a law that builds on it. */
  recordConductance(face: number, at: Recorder<string>): Real {
    const { heads, lagged } = at.conditions;
    let conductance = Real.of(this.measure(face, heads));
    const follow = (variable: Real, slope: number): void => {
      conductance = conductance.combine(variable, conductance.value, 1, slope);
    };
    for (const isFrom of [true, false]) {
      const node = (isFrom ? this.others! : this.nodes)[face];
      if (!lagged) follow(at.unknown(node), isFrom ? this.perFromHead : this.perToHead);
      for (const input of this.inputs) follow(at.nodeInput(input, node), this.sidePartial(input, face, isFrom));
    }
    return conductance;
  }

  partials({ table, input }: InputName, conditions: Conditions): InputPartials[] {
    return table === undefined && this.inputs.includes(input as NodeInput) ? this.nodePartials(input, conditions) : [];
  }

  protected rulesOf(face: number): FaceRules {
    return this.connections.rules[this.runOf(face)];
  }

  protected converts(node: number): boolean {
    return this.unitConverts[this.model.nodes.unit[node]];
  }

  protected eitherConverts(face: number): boolean {
    return this.converts(this.others![face]) || this.converts(this.nodes[face]);
  }

  /** Multi-point faces carry their flow in a term of their own. */
  protected override isOpen(face: number, status: Uint8Array): boolean {
    return super.isOpen(face, status) && !(this.hasMultiPoint && this.rulesOf(face).multiPoint);
  }

  protected conductance(face: number, heads: Float64Array): number {
    return this.measure(face, heads);
  }

  protected differentiate(input: string, face: number, heads: Float64Array, sides: SidePartials): void {
    this.measure(face, heads);
    sides.from[face] = this.sidePartial(input, face, true);
    sides.to[face] = this.sidePartial(input, face, false);
  }
}
