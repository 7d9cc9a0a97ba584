import { isUpstream, type Model } from "../model.js";
import type { InputName } from "../stress-tables.js";
import { CellSaturation } from "./connections/cell-saturation.js";
import { Term, type Conditions, type InputPartials } from "./term.js";
import { flowThickness, flowThicknessSlope } from "./thickness.js";

/** Lateral flow per saturated area of the face. It is observed, and enters no equation. Evaluate the flow first. */
export class DarcyFlux extends Term {
  /** 0 where the face has no saturated area. */
  private readonly inverseThickness: Float64Array;
  private readonly saturation: CellSaturation;

  constructor(
    private readonly model: Model,
    private readonly flow: Term,
  ) {
    super(flow.nodes, flow.others);
    this.inverseThickness = new Float64Array(flow.nodes.length);
    this.saturation = new CellSaturation(model);
  }

  evaluate({ heads }: Conditions): void {
    const { lateral } = this.model;
    for (let face = 0; face < this.nodes.length; face++) {
      const [from, to] = [this.side(face, lateral.from[face], heads), this.side(face, lateral.to[face], heads)];
      const thickness = from.thickness + to.thickness;
      const inverse = (this.inverseThickness[face] = thickness > 0 ? 1 / thickness : 0);
      const perArea = inverse / lateral.width[face];
      const flux = (this.flows[face] = this.flow.flows[face] * perArea);
      this.slopes[face] = this.flow.slopes[face] * perArea - flux * inverse * to.perHead;
      this.otherSlopes[face] = this.flow.otherSlopes[face] * perArea - flux * inverse * from.perHead;
    }
  }

  partials(name: InputName, conditions: Conditions): InputPartials[] {
    const { lateral } = this.model;
    const throughFlow = this.flow.partials(name, conditions).map(({ values, flows, entries }) => {
      const perArea = (face: number): number => (face < 0 ? 0 : this.inverseThickness[face] / lateral.width[face]);
      return { values: values.map((value, n) => value * perArea(flows ? flows[n] : n)), flows, entries };
    });
    if (name.table !== undefined || name.input !== "initialHead") return throughFlow;
    const throughArea = [lateral.from, lateral.to].map((entries) => ({
      entries,
      values: this.flows.map(
        (flux, face) =>
          -flux * this.inverseThickness[face] * this.side(face, entries[face], conditions.heads).perInitialHead,
      ),
    }));
    return [...throughFlow, ...throughArea];
  }

  /** What one of a face's nodes adds to its saturated thickness. */
  private side(
    face: number,
    node: number,
    heads: Float64Array,
  ): Record<"thickness" | "perHead" | "perInitialHead", number> {
    const { model } = this;
    const { lateral, nodes, units } = model;
    const [from, to] = [lateral.from[face], lateral.to[face]];
    const upstream = heads[to] > heads[from] ? to : from;
    const share = isUpstream(model, from) || isUpstream(model, to) ? Number(node === upstream) : 0.5;
    const unit = units[nodes.unit[node]];
    const full = share * (nodes.top[node] - nodes.bottom[node]);
    if (unit.thickness === "one") return { thickness: full, perHead: 0, perInitialHead: 0 };
    if (unit.thickness === "upstream" || model.connections) {
      const { value, perHead, perInitialHead } = this.saturation.evaluate(node, heads[node]);
      return { thickness: full * value, perHead: full * perHead, perInitialHead: full * perInitialHead };
    }
    return {
      thickness: share * flowThickness(model, unit, node, heads[node]),
      perHead: share * flowThicknessSlope(model, unit, node, heads[node]),
      perInitialHead: unit.thickness === "initial" ? share : 0,
    };
  }
}
