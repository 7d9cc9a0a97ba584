import { ComputationError, sameBits } from "@adj/base";
import { Law, type FlowGroup } from "../law/law.js";
import type { DerivativeSink } from "../law/recorder.js";
import type { Model } from "../model.js";
import { Stencil } from "../terms/stencil.js";
import type { Conditions, Term } from "../terms/term.js";
import { describeStep, type TimeStep } from "../time-steps.js";
import { MemoryRecorder, type MemoryWeights } from "./memory-recorder.js";
import type { Memory } from "./memory.js";

/**
 * The law of a feature with memory between steps: `record` recalls each member's list of numbers, and remembers the new
 * one. It is to read the unknowns through the recorder alone, and no node input that a property table changes.
 */
export abstract class RememberingLaw<Group extends string = string> extends Law<Group> {
  /** Each flow's derivatives to the memory at the start of the step, after `pullBack` or `pushForward`. */
  readonly memorySlopes: Stencil;
  /** What `record` has found wrong in the last evaluation. It stops the run only if it is there at a solution. */
  fault?: { node: number; problem: string };
  protected override readonly recorder: MemoryRecorder<Group>;
  private evaluated?: { after: Memory; revision: number; status: Uint8Array };
  /** Set during a pass that writes the new memory. With `useTape`, the old one goes on the tape. */
  private writing?: { useTape?: () => void };

  /** @param members How many lists the memory has. */
  constructor(
    model: Model,
    tableIndex: number,
    readonly feature: number,
    readonly members: number,
    private readonly elementCount: number,
    groups: Record<Group, FlowGroup>,
  ) {
    super(model, tableIndex, elementCount, groups);
    this.recorder = new MemoryRecorder(model, tableIndex, this);
    this.memorySlopes = new Stencil(this.flows.length);
  }

  protected abstract override record(element: number, at: MemoryRecorder<Group>): void;

  /** The node at which a message about a member should point. */
  abstract nodeOf(member: number): number;

  memoryAt({ memory, step }: Conditions): { before: Memory; after: Memory } {
    if (memory?.step !== step.index) throw new Error(`the memory does not stand at step ${step.index}`);
    return memory.of(this.feature, this.members);
  }

  /** These laws are costly, and are often asked again while only the unknowns of other features have moved. */
  override evaluate(conditions: Conditions): void {
    if (!this.isCurrent(conditions)) this.write(conditions, () => super.evaluate(conditions));
  }

  override evaluateFlows(conditions: Conditions): void {
    this.evaluate(conditions);
  }

  /** Writes the memory at the end of the step, unless the last evaluation has. */
  remember(conditions: Conditions): void {
    if (this.isCurrent(conditions)) return;
    this.write(conditions, () => super.evaluateFlows(conditions));
    this.evaluated = undefined;
  }

  /** Evaluates the law in full. For each lane, adds the adjoint of the new memory to those of all that it is made from. */
  pullBack(conditions: Conditions, lanes: readonly MemoryWeights[]): void {
    const useTape = (): void => lanes.forEach((lane) => this.recorder.pullBack(lane));
    this.write(conditions, () => this.evaluateWithInputs(conditions), useTape);
  }

  /** Evaluates the law in full. For each lane, works out the change of the new memory. */
  pushForward(conditions: Conditions, lanes: readonly MemoryWeights[]): void {
    const useTape = (): void => lanes.forEach((lane) => this.recorder.pushForward(lane));
    this.write(conditions, () => this.evaluateWithInputs(conditions), useTape);
  }

  /** The flows of some groups, for a law to fill in itself where they are only reported and need no derivatives. */
  protected plainFlows<Name extends Group>(names: readonly Name[]): Record<Name, Float64Array> {
    const groups = this.groups();
    return Object.fromEntries(names.map((name) => [name, groups[name].flows])) as Record<Name, Float64Array>;
  }

  protected override recordAll(conditions: Conditions, sink: DerivativeSink): void {
    const { recorder, writing } = this;
    const { before, after } = this.memoryAt(conditions);
    this.flows.fill(0);
    recorder.nextElement();
    recorder.use(before, writing && after, writing?.useTape && this.memorySlopes);
    recorder.begin(conditions, sink);
    for (let element = 0; element < this.elementCount; element++) {
      this.record(element, recorder);
      writing?.useTape?.();
      recorder.nextElement();
    }
  }

  private write(conditions: Conditions, pass: () => void, useTape?: () => void): void {
    this.fault = undefined;
    this.writing = { useTape };
    try {
      pass();
    } finally {
      this.writing = undefined;
    }
    const { after } = this.memoryAt(conditions);
    this.evaluated = { after, revision: after.revision, status: conditions.status.slice() };
  }

  /** True if the last evaluation holds for these conditions too. */
  private isCurrent(conditions: Conditions): boolean {
    const { evaluated } = this;
    const { after } = this.memoryAt(conditions);
    if (evaluated?.after !== after || evaluated.revision !== after.revision) return false;
    return this.recorder.hasSeen(conditions.heads) && sameBits(evaluated.status, conditions.status);
  }
}

export function rememberingLaws(stresses: ReadonlyMap<number, readonly Term[]>): RememberingLaw[] {
  return [...stresses.values()].flat().filter((term) => term instanceof RememberingLaw);
}

export function refuseMemoryFaults(
  terms: readonly Term[],
  step: TimeStep,
  describeNode: (node: number) => string,
): void {
  for (const term of terms) {
    const fault = term instanceof RememberingLaw ? term.fault : undefined;
    if (fault)
      throw new ComputationError(`In ${describeStep(step)}, in ${describeNode(fault.node)}, ${fault.problem}.`);
  }
}
