import type { Discretization } from "../grids/discretization.js";

/**
 * One model's connections in MODFLOW's compressed rows: each node first, then its neighbours in ascending order. Nodes
 * and faces have the model's own numbers, with the lateral faces first.
 */
export interface Adjacency {
  start: Int32Array;
  neighbours: Int32Array;
  /** -1 for the node itself. */
  faces: Int32Array;
}

export function adjacencyOf({ faces: { lateral, vertical }, firstNode, cellOfNode }: Discretization): Adjacency {
  const eachSide = (visit: (node: number, neighbour: number, face: number) => void): void => {
    let face = 0;
    for (const [from, to] of [
      [lateral.from, lateral.to],
      [vertical.upper, vertical.lower],
    ]) {
      for (let n = 0; n < from.length; n++, face++) {
        visit(from[n] - firstNode, to[n] - firstNode, face);
        visit(to[n] - firstNode, from[n] - firstNode, face);
      }
    }
  };
  const count = cellOfNode.length;
  const start = new Int32Array(count + 1).fill(1, 1);
  eachSide((node) => start[node + 1]++);
  for (let node = 0; node < count; node++) start[node + 1] += start[node];

  const [neighbours, faces] = [new Int32Array(start[count]), new Int32Array(start[count]).fill(-1)];
  const next = start.slice();
  for (let node = 0; node < count; node++) neighbours[next[node]++] = node;
  eachSide((node, neighbour, face) => {
    let at = next[node]++;
    for (; at > start[node] + 1 && neighbours[at - 1] > neighbour; at--) {
      neighbours[at] = neighbours[at - 1];
      faces[at] = faces[at - 1];
    }
    neighbours[at] = neighbour;
    faces[at] = face;
  });
  return { start, neighbours, faces };
}
