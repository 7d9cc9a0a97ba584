import type { MultiPointGeometry } from "../../face-rules.js";
import { Real, valueOf, type Operand } from "../../law/real.js";
import { isWet, type Model } from "../../model.js";
import { followsHead } from "../thickness.js";
import { endsOf } from "./face-law.js";
import { dot, gradientWeights, type Ray } from "./gradient-weights.js";
import { Neighbourhoods } from "./neighbourhoods.js";
import type { PrincipalAxes, Vector } from "./principal-axes.js";

/** What one side of a face takes its gradient from. */
export interface View {
  face: number;
  node: number;
  /** The run whose faces it sees, or -1 for all. */
  run: number;
}

/**
 * The flux into a cell through a multi-point face is a sum, over the cell's faces and its principal axes, of a weight
 * times the conductivity times a rise of head: to the face itself, or to the neighbour behind any other.
 */
export class FluxWeights {
  readonly around: Neighbourhoods;
  private readonly geometry: MultiPointGeometry;
  private readonly lateralCount: number;
  /** Those that do not depend on heads are kept, two sides to a face, until a cell nearby dries or wets. */
  private readonly kept: Float64Array;
  private readonly keptStart: Int32Array;
  private readonly isKept: Uint8Array;
  private status?: Uint8Array;

  constructor(
    private readonly model: Model,
    private readonly faces: Int32Array,
    private readonly axes: PrincipalAxes,
    private readonly runOf: (face: number) => number,
  ) {
    this.around = new Neighbourhoods(model, faces);
    this.geometry = model.connections!.multiPoint!;
    this.lateralCount = model.lateral.from.length;
    this.isKept = new Uint8Array(2 * faces.length);
    const start = (this.keptStart = new Int32Array(2 * faces.length + 1));
    faces.forEach((face, flow) =>
      endsOf(model, face).forEach(
        (node, end) => (start[2 * flow + end + 1] = start[2 * flow + end] + 3 * this.around.count(node)),
      ),
    );
    this.kept = new Float64Array(start[2 * faces.length]);
  }

  sees({ run }: Pick<View, "run">, face: number): boolean {
    return run < 0 || this.runOf(face) === run;
  }

  /** Call before each pass over the faces. */
  follow(status: Uint8Array): void {
    const { status: before, around, model } = this;
    const isStale = new Uint8Array(model.nodes.count);
    for (let node = 0; before && node < isStale.length; node++) {
      for (let at = around.start[node]; at < around.start[node + 1]; at++)
        if (isWet(status[around.neighbours[at]]) !== isWet(before[around.neighbours[at]])) isStale[node] = 1;
    }
    if (isStale.includes(1))
      this.faces.forEach((face, flow) =>
        endsOf(model, face).forEach((node, end) => isStale[node] && (this.isKept[2 * flow + end] = 0)),
      );
    this.status = status.slice();
  }

  /**
   * Three for each of the node's faces.
   * @param side Twice the face's place, plus 1 for its second end, to keep them under. -1 keeps nothing.
   */
  of(view: View, side: number, saturation: (node: number) => Real): ArrayLike<Operand> {
    const kept = side < 0 ? undefined : this.kept.subarray(this.keptStart[side], this.keptStart[side + 1]);
    if (kept && this.isKept[side]) return kept;
    const { nodes, units } = this.model;
    let varies = false;
    const weights = this.workOut(view, (node) => {
      const unit = units[nodes.unit[node]];
      varies ||= followsHead(unit) || unit.thickness === "initial";
      return saturation(node);
    });
    if (!kept || varies) return weights;
    kept.set(weights.map(valueOf));
    this.isKept[side] = 1;
    return kept;
  }

  private workOut(view: View, saturation: (node: number) => Real): Operand[] {
    const { start, faces, neighbours } = this.around;
    const { node, face } = view;
    const seen: number[] = [];
    let own = -1;
    for (let at = start[node]; at < start[node + 1]; at++) {
      if (faces[at] === face) own = at;
      else if (this.sees(view, faces[at]) && isWet(this.status![neighbours[at]])) seen.push(at);
    }
    const [whole, ...rays] = [own, ...seen].map((at) => this.ray(view, faces[at], neighbours[at], saturation));
    const primary = { ...whole, length: whole.length.times(this.shareOf(face, node)) };
    const gradient = gradientWeights(
      primary,
      rays,
      [own, ...seen].every((at) => faces[at] < this.lateralCount),
    );

    const normal = this.outwardNormal(face, node);
    const weights = new Array<Operand>(3 * this.around.count(node)).fill(0);
    this.axes.directions(node).forEach((direction, axis) => {
      const across = direction[0] * normal[0] + direction[1] * normal[1] + direction[2] * normal[2];
      weights[3 * (own - start[node]) + axis] = dot(gradient.own, direction).times(across);
      seen.forEach(
        (at, ray) => (weights[3 * (at - start[node]) + axis] = dot(gradient.others[ray], direction).times(across)),
      );
    });
    return weights;
  }

  private ray({ node, run }: View, face: number, neighbour: number, saturation: (node: number) => Real): Ray {
    const { top, bottom } = this.model.nodes;
    const centres = (run < 0 && this.geometry.sharedCentres) || this.geometry.centres;
    const height = (cell: number): Real => {
      const share = face < this.lateralCount ? saturation(cell) : Real.of(1);
      return share.times((top[cell] - bottom[cell]) / 2).plus(bottom[cell]);
    };
    const isLevel = face < this.lateralCount && run >= 0 && !this.geometry.tilted[run];
    const offset = [0, 1].map((axis) => Real.of(centres[2 * neighbour + axis] - centres[2 * node + axis]));
    offset.push(isLevel ? Real.of(0) : height(neighbour).minus(height(node)));
    const length = dot(offset, offset).sqrt();
    return { direction: offset.map((part) => part.over(length)), length };
  }

  /** How far the face lies on the way from a node to its neighbour. */
  private shareOf(face: number, node: number): number {
    const { fromDistance, toDistance } = this.model.lateral;
    const share =
      face < this.lateralCount
        ? fromDistance[face] / (fromDistance[face] + toDistance[face])
        : this.geometry.upperShares[face - this.lateralCount];
    return node === endsOf(this.model, face)[0] ? share : 1 - share;
  }

  private outwardNormal(face: number, node: number): Vector {
    const sign = node === endsOf(this.model, face)[0] ? 1 : -1;
    if (face >= this.lateralCount) return [0, 0, -sign];
    const { normals } = this.model.connections!;
    if (normals) return [sign * Math.cos(normals[face]), sign * Math.sin(normals[face]), 0];
    return this.model.lateral.anisotropic[face] ? [0, -sign, 0] : [sign, 0, 0];
  }
}
