// What a law carries from one step to the next beside the unknowns: the waves of an unsaturated column, say.

/** For each member of a feature, a list of numbers whose length can change. One that was never written is empty. */
export class Memory {
  /** Each member's stretch of `values`, as a start and an end. */
  readonly bounds: Int32Array;
  values = new Float64Array(0);
  size = 0;
  /** Changes whenever the contents are given up. */
  revision = 0;

  constructor(members: number) {
    this.bounds = new Int32Array(2 * members);
  }

  clear(): void {
    this.bounds.fill(0);
    this.size = 0;
    this.revision++;
  }

  /** The room is a power of two. */
  reserve(size: number): void {
    if (size <= this.values.length) return;
    const { values } = this;
    (this.values = new Float64Array(2 ** Math.ceil(Math.log2(size)))).set(values);
  }

  write(member: number, source: Float64Array, length: number): void {
    const start = this.size;
    this.reserve((this.size += length));
    const { values, bounds } = this;
    for (let n = 0; n < length; n++) values[start + n] = source[n];
    bounds[2 * member] = start;
    bounds[2 * member + 1] = start + length;
  }

  lengthOf(member: number): number {
    return this.bounds[2 * member + 1] - this.bounds[2 * member];
  }
}

/** The memories of all features at the start of one step, and room for those at its end. */
export interface StepMemory {
  readonly step: number;
  of(feature: number, members: number): { before: Memory; after: Memory };
}
