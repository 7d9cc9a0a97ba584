// What the readers of stream packages share in building a table.
import { isDeepStrictEqual } from "node:util";
import { BranchRule, type Branches } from "./table.js";

export interface Branch {
  into: number;
  rule: number;
  amount: number;
}

/** From each reach's list, in which diversions stand in their turn. */
export function packBranches(ofReaches: Branch[][]): { branches: Branches; amount: Float64Array } {
  const start = new Int32Array(ofReaches.length + 1);
  const all = ofReaches.flatMap((list, reach) => {
    start[reach + 1] = start[reach] + list.length;
    return list.toSorted((a, b) => Number(a.rule === BranchRule.Share) - Number(b.rule === BranchRule.Share));
  });
  const [into, rule] = [Int32Array.from(all, ({ into }) => into), Uint8Array.from(all, ({ rule }) => rule)];
  return { branches: { start, into, rule }, amount: Float64Array.from(all, ({ amount }) => amount) };
}

/**
 * The members of a loop that a stream never leaves, in the order of the flow.
 * @param next Where each sends all that is not diverted, or -1.
 */
export function closedLoop(next: ArrayLike<number>): number[] | undefined {
  const metFrom = new Int32Array(next.length).fill(-1);
  for (let first = 0; first < next.length; first++) {
    let member = first;
    for (; member >= 0 && metFrom[member] < 0; member = next[member]) metFrom[member] = first;
    if (member < 0 || metFrom[member] !== first) continue;
    const loop = [member];
    for (let other = next[member]; other !== member; other = next[other]) loop.push(other);
    return loop;
  }
  return undefined;
}

/** Such as "2 > 5 > 2", counted from 1. */
export function describeLoop(loop: number[]): string {
  const numbers = [...loop, loop[0]].map((member) => `${member + 1}`);
  return (numbers.length > 12 ? [...numbers.slice(0, 6), "...", ...numbers.slice(-4)] : numbers).join(" > ");
}

/** A table that shares with the one before it every array that is the same, so that each is stored once. */
export function keepUnchanged<Value>(value: Value, before: Value | undefined): Value {
  if (value === before || isDeepStrictEqual(value, before)) return before as Value;
  if (!before || typeof value !== "object" || Array.isArray(value) || ArrayBuffer.isView(value)) return value;
  const entries = Object.entries(value as object).map(([key, part]) => [
    key,
    keepUnchanged(part, before[key as keyof Value]),
  ]);
  return Object.fromEntries(entries) as Value;
}
