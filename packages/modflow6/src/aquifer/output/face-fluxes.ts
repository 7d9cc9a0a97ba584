import { append } from "@adj/base";
import { CellSaturation, followsHead, isWet, type State, type StepFlows } from "@adj/flow";
import { normalsOf } from "../join.js";
import { nodeCentres, upperSharesOf } from "../multi-point.js";
import { firstFaces, type Aquifer } from "../read-aquifer.js";
import type { Adjacency } from "./adjacency.js";
import type { FaceFlux } from "./specific-discharge.js";

/** A face as one of its cells sees it. `face` is its number among the simulation's faces of its direction. */
interface Side extends Omit<FaceFlux, "flux"> {
  face: number;
  run: number;
}

/** The flows per saturated area through the faces around each cell of one model, those to other models included. */
export class FaceFluxes {
  private readonly centres: Float64Array;
  private readonly normals: Float64Array;
  private readonly upperShares: Float64Array;
  private readonly saturation: CellSaturation;
  private readonly outer = new Map<number, Side[]>();

  constructor(
    private readonly aquifer: Aquifer,
    private readonly index: number,
    private readonly adjacency: Adjacency,
  ) {
    const { models, exchanges, model } = aquifer;
    this.centres = nodeCentres(models[index]);
    this.normals = normalsOf(models[index].grid.faces);
    this.upperShares = upperSharesOf(models[index].grid.faces, model);
    this.saturation = new CellSaturation(model);
    exchanges.forEach(({ entry, connections, places, auxiliary }, n) => {
      if (!entry.models.includes(index)) return;
      const run = models.length + n;
      const first = firstFaces(model, run);
      const lengths = auxiliary.find(({ name }) => name === "CDIST")!.values;
      connections.forEach(({ type, from, to, fromDistance, toDistance, normal }, at) => {
        const side = {
          run,
          face: places[at] + (type ? first.lateral : first.vertical),
          normal: type ? normal : undefined,
        };
        const scale = lengths[at] / (fromDistance + toDistance);
        append(this.outer, from, { ...side, distance: scale * fromDistance });
        append(this.outer, to, { ...side, distance: scale * toDistance });
      });
    });
  }

  /** @param node The model's own number. */
  around(node: number, state: State, flows: StepFlows): FaceFlux[] {
    const { start, faces, neighbours } = this.adjacency;
    const { model, models } = this.aquifer;
    const sides = [...(this.outer.get(models[this.index].grid.firstNode + node) ?? [])];
    for (let at = start[node] + 1; at < start[node + 1]; at++)
      sides.push(this.innerSide(node, neighbours[at], faces[at]));
    return sides.map(({ face, run, distance, normal }) => {
      const area =
        normal === undefined
          ? (model.connections!.areas?.[face] ?? model.nodes.area[model.vertical.upper[face]])
          : model.lateral.width[face] * this.thickness(face, run, state);
      const flow = normal === undefined ? -flows.vertical[face] : flows.lateral[face];
      return { flux: area > 0 ? flow / area : 0, distance, normal };
    });
  }

  private innerSide(node: number, neighbour: number, face: number): Side {
    const { model, models } = this.aquifer;
    const { index: run, centres } = this;
    const { faces, firstNode } = models[run].grid;
    const first = firstFaces(model, run);
    const offset = [0, 1].map((axis) => centres[2 * neighbour + axis] - centres[2 * node + axis]);
    const down = face - this.normals.length;
    if (down < 0) {
      const { fromDistance, toDistance } = faces.lateral;
      const share = (node < neighbour ? fromDistance : toDistance)[face] / (fromDistance[face] + toDistance[face]);
      return { run, face: first.lateral + face, distance: share * Math.hypot(...offset), normal: this.normals[face] };
    }
    const middle = (cell: number): number =>
      (model.nodes.top[firstNode + cell] + model.nodes.bottom[firstNode + cell]) / 2;
    const share = node < neighbour ? this.upperShares[down] : 1 - this.upperShares[down];
    return {
      run,
      face: first.vertical + down,
      distance: share * Math.hypot(...offset, middle(node) - middle(neighbour)),
    };
  }

  private thickness(face: number, run: number, { heads, status }: State): number {
    const { lateral, nodes, units, connections } = this.aquifer.model;
    const { top, bottom } = nodes;
    const [from, to] = [lateral.from[face], lateral.to[face]];
    if (!isWet(status[from]) || !isWet(status[to])) return 0;
    const varies = [from, to].some((node) => followsHead(units[nodes.unit[node]]));
    const saturated = (node: number): number =>
      (varies ? this.saturation.evaluate(node, heads[node]).value : 1) * (top[node] - bottom[node]);
    if (varies && connections!.rules[run].upstream) return saturated(heads[from] > heads[to] ? from : to);
    const open = (node: number, other: number): number =>
      connections!.staggered?.[face]
        ? Math.max(Math.min(bottom[node] + saturated(node), top[other]) - Math.max(bottom[node], bottom[other]), 0)
        : saturated(node);
    return (open(from, to) + open(to, from)) / 2;
  }
}
