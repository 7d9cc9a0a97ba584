import { sameBits } from "@adj/base";
import type { SparsePattern } from "@adj/sparse";
import { unknownCount } from "./features.js";
import type { Model } from "./model.js";
import { hasLaw, lawOf } from "./terms/laws.js";
import type { Term } from "./terms/term.js";

const LONG_ROW = 64;

type Pairs = readonly [Int32Array, Int32Array];

/**
 * Which equations involve which unknowns at any time, and the other way round: the pattern of every matrix of a run.
 * @param faces The terms of the aquifer, of which those with stencils reach beyond the model's faces.
 */
export function connectionPattern(model: Model, faces: readonly Term[] = []): SparsePattern {
  const { lateral, vertical, tables } = model;
  const count = unknownCount(model);
  const pairs: Pairs[] = [
    [lateral.from, lateral.to],
    [vertical.upper, vertical.lower],
    ...faces.filter((term) => term.links).map(linksOf),
  ];
  // Most tables link what the last one of their package did.
  const last = new Map<string, Pairs>();
  tables.forEach((table, index) => {
    const own: Pairs | undefined = hasLaw(table)
      ? linksOf(lawOf(model, index)!)
      : "returnNodes" in table && table.returnNodes
        ? [table.nodes, table.returnNodes]
        : undefined;
    if (!own) return;
    const key = `${table.kind} ${"feature" in table ? table.feature : ""}`;
    if (!last.get(key)?.every((side, n) => sameBits(side, own[n]))) pairs.push(own);
    last.set(key, own);
  });
  const rowStart = new Int32Array(count + 1).fill(1, 1);
  for (const [first, second] of pairs) countPairs(first, second, rowStart);
  for (let node = 0; node < count; node++) rowStart[node + 1] += rowStart[node];

  const columnIndex = new Int32Array(rowStart[count]);
  const next = rowStart.slice(0, -1);
  for (let node = 0; node < count; node++) columnIndex[next[node]++] = node;
  for (const [first, second] of pairs) placePairs(first, second, next, columnIndex);
  const size = sortRows(rowStart, columnIndex);
  return { rows: count, columns: count, rowStart, columnIndex: columnIndex.subarray(0, size) };
}

/** Where the entry (rows[n], columns[n]) is stored, for each n whose two nodes exist. */
export function slotsOf({ rowStart, columnIndex }: SparsePattern, rows: Int32Array, columns: Int32Array): Int32Array {
  const slots = new Int32Array(rows.length);
  for (let n = 0; n < rows.length; n++) {
    if (rows[n] < 0 || columns[n] < 0) continue;
    let slot = rowStart[rows[n]];
    while (columnIndex[slot] !== columns[n]) slot++;
    slots[n] = slot;
  }
  return slots;
}

/** Where one entry is stored. */
export function slotOf({ rowStart, columnIndex }: SparsePattern, row: number, column: number): number {
  let low = rowStart[row];
  for (let high = rowStart[row + 1] - 1; low < high;) {
    const middle = (low + high) >> 1;
    if (columnIndex[middle] < column) low = middle + 1;
    else high = middle;
  }
  if (columnIndex[low] !== column) throw new Error(`a term's links leave out equation ${row}, unknown ${column}`);
  return low;
}

function linksOf(term: Term): Pairs {
  let [equations, unknowns, size] = [new Int32Array(64), new Int32Array(64), 0];
  term.links!((equation, unknown) => {
    if (size === equations.length) {
      [equations, unknowns] = [equations, unknowns].map((full) => {
        const longer = new Int32Array(2 * size);
        longer.set(full);
        return longer;
      });
    }
    equations[size] = equation;
    unknowns[size++] = unknown;
  });
  return [equations.subarray(0, size), unknowns.subarray(0, size)];
}

function countPairs(first: Int32Array, second: Int32Array, counts: Int32Array): void {
  for (let n = 0; n < first.length; n++) {
    if (first[n] < 0 || second[n] < 0) continue;
    counts[first[n] + 1]++;
    counts[second[n] + 1]++;
  }
}

function placePairs(first: Int32Array, second: Int32Array, next: Int32Array, columnIndex: Int32Array): void {
  for (let n = 0; n < first.length; n++) {
    if (first[n] < 0 || second[n] < 0) continue;
    columnIndex[next[first[n]]++] = second[n];
    columnIndex[next[second[n]]++] = first[n];
  }
}

/** Sorts each row and drops its repeats, in place. Most rows are short, so insertion is the quickest way. */
function sortRows(rowStart: Int32Array, columnIndex: Int32Array): number {
  let size = 0;
  for (let row = 0, read = 0; row + 1 < rowStart.length; row++) {
    const first = size;
    if (rowStart[row + 1] - read > LONG_ROW) columnIndex.subarray(read, rowStart[row + 1]).sort();
    for (const end = rowStart[row + 1]; read < end; read++) {
      const column = columnIndex[read];
      let at = size;
      while (at > first && columnIndex[at - 1] > column) at--;
      if (at > first && columnIndex[at - 1] === column) continue;
      for (let moved = size++; moved > at; moved--) columnIndex[moved] = columnIndex[moved - 1];
      columnIndex[at] = column;
    }
    rowStart[row] = first;
  }
  rowStart[rowStart.length - 1] = size;
  return size;
}
