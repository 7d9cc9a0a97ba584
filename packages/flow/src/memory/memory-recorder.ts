import type { Operand, Real } from "../law/real.js";
import { Recorder, type Ledger } from "../law/recorder.js";
import type { Model } from "../model.js";
import type { InputName } from "../stress-tables.js";
import type { Stencil } from "../terms/stencil.js";
import type { Memory } from "./memory.js";
import type { RealArray } from "./real-array.js";

/** A number for each thing that a step's memory is made from, and for each that it holds: adjoints, or changes. */
export interface MemoryWeights {
  unknowns: Float64Array;
  previous: Float64Array;
  /** Undefined for an input that is of no interest. */
  input(name: InputName): Float64Array | undefined;
  /** Laid out as the memory at the start of the step, and as that at its end. */
  before: Float64Array;
  after: Float64Array;
}

/** A recorder that also hands a law its memory, and takes the new one. */
export class MemoryRecorder<Group extends string> extends Recorder<Group> {
  /** Each unknown that has been read for the new memory, followed by its value. */
  private readonly seen: number[] = [];
  private seenLength = 0;
  private before!: Memory;
  private after?: Memory;
  private slopes?: Stencil;
  private remembered = 0;
  /** For the element being recorded: the first slot, the start and the length of each list that was recalled. */
  private readonly recalled: number[] = [];
  /** The slot of each number that the element has remembered. */
  private results = new Int32Array(256);
  private resultCount = 0;

  constructor(
    model: Model,
    table: number,
    private readonly flowsOf: Ledger<Group>,
  ) {
    super(model, table, flowsOf);
  }

  /**
   * @param after Takes the new memory.
   * @param slopes Puts the memory on the tape, and takes each flow's derivatives to it.
   */
  use(before: Memory, after?: Memory, slopes?: Stencil): void {
    [this.before, this.after, this.slopes, this.remembered] = [before, after, slopes, 0];
    after?.clear();
    slopes?.clear();
    if (after) this.seenLength = 0;
  }

  override unknown(index: number): Real {
    if (this.after) {
      this.seen[this.seenLength++] = index;
      this.seen[this.seenLength++] = this.conditions.heads[index];
    }
    return super.unknown(index);
  }

  /** True if the unknowns that the new memory was last made from have these values. */
  hasSeen(heads: Float64Array): boolean {
    const { seen } = this;
    for (let n = 0; n < this.seenLength; n += 2) if (heads[seen[n]] !== seen[n + 1]) return false;
    return true;
  }

  /** Fills a list with what a member remembered in the step before. It is empty in the first. */
  recall(member: number, into: RealArray): void {
    const { before, tape } = this;
    const start = before.bounds[2 * member];
    const length = before.lengthOf(member);
    into.resize(length);
    const { values, slots } = into;
    const source = before.values;
    for (let n = 0; n < length; n++) values[n] = source[start + n];
    if (this.slopes) {
      this.recalled.push(tape.size, start, length);
      for (let n = 0; n < length; n++) slots[n] = tape.push(-1, 0, -1, 0);
    } else for (let n = 0; n < length; n++) slots[n] = -1;
  }

  /** Once for each member at most. One that remembers nothing starts the next step with an empty list. */
  remember(member: number, { values, slots, length }: RealArray): void {
    this.after?.write(member, values, length);
    if (!this.slopes) return;
    if (this.resultCount + length > this.results.length) {
      const { results } = this;
      (this.results = new Int32Array(2 * (this.resultCount + length))).set(results);
    }
    for (let n = 0; n < length; n++) this.results[this.resultCount++] = slots[n];
  }

  override set(group: Group, entry: number, value: Operand): void {
    super.set(group, entry, value);
    const { slopes, recalled } = this;
    if (!slopes || typeof value === "number" || value.slot < 0) return;
    const flow = this.flowsOf.flowIndex(group, entry);
    const { weights } = this.tape;
    for (let list = 0; list < recalled.length; list += 3) {
      const first = recalled[list];
      for (let slot = first, end = Math.min(first + recalled[list + 2], value.slot + 1); slot < end; slot++)
        if (weights[slot] !== 0) slopes.add(flow, recalled[list + 1] + slot - first, weights[slot]);
    }
  }

  override nextElement(): void {
    super.nextElement();
    this.remembered += this.resultCount;
    this.resultCount = 0;
    if (this.recalled.length) this.recalled.length = 0;
  }

  /** Adds the adjoint of what the element has remembered to those of all that it was made from. */
  pullBack(adjoints: MemoryWeights): void {
    const { tape, results, recalled, remembered } = this;
    const weights = tape.weights.fill(0, 0, tape.size);
    const { before, after } = adjoints;
    for (let n = 0; n < this.resultCount; n++) if (results[n] >= 0) weights[results[n]] += after[remembered + n];
    tape.pullBack();
    for (let list = 0; list < recalled.length; list += 3) {
      const slot = recalled[list];
      const start = recalled[list + 1];
      for (let n = 0; n < recalled[list + 2]; n++) before[start + n] += weights[slot + n];
    }
    for (let n = 0; n < this.variables; n++) {
      const weight = weights[this.slots[n]];
      const sums = weight === 0 ? undefined : this.weightsOf(n, adjoints);
      if (sums) sums[this.indices[n]] += weight;
    }
  }

  /** Works out the change of what the element has remembered from those of all that it was made from. */
  pushForward(changes: MemoryWeights): void {
    const { tape, results, recalled, remembered } = this;
    const weights = tape.weights.fill(0, 0, tape.size);
    const { before, after } = changes;
    for (let list = 0; list < recalled.length; list += 3) {
      const slot = recalled[list];
      const start = recalled[list + 1];
      for (let n = 0; n < recalled[list + 2]; n++) weights[slot + n] = before[start + n];
    }
    for (let n = 0; n < this.variables; n++)
      weights[this.slots[n]] = this.weightsOf(n, changes)?.[this.indices[n]] ?? 0;
    tape.pushForward();
    for (let n = 0; n < this.resultCount; n++) after[remembered + n] = results[n] < 0 ? 0 : weights[results[n]];
  }

  private weightsOf(variable: number, weights: MemoryWeights): Float64Array | undefined {
    const source = this.sources[variable];
    return source === "unknown" ? weights.unknowns : source === "previous" ? weights.previous : weights.input(source);
  }
}
