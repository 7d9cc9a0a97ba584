// Left-looking supernodal L D U'. A supernode takes its updates in a fixed order, whichever thread made them.
import { clear, intAt, realAt, setInt, setReal } from "./access";
import { awaitValue } from "./jobs";
import { Factor, Matrix, panelOffset, Supernode, supernodeAt } from "./records";
import { applyUpdate, Front } from "./update";

/** What a negligible pivot is replaced by, relative to its row and column. */
const REPLACEMENT_PIVOT: f64 = 1e-8;

function loadFront(factor: Factor, front: Front, node: Supernode, matrix: Matrix, transpose: Matrix): void {
  const first = node.firstColumn;
  const symmetric = factor.lower == factor.upper;
  front.height = node.height + 1;
  for (let row: usize = 0; row < node.height; row++) setInt(front.rowOf, intAt(factor.rows, node.rowStart + row), row);
  const bytes = (((node.width + 3) >> 2) * front.height) << 5;
  clear(front.lower, bytes);
  if (!symmetric) clear(front.upper, bytes);
  for (let column: usize = 0; column < node.width; column++) {
    const original = intAt(factor.order, first + column);
    const top = (((column >> 2) * front.height) << 2) + (column & 3);
    const end = intAt(matrix.rowStart, original + 1);
    for (let entry = intAt(matrix.rowStart, original); entry < end; entry++) {
      const row = intAt(factor.place, intAt(matrix.columnIndex, entry));
      if (row < first + column) continue;
      const slot = top + (intAt(front.rowOf, row) << 2);
      setReal(front.lower, slot, realAt(transpose.values, entry));
      if (!symmetric) setReal(front.upper, slot, realAt(matrix.values, entry));
    }
  }
}

/** Eliminates column `k` of a panel's diagonal block, leaving multipliers and the inverse pivot. */
function eliminate(lower: usize, upper: usize, width: usize, k: usize, pivot: f64): void {
  const inverse = 1 / pivot;
  for (let row = k + 1; row < width; row++) {
    const left = realAt(lower, 4 * row + k);
    const above = realAt(upper, 4 * row + k);
    setReal(lower, 4 * row + k, left * inverse);
    setReal(upper, 4 * row + k, above * inverse);
    for (let column = k + 1; column <= row; column++) {
      const slot = (row << 2) + column;
      setReal(lower, slot, realAt(lower, slot) - left * realAt(upper, 4 * column + k));
      if (upper != lower) setReal(upper, slot, realAt(upper, slot) - above * realAt(lower, 4 * column + k));
    }
  }
  setReal(lower, 5 * k, inverse);
  setReal(upper, 5 * k, inverse);
}

/** Copies a panel's diagonal block into the factor, and its other rows divided by the other side's block. */
function storePanel(to: usize, panel: usize, block: usize, width: usize, height: usize): void {
  for (let row: usize = 0; row < width; row++) {
    for (let k: usize = 0; k < width; k++) setReal(to, row * width + k, realAt(panel, 4 * row + k));
  }
  for (let row = width; row < height; row++) {
    const from = panel + (row << 5);
    const slot = to + ((row * width) << 3);
    const a = realAt(from, 0);
    setReal(slot, 0, a * realAt(block, 0));
    if (width == 1) continue;
    const b = realAt(from, 1) - a * realAt(block, 4);
    setReal(slot, 1, b * realAt(block, 5));
    if (width == 2) continue;
    const c = realAt(from, 2) - a * realAt(block, 8) - b * realAt(block, 9);
    setReal(slot, 2, c * realAt(block, 10));
    if (width == 3) continue;
    const d = realAt(from, 3) - a * realAt(block, 12) - b * realAt(block, 13) - c * realAt(block, 14);
    setReal(slot, 3, d * realAt(block, 15));
  }
}

function factorFront(
  factor: Factor,
  front: Front,
  node: Supernode,
  matrix: Matrix,
  transpose: Matrix,
  smallest: usize,
  negligible: f64,
): void {
  for (let column: usize = 0; column < node.width; column += 4) {
    const width = min<usize>(4, node.width - column);
    const first = node.firstColumn + column;
    if (column) applyUpdate(factor, front, node, column, column, first + width);
    const corner = ((column >> 2) * front.height + column) << 5;
    const lower = front.lower + corner;
    const upper = front.upper + corner;
    for (let k: usize = 0; k < width; k++) {
      const original = intAt(factor.order, first + k);
      const weight = max(realAt(matrix.weights, original), realAt(transpose.weights, original));
      let pivot = realAt(lower, 5 * k);
      const share = abs(pivot) * weight;
      if (!(share > negligible)) pivot = REPLACEMENT_PIVOT / weight;
      if (!(share >= realAt(smallest, 0))) setReal(smallest, 0, share > 0 ? share : 0);
      setReal(factor.pivots, first + k, pivot);
      eliminate(lower, upper, width, k, pivot);
    }
    const offset = (node.valueStart << 3) + panelOffset(node.height, column);
    storePanel(factor.lower + offset, lower, upper, width, node.height - column);
    if (upper != lower) storePanel(factor.upper + offset, upper, lower, width, node.height - column);
  }
}

/**
 * Factors one range of supernodes. The task's entry of `smallestPivots` comes with the relative pivot that is negligible,
 * and leaves with the smallest that was met.
 */
export function factorSupernodes(
  task: usize,
  thread: usize,
  factor: Factor,
  matrix: Matrix,
  transpose: Matrix,
  ranges: usize,
  updates: usize,
  fronts: usize,
  finished: usize,
  smallestPivots: usize,
): void {
  const front = changetype<Front>(intAt(fronts, thread));
  const first = intAt(ranges, 2 * task);
  const negligible = realAt(smallestPivots, task);
  setReal(smallestPivots, task, 1);
  for (let index = first; index < intAt(ranges, 2 * task + 1); index++) {
    const node = supernodeAt(factor, index);
    loadFront(factor, front, node, matrix, transpose);
    for (let update = node.updateStart; update < node.updateEnd; update++) {
      const sourceIndex = intAt(updates, 2 * update);
      if (sourceIndex < first) awaitValue(finished + (sourceIndex << 2), 1);
      const source = supernodeAt(factor, sourceIndex);
      applyUpdate(factor, front, source, source.width, intAt(updates, 2 * update + 1), node.firstColumn + node.width);
    }
    factorFront(factor, front, node, matrix, transpose, smallestPivots + (task << 3), negligible);
    atomic.store<i32>(finished + (index << 2), 1);
  }
}
