import type { State } from "../model.js";
import type { Term } from "../terms/term.js";
import type { TimeStep } from "../time-steps.js";
import { Checkpoints, type ArrayStore } from "./checkpoints.js";
import { Memory, type StepMemory } from "./memory.js";
import { rememberingLaws } from "./remembering-law.js";

/** What the trail needs of a model's equations. */
interface Stages {
  readonly steps: readonly TimeStep[];
  initialState(): State;
  stressesAt(step: TimeStep): ReadonlyMap<number, readonly Term[]>;
}

/** Every step is kept until this many numbers are. */
const FREELY_KEPT = 2 ** 21;

/**
 * The memory at the start of any step. It follows from the unknowns of the steps before, so it is never written to a
 * file. About the square root of the steps are kept for good, and those between two are worked out again when a sweep
 * comes back to them.
 */
export class MemoryTrail implements StepMemory {
  step = 0;
  furthestStep = 0;
  /** The most numbers that any step up to that one starts with. */
  largestSize = 0;
  /** Gives the state at the end of any solved step. Without it, the trail can only follow a forward run. */
  readState?: (step: number) => State;
  private before = new Map<number, Memory>();
  private after = new Map<number, Memory>();
  private readonly checkpoints: Checkpoints;
  private readonly interval: number;
  private passing: number[] = [];
  private keptSize = 0;
  private followed?: { step: number; previous: State };

  constructor(
    private readonly equations: Stages,
    store?: ArrayStore,
  ) {
    this.checkpoints = new Checkpoints(store);
    this.interval = Math.ceil(Math.sqrt(equations.steps.length));
  }

  of(feature: number, members: number): { before: Memory; after: Memory } {
    if (!this.before.has(feature)) {
      for (const memories of [this.before, this.after]) memories.set(feature, new Memory(members));
    }
    return { before: this.before.get(feature)!, after: this.after.get(feature)! };
  }

  /** For a forward run, which comes to a step with the solution of the one before. */
  follow(step: number, previous: State): this {
    const { followed } = this;
    const known = (index: number): State =>
      index === step - 1 ? previous : index + 1 === followed?.step ? followed.previous : this.readState!(index);
    this.moveTo(step, known);
    this.followed = { step, previous };
    return this;
  }

  moveTo(step: number, stateAt = this.readState!): this {
    if (step === this.step) return this;
    let start = step;
    while (start > 0 && start !== this.step && !this.checkpoints.has(start)) start--;
    const goesBack = step < this.step;
    if (goesBack && start < step) for (const left of this.passing.splice(0)) this.checkpoints.delete(left);
    if (start !== this.step) this.load(start);
    while (this.step < step) {
      this.advance(stateAt);
      this.keep(goesBack && this.step < step);
    }
    return this;
  }

  private load(step: number): void {
    for (const memory of [...this.before.values(), ...this.after.values()]) memory.clear();
    if (step > 0) this.checkpoints.get(step, this.before);
    this.step = step;
  }

  private advance(stateAt: (step: number) => State): void {
    const { equations, step: index } = this;
    const previous = index === 0 ? equations.initialState() : stateAt(index - 1);
    const conditions = { ...stateAt(index), step: equations.steps[index], previous, lagged: false, memory: this };
    for (const law of rememberingLaws(equations.stressesAt(conditions.step))) law.remember(conditions);
    [this.before, this.after] = [this.after, this.before];
    for (const memory of this.after.values()) memory.clear();
    this.step++;
  }

  private keep(isPassing: boolean): void {
    const { step, checkpoints, before } = this;
    const size = [...before.values()].reduce((sum, memory) => sum + memory.size, 0);
    this.furthestStep = Math.max(this.furthestStep, step);
    this.largestSize = Math.max(this.largestSize, size);
    const isLasting = step % this.interval === 0 || this.keptSize + size <= FREELY_KEPT;
    if (checkpoints.has(step) || !(isLasting || isPassing)) return;
    checkpoints.put(step, before);
    if (isLasting) this.keptSize += size;
    else this.passing.push(step);
  }
}
