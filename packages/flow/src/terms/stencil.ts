/** For each flow of a term, its derivatives to any few unknowns. An unknown may repeat. */
export class Stencil {
  /** Each flow's stretch of `unknowns` and `values`. */
  readonly start: Int32Array;
  readonly end: Int32Array;
  unknowns = new Int32Array(16);
  values = new Float64Array(16);
  size = 0;

  constructor(flowCount: number) {
    this.start = new Int32Array(flowCount);
    this.end = new Int32Array(flowCount);
  }

  clear(): void {
    if (this.size === 0) return;
    this.size = 0;
    this.start.fill(0);
    this.end.fill(0);
  }

  /** A flow's derivatives are added one after the other. */
  add(flow: number, unknown: number, value: number): void {
    if (this.size === this.values.length) {
      const { unknowns, values } = this;
      (this.unknowns = new Int32Array(2 * this.size)).set(unknowns);
      (this.values = new Float64Array(2 * this.size)).set(values);
    }
    if (this.end[flow] === 0) this.start[flow] = this.size;
    this.unknowns[this.size] = unknown;
    this.values[this.size] = value;
    this.end[flow] = ++this.size;
  }

  visit(flow: number, visitor: (unknown: number, value: number) => void): void {
    for (let at = this.start[flow]; at < this.end[flow]; at++) visitor(this.unknowns[at], this.values[at]);
  }
}
