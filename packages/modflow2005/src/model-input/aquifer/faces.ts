import type { LateralFaces } from "@adj/flow";

/** The face from a node to the next row or column, or -1. */
export function findFace({ from, anisotropic }: LateralFaces, node: number, toNextRow: boolean): number {
  let [low, high] = [0, from.length - 1];
  while (low <= high) {
    const middle = (low + high) >>> 1;
    const order = anisotropic[middle] - Number(toNextRow) || from[middle] - node;
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}
