import type { Model } from "../../model.js";
import { endsOf } from "./face-law.js";

/** All faces of the nodes that have one of some faces, by ascending neighbour. Lateral faces are numbered first. */
export class Neighbourhoods {
  /** A node's faces stand from `start[node]` up to `start[node + 1]`. */
  readonly start: Int32Array;
  readonly faces: Int32Array;
  readonly neighbours: Int32Array;

  constructor(model: Model, chosen: Int32Array) {
    const { nodes, lateral, vertical } = model;
    const isChosen = new Uint8Array(nodes.count);
    for (const face of chosen) for (const node of endsOf(model, face)) isChosen[node] = 1;
    const eachSide = (visit: (node: number, face: number) => void): void => {
      for (let face = 0; face < lateral.from.length + vertical.upper.length; face++)
        for (const node of endsOf(model, face)) if (isChosen[node]) visit(node, face);
    };
    const start = (this.start = new Int32Array(nodes.count + 1));
    eachSide((node) => start[node + 1]++);
    for (let node = 0; node < nodes.count; node++) start[node + 1] += start[node];

    const [faces, neighbours] = ([this.faces, this.neighbours] = [0, 1].map(() => new Int32Array(start[nodes.count])));
    const next = start.slice();
    eachSide((node, face) => {
      const [from, to] = endsOf(model, face);
      const neighbour = from + to - node;
      let at = next[node]++;
      for (; at > start[node] && neighbours[at - 1] > neighbour; at--)
        [faces[at], neighbours[at]] = [faces[at - 1], neighbours[at - 1]];
      [faces[at], neighbours[at]] = [face, neighbour];
    });
  }

  count(node: number): number {
    return this.start[node + 1] - this.start[node];
  }
}
