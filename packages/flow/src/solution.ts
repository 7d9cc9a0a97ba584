import type { FlowEquations } from "./equations.js";
import type { FlowMatrix } from "./flow-matrix.js";
import { rememberingLaws, type RememberingLaw } from "./memory/remembering-law.js";
import type { State } from "./model.js";
import { ObservedFlows } from "./observed-flows.js";
import type { FlowSystem } from "./solve/flow-system.js";
import type { Conditions } from "./terms/term.js";

/** A finished forward run, whose equations can be evaluated at any of its steps. */
export class Solution {
  private current?: Conditions;
  private matrixConditions?: Conditions;
  private solverConditions?: Conditions;
  private readonly observed: ObservedFlows;

  /** @param readState Gives the state at the end of a step, in arrays that it does not change afterwards. */
  constructor(
    readonly system: FlowSystem,
    readonly readState: (step: number) => State,
  ) {
    this.observed = new ObservedFlows(system.equations);
    if (system.equations.memory) system.equations.memory.readState = readState;
  }

  /** The most numbers that the laws carry into any step. */
  largestMemory(): number {
    const { memory, steps } = this.system.equations;
    if (memory && memory.furthestStep < steps.length - 1) this.at(steps.length - 1);
    return memory?.largestSize ?? 0;
  }

  observedAt(step: number): ObservedFlows {
    this.at(step);
    return this.observed;
  }

  /** Gives the solver the step's matrix, which `system.matrix` then holds too. */
  setSolverTo(step: number): void {
    const { conditions } = this.at(step);
    if (this.solverConditions === conditions) return;
    this.system.solver.setMatrix(this.matrixAt(step).values);
    this.solverConditions = conditions;
  }

  matrixAt(step: number): FlowMatrix {
    const { conditions } = this.at(step);
    if (this.matrixConditions !== conditions) this.system.matrix.assemble();
    this.matrixConditions = conditions;
    return this.system.matrix;
  }

  /** The equations hold until they are evaluated elsewhere. */
  at(step: number): FlowEquations {
    const { equations } = this.system;
    if (this.current?.step.index !== step || this.current !== equations.conditions) {
      this.current = this.conditionsAt(step);
      equations.evaluate(this.current);
    }
    return equations;
  }

  /** The laws with memory in a step, not yet evaluated. What they are then asked to work out, `at` does not repeat. */
  memoryLawsAt(step: number): { conditions: Conditions; laws: RememberingLaw[] } {
    const isThere = this.current?.step.index === step && this.current === this.system.equations.conditions;
    if (!isThere) this.current = undefined;
    const conditions = this.current ?? this.conditionsAt(step);
    return { conditions, laws: rememberingLaws(this.system.equations.stressesAt(conditions.step)) };
  }

  private conditionsAt(step: number): Conditions {
    const { equations } = this.system;
    const previous = step === 0 ? equations.initialState() : this.readState(step - 1);
    const memory = equations.memory?.moveTo(step);
    return { ...this.readState(step), step: equations.steps[step], previous, lagged: false, memory };
  }
}
