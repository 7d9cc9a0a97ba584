import { indicesWhere } from "@adj/base";
import { Real } from "../../law/real.js";
import type { DerivativeSink, Recorder } from "../../law/recorder.js";
import { isWet, type Model } from "../../model.js";
import type { Conditions, Link } from "../term.js";
import type { Barrier } from "./barrier-lists.js";
import { CellSaturation } from "./cell-saturation.js";
import { FaceLaw } from "./face-law.js";
import { FluxWeights, type View } from "./flux-weights.js";
import { PrincipalAxes } from "./principal-axes.js";

type At = Recorder<"flow">;

/** The flow into a cell through one of its faces: `own` times the rise of head to the face, plus `rest`. */
interface Inflow {
  own: Real;
  rest: Real;
}

/** Below this, the two sides of a face conduct nothing. */
const LEAST_CONDUCTANCE = Number.EPSILON;

/**
 * XT3D. Each of a face's two cells gives the flow from its whole conductivity tensor and its own gradient. The head at
 * the face is that at which they agree.
 */
export class MultiPointFlow extends FaceLaw {
  private readonly axes: PrincipalAxes;
  private readonly weights: FluxWeights;
  private readonly saturation: CellSaturation;

  /** @param runOf The run of a face, with the lateral faces numbered first. */
  constructor(
    model: Model,
    private readonly barriers: ReadonlyMap<number, readonly Barrier[]>,
    private readonly runOf: (face: number) => number,
  ) {
    const { lateral, vertical, connections } = model;
    super(
      model,
      indicesWhere(lateral.from.length + vertical.upper.length, (face) => connections!.rules[runOf(face)].multiPoint),
    );
    this.axes = new PrincipalAxes(model);
    this.weights = new FluxWeights(model, this.faces, this.axes, runOf);
    this.saturation = new CellSaturation(model);
  }

  links(link: Link): void {
    const { start, faces, neighbours } = this.weights.around;
    this.faces.forEach((face, flow) => {
      const [from, to, view] = [this.others![flow], this.nodes[flow], { run: this.scopeOf(face) }];
      for (const node of [from, to]) {
        for (let at = start[node]; at < start[node + 1]; at++)
          if (this.weights.sees(view, faces[at])) link(from + to - node, neighbours[at]);
      }
    });
  }

  protected override recordAll(conditions: Conditions, sink: DerivativeSink): void {
    this.weights.follow(conditions.status);
    super.recordAll(conditions, sink);
  }

  protected record(flow: number, at: At): void {
    const { status, heads } = at.conditions;
    const [face, from, to] = [this.faces[flow], this.others![flow], this.nodes[flow]];
    if (!isWet(status[from]) || !isWet(status[to])) return;
    const isLateral = face < this.model.lateral.from.length;
    const isWeighted = isLateral && this.model.connections!.rules[this.runOf(face)].upstream;
    const areas = [from, to].map((node) => (isWeighted ? Real.of(1) : this.area(face, node, at)));
    const scope = this.scopeOf(face);
    const open = this.join(flow, scope, areas, at);
    let passed = open.flow;

    const barriers = isLateral ? this.barriers.get(face) : undefined;
    // A barrier holds back a share of the flow as the face's own model alone sees it.
    const inModel = barriers && scope < 0 ? this.join(flow, this.runOf(face), areas, at) : open;
    for (const { table, entry, characteristic } of barriers ?? []) {
      const given = at.input("characteristic", entry, table);
      const barrier = isWeighted ? given : given.times(this.barrierArea(face, at));
      const held = characteristic > 0 ? inModel.conductance.over(inModel.conductance.plus(barrier)) : given.negated();
      passed = passed.minus(inModel.flow.times(held));
    }
    if (isWeighted) {
      const area = this.area(face, from, at, true)
        .plus(this.area(face, to, at, true))
        .over(2);
      passed = passed.times(area).times(this.saturationOf(heads[from] > heads[to] ? from : to, at));
    }
    at.set("flow", flow, passed);
  }

  private scopeOf(face: number): number {
    return this.model.connections!.multiPoint!.seesAll?.[face] ? -1 : this.runOf(face);
  }

  private join(flow: number, run: number, areas: Real[], at: At): { flow: Real; conductance: Real } {
    const [face, from, to] = [this.faces[flow], this.others![flow], this.nodes[flow]];
    const [first, second] = [from, to].map((node, end) => {
      const { own, rest } = this.inflow({ face, node, run }, run === this.scopeOf(face) ? 2 * flow + end : -1, at);
      return { own: own.times(areas[end]), rest: rest.times(areas[end]) };
    });
    const total = first.own.plus(second.own);
    if (areas[0].value === 0 || Math.abs(total.value) <= LEAST_CONDUCTANCE * Math.abs(first.own.value))
      return { flow: Real.of(0), conductance: Real.of(0) };
    const conductance = first.own.times(second.own).over(total);
    const across = first.own.times(second.rest).minus(second.own.times(first.rest)).over(total);
    return { flow: conductance.times(at.unknown(from).minus(at.unknown(to))).plus(across), conductance };
  }

  /** Per area. */
  private inflow(view: View, side: number, at: At): Inflow {
    const { start, faces, neighbours } = this.weights.around;
    const { node } = view;
    const weights = this.weights.of(view, side, (cell) => this.saturationOf(cell, at));
    const head = at.unknown(node);
    let [own, rest] = [Real.of(0), Real.of(0)];
    for (let axis = 0; axis < 3; axis++) {
      let conductivity: Real | undefined;
      for (let place = start[node], n = axis; place < start[node + 1]; place++, n += 3) {
        const weight = weights[n];
        if (weight === 0) continue;
        conductivity ??= this.axes
          .factorsOf(node, axis)
          .map((input) => at.nodeInput(input, node))
          .reduce((a, b) => a.times(b));
        if (faces[place] === view.face) own = own.plus(conductivity.times(weight));
        else rest = rest.plus(at.unknown(neighbours[place]).minus(head).times(weight).times(conductivity));
      }
    }
    return { own, rest };
  }

  /** Of a face, as one of its cells sees it. */
  private area(face: number, node: number, at: At, isFull = false): Real {
    const { nodes, lateral, vertical, connections } = this.model;
    const down = face - lateral.from.length;
    if (down >= 0) return Real.of(connections!.areas?.[down] ?? nodes.area[vertical.upper[down]]);
    const level = isFull ? Real.of(nodes.top[node]) : this.level(node, at);
    const other = connections!.staggered?.[face] ? lateral.from[face] + lateral.to[face] - node : node;
    const sill = Math.max(nodes.bottom[node], nodes.bottom[other]);
    return level.min(nodes.top[other]).minus(sill).max(0).times(lateral.width[face]);
  }

  private barrierArea(face: number, at: At): Real {
    const { nodes, lateral, connections } = this.model;
    const [from, to] = [lateral.from[face], lateral.to[face]];
    const [first, second] = [this.level(from, at), this.level(to, at)];
    const height = connections!.staggered?.[face]
      ? first.min(second).minus(Math.max(nodes.bottom[from], nodes.bottom[to]))
      : first
          .plus(second)
          .minus(nodes.bottom[from] + nodes.bottom[to])
          .over(2);
    return height.times(lateral.width[face]);
  }

  /** The top of a cell's saturated part. */
  private level(node: number, at: At): Real {
    const { top, bottom } = this.model.nodes;
    return this.saturationOf(node, at)
      .times(top[node] - bottom[node])
      .plus(bottom[node]);
  }

  private saturationOf(node: number, at: At): Real {
    const { value, perHead, perInitialHead } = this.saturation.evaluate(node, at.conditions.heads[node]);
    if (perInitialHead !== 0) return at.nodeInput("initialHead", node).map(value, perInitialHead);
    return perHead === 0 || at.conditions.lagged ? Real.of(value) : at.unknown(node).map(value, perHead);
  }
}
