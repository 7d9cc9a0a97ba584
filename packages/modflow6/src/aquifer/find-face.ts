import { groupBy, membersOf, type Model } from "@adj/flow";

/** The face between two nodes, with the lateral faces numbered first, or -1. */
export function findFace(
  { nodes, lateral, vertical }: Pick<Model, "nodes" | "lateral" | "vertical">,
  a: number,
  b: number,
): number {
  const among = (from: Int32Array, to: Int32Array): number | undefined => {
    const leaving = groupBy(from, nodes.count);
    return membersOf(leaving, a).find((face) => to[face] === b) ?? membersOf(leaving, b).find((face) => to[face] === a);
  };
  const across = among(lateral.from, lateral.to);
  if (across !== undefined) return across;
  const down = among(vertical.upper, vertical.lower);
  return down === undefined ? -1 : lateral.from.length + down;
}
