// The gradient of head in a cell, as XT3D interpolates it towards one face from the heads of all neighbours.
import { Real, type Operand } from "../../law/real.js";

export type RealVector = readonly Real[];

/** The line from a cell's centre to a neighbour's. */
export interface Ray {
  direction: RealVector;
  length: Real;
}

/** A component below this is none, and rays whose cosine is within this of 1 are parallel. */
const NEGLIGIBLE = 1e-10;
const ZERO = Real.of(0);

export const dot = (a: RealVector, b: readonly Operand[]): Real =>
  a[0].times(b[0]).plus(a[1].times(b[1])).plus(a[2].times(b[2]));

const scaled = (vector: RealVector, factor: Operand): RealVector => vector.map((part) => part.times(factor));

const added = (a: RealVector, b: RealVector, factor: Operand): RealVector =>
  a.map((part, n) => part.plus(b[n].times(factor)));

const cross = (a: RealVector, b: RealVector): RealVector =>
  [0, 1, 2].map((n) => a[(n + 1) % 3].times(b[(n + 2) % 3]).minus(a[(n + 2) % 3].times(b[(n + 1) % 3])));

const sum = (terms: readonly Real[]): Real => terms.reduce((total, term) => total.plus(term), ZERO);

/**
 * The gradient is `own` times the rise of head to the face, plus each of `others` times the rise to that neighbour.
 * Along the primary ray it is the plain difference. Across it, it is a weighted mean of what the other rays say.
 *
 * @param primary It ends at the face.
 * @param isPlanar The cell has no vertical face, so that the rays are taken to span two directions at most.
 */
export function gradientWeights(
  primary: Ray,
  rays: readonly Ray[],
  isPlanar: boolean,
): { own: RealVector; others: RealVector[] } {
  const along = primary.direction;
  const cosines = rays.map(({ direction }) => dot(direction, along));
  const widest = cosines.reduce(
    (best, { value }, ray) =>
      Math.abs(value) < (best < 0 ? 1 - NEGLIGIBLE : Math.abs(cosines[best].value)) ? ray : best,
    -1,
  );
  const perLength = Real.of(1).over(primary.length);
  if (widest < 0) return { own: scaled(along, perLength), others: rays.map(() => [ZERO, ZERO, ZERO]) };

  const sine = Real.of(1).minus(cosines[widest].times(cosines[widest])).sqrt();
  const second = added(rays[widest].direction, along, cosines[widest].negated()).map((part) => part.over(sine));
  const third = cross(along, second);
  const [inSecond, inThird] = [second, third].map((axis) => rays.map(({ direction }) => dot(direction, axis)));
  const distances = rays.map(({ length }, ray) => {
    const half = length.over(2);
    const overlap = length.times(primary.length).times(cosines[ray]);
    return half.times(half).plus(primary.length.times(primary.length)).minus(overlap).max(0).sqrt();
  });
  const spansThird = !isPlanar && inThird.some(({ value }) => Math.abs(value) > NEGLIGIBLE);
  const toSecond = blend(inSecond, distances);
  const toThird = spansThird ? blend(inThird, distances) : rays.map(() => ZERO);

  // Each mean also picks up the component along the other cross direction, so the two are solved for together.
  const weighted = (weights: Real[], parts: Real[]): Real =>
    sum(weights.map((weight, ray) => weight.times(parts[ray])));
  const [thirdInSecond, secondInThird] = [weighted(toSecond, inThird), weighted(toThird, inSecond)];
  const perDeterminant = Real.of(1).over(Real.of(1).minus(thirdInSecond.times(secondInThird)));
  const perSecond = scaled(added(second, third, secondInThird.negated()), perDeterminant);
  const perThird = scaled(added(third, second, thirdInSecond.negated()), perDeterminant);
  const others = rays.map((_, ray) => added(scaled(perSecond, toSecond[ray]), perThird, toThird[ray]));
  const own = others.reduce((rest, weights, ray) => added(rest, weights, cosines[ray].negated()), along);
  return {
    own: scaled(own, perLength),
    others: others.map((weights, ray) => weights.map((part) => part.over(rays[ray].length))),
  };
}

/** Weights on the rays' slopes that give the slope along one axis. Rays that follow it and lie near the face count most. */
function blend(components: Real[], distances: Real[]): Real[] {
  const remoteness = components.map((component, ray) => component.abs().times(distances[ray]));
  const total = sum(remoteness).times(1 + NEGLIGIBLE);
  const weights = components.map((component, ray) => total.minus(remoteness[ray]).times(component));
  const norm = sum(weights.map((weight, ray) => weight.times(components[ray])));
  return weights.map((weight) => weight.over(norm));
}
