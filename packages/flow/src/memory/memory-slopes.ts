import { NodeStatus } from "../model.js";
import type { RememberingLaw } from "./remembering-law.js";

/** Adds `weight` times a flow's derivatives to the memory at the start of the step to that memory's adjoint. */
export function addMemorySlopes(
  { memorySlopes }: RememberingLaw,
  flow: number,
  weight: number,
  sums: Float64Array,
): void {
  const { start, end, unknowns: entries, values } = memorySlopes;
  for (let at = start[flow]; at < end[flow]; at++) sums[entries[at]] += weight * values[at];
}

/** How a flow changes with a change of the memory at the start of the step. */
export function changeByMemory({ memorySlopes }: RememberingLaw, flow: number, changes: Float64Array): number {
  const { start, end, unknowns: entries, values } = memorySlopes;
  let sum = 0;
  for (let at = start[flow]; at < end[flow]; at++) sum += values[at] * changes[entries[at]];
  return sum;
}

/** Visits each flow that depends on the memory with each equation that it counts in, and its sign there. */
export function visitMemoryFlows(
  { memorySlopes, nodes, others }: RememberingLaw,
  status: Uint8Array,
  visitor: (flow: number, equation: number, sign: number) => void,
): void {
  for (let flow = 0; flow < nodes.length; flow++) {
    if (memorySlopes.end[flow] === 0) continue;
    if (nodes[flow] >= 0 && status[nodes[flow]] === NodeStatus.Variable) visitor(flow, nodes[flow], 1);
    if (others![flow] >= 0 && status[others![flow]] === NodeStatus.Variable) visitor(flow, others![flow], -1);
  }
}
