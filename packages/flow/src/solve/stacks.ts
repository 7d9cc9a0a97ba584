import { sequence } from "@adj/base";
import type { Model } from "../model.js";

/** The runs of nodes that vertical faces join. Water in a dry node drains down its stack, so a stack dries as one. */
export class Stacks {
  /** The vertical faces, each after those below it. */
  readonly faces: Int32Array;
  /** For each node, the lowest of its stack. */
  readonly lowest: Int32Array;
  /** The bottom of each node's stack, or minus infinity where the stack cannot run dry under upstream weighting. */
  readonly base: Float64Array;
  /** From that base to the top of the stack. */
  readonly height: Float64Array;

  constructor({ nodes, units, vertical, connections }: Model) {
    const { upper, lower } = vertical;
    const lowest = (this.lowest = sequence(nodes.count));
    const faces = (this.faces = sequence(upper.length).reverse());
    // Unstructured cells stand in any order, and can have several below them.
    if (connections) faces.sort((a, b) => nodes.bottom[upper[a]] - nodes.bottom[upper[b]] || b - a);
    for (const face of faces) {
      const [own, below] = [lowest[upper[face]], lowest[lower[face]]];
      if (own === upper[face] || nodes.bottom[below] < nodes.bottom[own]) lowest[upper[face]] = below;
    }
    this.base = Float64Array.from(lowest, (node) =>
      units[nodes.unit[node]].thickness === "upstream" ? nodes.bottom[node] : -Infinity,
    );
    this.height = nodes.top.map((top, node) => top - this.base[node]);
    for (const face of faces.toReversed()) this.height[lower[face]] = this.height[upper[face]];
  }
}
