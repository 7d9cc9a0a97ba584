/** y += weight × x */
export function addScaled(y: Float64Array, weight: number, x: Float64Array): void {
  for (let n = 0; n < y.length; n++) y[n] += weight * x[n];
}

export function multiplyBy(y: Float64Array, factors: Float64Array): void {
  for (let n = 0; n < y.length; n++) y[n] *= factors[n];
}

export function isZero(values: Float64Array): boolean {
  for (let n = 0; n < values.length; n++) if (values[n] !== 0) return false;
  return true;
}

/** Keeps arrays that need not stay in memory. */
export interface VectorStore {
  put(key: string, array: Float64Array): void;
  get(key: string, into: Float64Array): Float64Array;
  delete(key: string): void;
}
