import { groupBy, membersOf, type Model, type StepFlows } from "@adj/flow";

/** Finds the flows between a node and its neighbours. */
export class Faces {
  constructor(private readonly model: Model) {}

  /** How many faces two nodes share. */
  between(node: number, other: number): number {
    let count = 0;
    this.visit(node, (neighbour) => (count += neighbour === other ? 1 : 0));
    return count;
  }

  /** Into a node, from those of its neighbours that count. */
  inflow(flows: StepFlows, node: number, counts: (neighbour: number) => boolean): number {
    let sum = 0;
    this.visit(node, (neighbour, kind, face, sign) => {
      if (counts(neighbour)) sum += sign * flows[kind][face];
    });
    return sum;
  }

  /** `sign` is 1 where the face's flow counts toward the node. */
  visit(
    node: number,
    visitor: (neighbour: number, kind: "lateral" | "vertical", face: number, sign: number) => void,
  ): void {
    const { nodes, lateral, vertical } = this.model;
    for (const [kind, from, to] of [
      ["lateral", lateral.from, lateral.to],
      ["vertical", vertical.upper, vertical.lower],
    ] as const) {
      for (const face of membersOf(groupBy(from, nodes.count), node)) visitor(to[face], kind, face, -1);
      for (const face of membersOf(groupBy(to, nodes.count), node)) visitor(from[face], kind, face, 1);
    }
  }
}
