import { indicesWhere } from "@adj/base";
import type { SparsePattern } from "../pattern.js";

/** A hub has more neighbours than this, and than this many times the mean. */
const HUB = { neighbours: 32, times: 5 };

/**
 * The vertices with far more neighbours than the rest, such as lakes, the busiest last. They join distant parts of the
 * graph, so that no cut through it is small, and are best eliminated last. Their block is dense, so they are kept
 * to about the size of the first separator.
 */
export function findHubs({ rows, rowStart }: SparsePattern): Int32Array {
  const degree = (vertex: number): number => rowStart[vertex + 1] - rowStart[vertex];
  const least = Math.max(HUB.neighbours, (HUB.times * rowStart[rows]) / rows);
  const hubs = indicesWhere(rows, (vertex) => degree(vertex) > least).sort((a, b) => degree(a) - degree(b) || a - b);
  return hubs.subarray(Math.max(0, hubs.length - Math.ceil(2 * Math.sqrt(rows))));
}
