import { Real } from "../law/real.js";
import { findRoot } from "../law/roots.js";
import type { Tape } from "../law/tape.js";

const LEAST_DEPTH = 1e-14;
const GREATEST_DEPTH = 1e12;

/** Where a function rises through 0, bracketed outward from a guess. It leaves nothing on the tape. */
export function searchDepth(excess: (depth: Real) => Real, guess: number, tape: Tape): number {
  const { size } = tape;
  const valueAt = (depth: number): number => {
    const { value } = excess(Real.of(depth));
    tape.size = size;
    return value;
  };
  const isDeeper = valueAt(guess) < 0;
  let far = Math.max(guess, 2 * LEAST_DEPTH);
  for (let factor = 1.1; far > LEAST_DEPTH && far < GREATEST_DEPTH; factor = Math.min(factor ** 3, 4)) {
    const near = far;
    far = isDeeper ? far * factor : far / factor;
    if (valueAt(far) < 0 !== isDeeper) return findRoot(valueAt, far, near);
  }
  return isDeeper ? far : 0;
}
