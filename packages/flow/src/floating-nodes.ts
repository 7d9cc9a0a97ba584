import type { AssembledMatrix } from "./assembled-matrix.js";
import { NodeStatus, type Nodes } from "./model.js";

/**
 * The variable nodes from which extra water reaches no boundary and no storage. They make the matrix singular.
 * @param negligible For each node, the size up to which a derivative to its head counts as none.
 */
export function floatingNodes(
  { pattern, values, anchorage }: AssembledMatrix,
  status: Uint8Array,
  negligible?: Float64Array,
): number[] {
  const { rows, rowStart, columnIndex } = pattern;
  if (!negligible && isEveryNodeAnchored(anchorage, status)) return [];
  const reached = new Uint8Array(rows);
  const queue = new Int32Array(rows);
  let queued = 0;
  for (let node = 0; node < rows; node++) {
    if (anchorage[node] <= (negligible ? negligible[node] : 0) && status[node] === NodeStatus.Variable) continue;
    reached[node] = 1;
    queue[queued++] = node;
  }
  for (let next = 0; next < queued && queued < rows; next++) {
    for (let slot = rowStart[queue[next]]; slot < rowStart[queue[next] + 1]; slot++) {
      const node = columnIndex[slot];
      if (reached[node] || Math.abs(values[slot]) <= (negligible ? negligible[node] : 0)) continue;
      reached[node] = 1;
      queue[queued++] = node;
    }
  }
  const floating: number[] = [];
  if (queued < rows) for (let node = 0; node < rows; node++) if (!reached[node]) floating.push(node);
  return floating;
}

function isEveryNodeAnchored(anchorage: Float64Array, status: Uint8Array): boolean {
  for (let node = 0; node < status.length; node++)
    if (anchorage[node] === 0 && status[node] === NodeStatus.Variable) return false;
  return true;
}

/**
 * Gives floating nodes just enough storage to move by about `reach` in one step. They may float only for now, as with
 * heads below every drain, and this lets them rise or fall until a boundary takes hold.
 */
export function tether(
  { values, diagonal }: AssembledMatrix,
  floating: readonly number[],
  imbalance: Float64Array,
  { area }: Nodes,
  reach: number,
): void {
  // A feature's unknown has no area.
  const areaOf = (node: number): number => area[node] ?? 0;
  const netInflow = floating.reduce((sum, node) => sum + imbalance[node], 0);
  const storage = Math.abs(netInflow) / (reach * floating.reduce((sum, node) => sum + areaOf(node), 0));
  for (const node of floating) {
    values[diagonal[node]] += Math.max(storage * areaOf(node), 1e-8 * values[diagonal[node]]) || 1;
  }
}
