import type { SparsePattern } from "../pattern.js";
import type { SquareMatrix } from "../square-matrix.js";
import { coarsenPattern, NO_AGGREGATE, sumInto, type Aggregation } from "./coarsen.js";

const UNPAIRED = -2;

/** A row whose diagonal is this many times the rest of its row and column is solved by smoothing alone. */
const DOMINANCE = 5;
/** The most that a pair's weight may be over its coupling. This bounds the condition number of the two-level method. */
const WORST_QUALITY = 8;
/** A later candidate must be this much better, so that even regions get regular aggregates. */
const PREFERENCE = 0.9;
const TARGET_RATIO = 3.2;
const MAX_PASSES = 4;

/** Couplings between rows or groups of them, and for each the sum of its members' couplings on the original level. */
interface Graph {
  pattern: SparsePattern;
  /** The symmetric part of the matrix, so a strong coupling is very negative. */
  couplings: Float64Array;
  weights: Float64Array;
}

/**
 * Pairs strongly coupled rows, then pairs the pairs. A pair is formed only where smoothing evens it out, so aggregates
 * follow thin layers' vertical coupling and never bridge a weak link between two well-connected regions.
 * Extra rows stay alone, and last.
 */
export function aggregate(matrix: SquareMatrix): Aggregation {
  const { graph: finest, aggregates } = describeCouplings(matrix);
  let graph = finest;
  let pairs = pairUp(graph, aggregates);
  const result = { ...pairs };
  for (let pass = 1; pass < MAX_PASSES && result.count * TARGET_RATIO > matrix.size - matrix.extras; pass++) {
    const { pattern, entries } = coarsenPattern(graph.pattern, pairs, false);
    const couplings = sumInto(new Float64Array(pattern.columnIndex.length), entries, graph.couplings);
    graph = { pattern, couplings, weights: sumInto(new Float64Array(pairs.count), pairs.aggregates, graph.weights) };
    pairs = pairUp(graph, new Int32Array(pairs.count).fill(UNPAIRED));
    result.count = pairs.count;
    for (let row = 0; row < aggregates.length; row++) {
      if (aggregates[row] !== NO_AGGREGATE) aggregates[row] = pairs.aggregates[aggregates[row]];
    }
  }
  for (let row = matrix.size - matrix.extras; row < matrix.size; row++) aggregates[row] = result.count++;
  return result;
}

function describeCouplings(matrix: SquareMatrix): { graph: Graph; aggregates: Int32Array } {
  const { pattern, diagonal } = matrix;
  const { rows, rowStart } = pattern;
  const { values } = matrix.plain;
  const couplings = matrix.symmetric ? values : average(values, matrix.operator(true).values);
  const weights = new Float64Array(rows);
  const aggregates = new Int32Array(rows);
  for (let row = 0; row < rows; row++) {
    let weight = 0;
    for (let entry = rowStart[row]; entry < rowStart[row + 1]; entry++) {
      if (entry !== diagonal[row]) weight += Math.abs(couplings[entry]);
    }
    weights[row] = weight;
    aggregates[row] = Math.abs(values[diagonal[row]]) >= DOMINANCE * weight ? NO_AGGREGATE : UNPAIRED;
  }
  aggregates.fill(NO_AGGREGATE, rows - matrix.extras);
  return { graph: { pattern, couplings, weights }, aggregates };
}

function average(a: Float64Array, b: Float64Array): Float64Array {
  const result = new Float64Array(a.length);
  for (let index = 0; index < a.length; index++) result[index] = (a[index] + b[index]) / 2;
  return result;
}

function pairUp({ pattern, couplings, weights }: Graph, aggregates: Int32Array): Aggregation {
  const { rows, rowStart, columnIndex } = pattern;
  let count = 0;
  for (let row = 0; row < rows; row++) {
    if (aggregates[row] !== UNPAIRED) continue;
    aggregates[row] = count;
    let partner = row;
    for (let entry = rowStart[row], best = WORST_QUALITY; entry < rowStart[row + 1]; entry++) {
      const other = columnIndex[entry];
      if (aggregates[other] !== UNPAIRED || couplings[entry] >= 0) continue;
      const quality = (weights[row] / -couplings[entry]) * (weights[other] / (weights[row] + weights[other]));
      if (quality > best) continue;
      best = quality * PREFERENCE;
      partner = other;
    }
    aggregates[partner] = count++;
  }
  return { count, aggregates };
}
