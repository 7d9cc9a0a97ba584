import { changeByMemory, inputValues, RememberingLaw, visitMemoryFlows, type InputName } from "@adj/flow";
import type { Columns } from "./assembly/columns.js";
import { countsIn } from "./parameter.js";
import type { TargetSet } from "./target.js";

/** Carries the change of the laws' memory forward for each lumped parameter, beside that of the unknowns. */
export class MemoryTangent {
  /** For each feature, each parameter's change of its memory at the start of the step in hand. */
  private readonly changes = new Map<number, Float64Array[]>();
  private previous: Float64Array[] = [];

  constructor(
    private readonly targets: TargetSet,
    private readonly columns: Columns,
  ) {}

  /** @param unknowns Each parameter's change of the unknowns at the start of the step. */
  begin(step: number, unknowns: readonly Float64Array[]): void {
    const { nodes } = this.targets.solution.system.model;
    this.previous =
      step > 0
        ? unknowns.map((change) => change.slice())
        : unknowns.map(
            (_, parameter) => this.inputChange({ input: "initialHead" }, parameter) ?? new Float64Array(nodes.count),
          );
    const { conditions, laws } = this.targets.solution.memoryLawsAt(step);
    for (const law of laws) law.pushForward(conditions, []);
  }

  /** Adds what the memory at the start of the step does to its equations. */
  addSources(step: number, parameter: number, sources: Float64Array): void {
    const { conditions, laws } = this.targets.solution.memoryLawsAt(step);
    for (const law of laws) {
      const change = this.changes.get(law.feature)?.[parameter];
      if (!change) continue;
      visitMemoryFlows(
        law,
        conditions.status,
        (flow, equation, sign) => (sources[equation] += sign * changeByMemory(law, flow, change)),
      );
    }
  }

  /** Adds what it does to the flows that a row observes. */
  addObserved(step: number, row: number, sums: Float64Array): void {
    this.targets.visitFlows(row, step, (term, flow, weight) => {
      if (!(term instanceof RememberingLaw)) return;
      this.changes.get(term.feature)?.forEach((change, n) => (sums[n] += weight * changeByMemory(term, flow, change)));
    });
  }

  /** @param unknowns Each parameter's change of the unknowns at the end of the step. */
  end(step: number, unknowns: readonly Float64Array[]): void {
    const { conditions, laws } = this.targets.solution.memoryLawsAt(step);
    for (const law of laws) {
      const { size } = law.memoryAt(conditions).after;
      const lanes = unknowns.map((change, parameter) => {
        const known = new Map<InputName, Float64Array | undefined>();
        return {
          unknowns: change,
          previous: this.previous[parameter],
          input: (name: InputName) =>
            (known.has(name) ? known : known.set(name, this.inputChange(name, parameter))).get(name),
          before: this.changes.get(law.feature)?.[parameter] ?? new Float64Array(0),
          after: new Float64Array(size),
        };
      });
      law.pushForward(conditions, lanes);
      this.changes.set(
        law.feature,
        lanes.map(({ after }) => after),
      );
    }
  }

  private inputChange(name: InputName, parameter: number): Float64Array | undefined {
    const { period } = this.targets.solution.system.equations.conditions.step;
    const shares = this.columns.inputs
      .filter((input) => input.name.table === name.table && input.name.input === name.input && countsIn(input, period))
      .flatMap((input) => input.shares.filter(({ offset }) => offset === parameter));
    if (!shares.length) return undefined;
    const change = new Float64Array(inputValues(this.targets.solution.system.model, name)!.length);
    for (const { part, scale } of shares) {
      const { entries, multipliers } = part;
      for (let n = 0; n < entries.length; n++) change[entries[n]] += scale * multipliers[n];
    }
    return change;
  }
}
