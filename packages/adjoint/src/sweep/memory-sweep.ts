import {
  addMemorySlopes,
  inputValues,
  isWet,
  RememberingLaw,
  visitMemoryFlows,
  type InputName,
  type MemoryWeights,
} from "@adj/flow";
import type { TargetSet } from "../target.js";
import { addScaled, isZero } from "../vectors.js";
import type { InputsEvent } from "./events.js";
import type { Lane } from "./plan.js";

const INITIAL_HEAD: InputName = { input: "initialHead" };

/** One lane's adjoint of each feature's memory. */
type Adjoints = Map<number, Float64Array>;

/**
 * Carries the adjoint of the laws' memory backward, beside that of the unknowns. With m the memory at the end of a
 * step and μ its adjoint, μᵀ ∂m/∂x is a source of the step's adjoint equations, and their solution λ gives
 * μ(before) = μᵀ ∂m/∂m(before) + λᵀ ∂R/∂m(before). What μ owes to the inputs goes to assembly as events.
 */
export class MemorySweep {
  /** Of the memory at the end of the step in hand, until `begin`; then of that at its start. */
  private readonly adjoints = new Map<Lane, Adjoints>();
  private readonly previous = new Map<Lane, Float64Array>();
  private readonly gradients = new Map<string, { name: InputName; ofRow: Map<number, Float64Array> }>();
  /** Memories are large, and of another size in each step. */
  private readonly spare: ArrayBufferLike[] = [];

  /** @param vectorOf A lane's sources in the step in hand. */
  constructor(
    private readonly targets: TargetSet,
    private readonly vectorOf: (lane: Lane) => Float64Array,
  ) {}

  carries(lane: Lane): boolean {
    return this.adjoints.has(lane);
  }

  /** Before the step's solve, for each lane that has or may get an adjoint of the memory. */
  begin(step: number, lanes: readonly Lane[]): void {
    const { conditions, laws } = this.targets.solution.memoryLawsAt(step);
    for (const law of laws) {
      const { size } = law.memoryAt(conditions).before;
      const seeded: MemoryWeights[] = [];
      for (const lane of lanes) {
        const adjoints = this.adjoints.get(lane) ?? this.adjoints.set(lane, new Map()).get(lane)!;
        const [after, before] = [adjoints.get(law.feature), this.zeros(size)];
        adjoints.set(law.feature, before);
        if (after) seeded.push({ ...this.sumsOf(lane), before, after });
      }
      law.pullBack(conditions, seeded);
      for (const { after } of seeded) this.spare.push(after.buffer);
    }
    for (const lane of lanes) {
      this.targets.visitFlows(lane.row!, step, (term, flow, weight) => {
        if (term instanceof RememberingLaw) addMemorySlopes(term, flow, weight, this.adjointOf(lane, term));
      });
    }
  }

  /** Right after the step's solve. */
  addState(step: number, lane: Lane, state: Float64Array): void {
    const { conditions, laws } = this.targets.solution.memoryLawsAt(step);
    for (const law of laws) {
      const sums = this.adjointOf(lane, law);
      visitMemoryFlows(law, conditions.status, (flow, equation, sign) =>
        addMemorySlopes(law, flow, sign * state[equation], sums),
      );
    }
  }

  /** Once the lanes' vectors have become the sources of the step before. */
  *end(step: number): Generator<InputsEvent> {
    for (const [lane, sources] of this.previous) {
      if (isZero(sources)) continue;
      if (step > 0) addScaled(this.vectorOf(lane), 1, sources);
      else {
        const gradient = this.gradientOf(lane, INITIAL_HEAD);
        const { status } = this.targets.solution.system.model.nodes;
        for (let node = 0; node < status.length; node++) if (isWet(status[node])) gradient[node] += sources[node];
      }
    }
    this.previous.clear();
    for (const [lane, adjoints] of this.adjoints) {
      for (const [feature, adjoint] of adjoints) if (isZero(adjoint)) adjoints.delete(feature);
      if (!adjoints.size) this.adjoints.delete(lane);
    }
    // A fixed order makes each row's sum the same whichever other rows are there.
    for (const key of [...this.gradients.keys()].sort()) {
      const { name, ofRow } = this.gradients.get(key)!;
      for (const [row, gradient] of ofRow) yield { kind: "inputs", step, row, ...name, gradient };
    }
    this.gradients.clear();
  }

  private sumsOf(lane: Lane): Omit<MemoryWeights, "before" | "after"> {
    const { size } = this.targets.solution.system.equations;
    const known = new Map<InputName, Float64Array>();
    if (!this.previous.has(lane)) this.previous.set(lane, new Float64Array(size));
    return {
      unknowns: this.vectorOf(lane),
      previous: this.previous.get(lane)!,
      input: (name) => known.get(name) ?? known.set(name, this.gradientOf(lane, name)).get(name),
    };
  }

  private adjointOf(lane: Lane, { feature }: RememberingLaw): Float64Array {
    return this.adjoints.get(lane)!.get(feature)!;
  }

  private gradientOf({ row }: Lane, name: InputName): Float64Array {
    const key = `${name.table} ${name.input}`;
    const { ofRow } = this.gradients.get(key) ?? this.gradients.set(key, { name, ofRow: new Map() }).get(key)!;
    if (!ofRow.has(row!))
      ofRow.set(row!, new Float64Array(inputValues(this.targets.solution.system.model, name)!.length));
    return ofRow.get(row!)!;
  }

  private zeros(length: number): Float64Array {
    const buffer = this.spare.pop();
    if (buffer && buffer.byteLength >= 8 * length) return new Float64Array(buffer, 0, length).fill(0);
    return new Float64Array(Math.max(length, this.targets.solution.system.equations.memory!.largestSize)).subarray(
      0,
      length,
    );
  }
}
