import { ComputationError, sameBits } from "@adj/base";
import { Law, type FlowGroup } from "../law/law.js";
import type { DerivativeSink } from "../law/recorder.js";
import type { Model } from "../model.js";
import { Stencil } from "../terms/stencil.js";
import type { Conditions, Term } from "../terms/term.js";
import { describeStep, type TimeStep } from "../time-steps.js";
import { MemoryRecorder, type MemoryWeights } from "./memory-recorder.js";
import type { Memory } from "./memory.js";

const ignore = (): void => {};
const EVERYTHING: DerivativeSink = { unknown: ignore, previous: ignore, input: ignore };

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
  private isEvaluating = false;

  /** @param members How many lists the memory has. */
  constructor(
    model: Model,
    tableIndex: number,
    readonly feature: number,
    private readonly members: number,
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
    if (this.isCurrent(conditions)) return;
    const { after } = this.memoryAt(conditions);
    this.fault = undefined;
    this.isEvaluating = true;
    try {
      super.evaluate(conditions);
    } finally {
      this.isEvaluating = false;
    }
    this.evaluated = { after, revision: after.revision, status: conditions.status.slice() };
  }

  override evaluateFlows(conditions: Conditions): void {
    this.evaluate(conditions);
  }

  /** Writes the memory at the end of the step, unless the last evaluation has. */
  remember(conditions: Conditions): void {
    if (this.isCurrent(conditions)) return;
    const { before, after } = this.memoryAt(conditions);
    this.recorder.use(before, after);
    super.recordAll(conditions, {});
  }

  /** For each lane, adds the adjoint of the new memory to those of all that it is made from. */
  pullBack(conditions: Conditions, lanes: readonly MemoryWeights[]): void {
    this.recordWithMemory(conditions, () => lanes.forEach((lane) => this.recorder.pullBack(lane)));
  }

  /** For each lane, works out the change of the new memory. */
  pushForward(conditions: Conditions, lanes: readonly MemoryWeights[]): void {
    this.recordWithMemory(conditions, () => lanes.forEach((lane) => this.recorder.pushForward(lane)));
  }

  /** True if the last evaluation holds for these conditions too. */
  protected isCurrent(conditions: Conditions): boolean {
    const { evaluated } = this;
    const { after } = this.memoryAt(conditions);
    if (evaluated?.after !== after || evaluated.revision !== after.revision) return false;
    const { seen } = this.recorder;
    for (let n = 0; n < seen.length; n += 2) if (conditions.heads[seen[n]] !== seen[n + 1]) return false;
    return sameBits(evaluated.status, conditions.status);
  }

  protected override recordAll(conditions: Conditions, sink: DerivativeSink): void {
    const { before, after } = this.memoryAt(conditions);
    this.recorder.use(before, this.isEvaluating ? after : undefined);
    super.recordAll(conditions, sink);
  }

  private recordWithMemory(conditions: Conditions, afterElement: () => void): void {
    const { recorder } = this;
    recorder.nextElement();
    recorder.use(this.memoryAt(conditions).before, undefined, this.memorySlopes);
    recorder.begin(conditions, EVERYTHING);
    for (let element = 0; element < this.elementCount; element++) {
      this.record(element, recorder);
      afterElement();
      recorder.nextElement();
    }
  }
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
