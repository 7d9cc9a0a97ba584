const MOST_STEPS = 400;

/**
 * Where a function changes sign between two points, to rounding. Without a change of sign, it is the end at which the
 * function is smaller in size. False position, with a bisection whenever that gains too little.
 */
export function findRoot(residual: (x: number) => number, low: number, high: number): number {
  let [far, near] = [low, high];
  let [atFar, atNear] = [residual(far), residual(near)];
  if (atFar === 0 || atNear === 0 || atFar < 0 === atNear < 0) return Math.abs(atFar) <= Math.abs(atNear) ? far : near;
  let widthBefore = Math.abs(near - far);
  for (let step = 1; step <= MOST_STEPS; step++) {
    const width = Math.abs(near - far);
    const grain = Number.EPSILON * Math.max(Math.abs(near), Math.abs(far));
    if (width <= 4 * grain) break;
    const stalls = step % 4 === 0 && width > widthBefore / 2;
    if (step % 4 === 0) widthBefore = width;
    const share = stalls ? 0.5 : atNear / (atNear - atFar);
    // A step of at least one grain closes the bracket once the near end is at the root.
    const x = near + Math.sign(far - near) * Math.min(width - grain, Math.max(grain, share * width || width / 2));
    const atX = residual(x);
    if (atX === 0) return x;
    if (atX < 0 !== atNear < 0) [far, atFar] = [near, atNear];
    // The end that stays is weighted down, or it would stay for ever.
    else atFar *= 1 - atX / atNear > 0 ? 1 - atX / atNear : 0.5;
    [near, atNear] = [x, atX];
  }
  return near;
}
