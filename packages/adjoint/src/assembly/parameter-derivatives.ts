import { append } from "@adj/base";
import type { InputName, InputPartials, Term, TermPartials } from "@adj/flow";
import { countsIn } from "../parameter.js";
import type { TargetSet } from "../target.js";
import type { Columns, InputShares } from "./columns.js";
import { InputRows } from "./input-rows.js";
import { entryCount, pullBack, PullBackMatrix } from "./pull-back.js";
import { SparseMultiplier, type SparseRows } from "./sparse-rows.js";

/** How the equations and the targets of each step depend on the parameters, at fixed heads. */
export class ParameterDerivatives {
  private pullBackMatrix?: PullBackMatrix;
  private readonly inputRows: InputRows;
  private readonly multiplier: SparseMultiplier;
  private readonly inputsOfTable = new Map<number | undefined, number[]>();
  private gradient = new Float64Array(0);
  private readonly flowWeights = new WeakMap<Term, Float64Array>();

  constructor(
    private readonly targets: TargetSet,
    private readonly columns: Pick<Columns, "inputs" | "count">,
  ) {
    const { equations } = targets.solution.system;
    columns.inputs.forEach(({ name }, position) => append(this.inputsOfTable, name.table, position));
    const repeats = equations.steps.length > 2;
    this.inputRows = new InputRows(equations.model.nodes.count, repeats);
    this.multiplier = new SparseMultiplier(columns.count, equations.size, repeats);
  }

  /** A row for each column of the Jacobian, holding the derivative of each node's equation. It holds until the next call. */
  ofEquations(step: number): SparseRows {
    const equations = this.targets.solution.at(step);
    const inputs = this.inputsAt(step);
    const hasSameInputs = this.pullBackMatrix?.isFor(inputs);
    if (!hasSameInputs) this.pullBackMatrix = new PullBackMatrix(inputs, equations.model, this.columns.count);
    const { offsets, matrix } = this.pullBackMatrix!;
    const partials = inputs.map(({ name }, n) => ({
      offset: offsets[n],
      isNodal: name.table === undefined,
      partials: equations.partials(name),
    }));
    const { status } = equations.conditions;
    // Most steps have the pattern of the one before, and finding a pattern is most of the work.
    const refilled = hasSameInputs ? this.inputRows.refill(partials, status) : undefined;
    return (
      (refilled && this.multiplier.refill(matrix, refilled)) ??
      this.multiplier.multiply(matrix, refilled ?? this.inputRows.build(partials, matrix.columns, status))
    );
  }

  /** Adds `weight` × `ofEquations(step)` × `state` to sums without forming that matrix, which is quicker for one state. */
  addState(step: number, state: Float64Array, weight: number, sums: Float64Array): void {
    const equations = this.targets.solution.at(step);
    for (const input of this.inputsAt(step)) {
      const gradient = this.zeroGradient(input);
      for (const partials of equations.partials(input.name))
        addThroughNodes(partials, state, equations.conditions.status, gradient);
      pullBack(input, gradient, weight, sums);
    }
  }

  /** Adds a gradient to one input to sums. */
  addGradient({ table, input, step }: InputName & { step: number }, gradient: Float64Array, sums: Float64Array): void {
    const { period } = this.targets.solution.system.equations.steps[step];
    for (const shares of (this.inputsOfTable.get(table) ?? []).map((position) => this.columns.inputs[position])) {
      if (shares.name.input === input && countsIn(shares, period)) pullBack(shares, gradient, 1, sums);
    }
  }

  /** Adds to each row's sums the direct derivative of the flows that it observes in a step. */
  addDirectTerms(step: number, rows: readonly number[], sumsOf: (row: number) => Float64Array): void {
    const partialsOfTerm = new Map<Term, [InputShares, InputPartials[]][]>();
    for (const row of rows) {
      for (const [term, weights] of this.observedFlows(row, step)) {
        if (!partialsOfTerm.has(term)) {
          const equations = this.targets.solution.at(step);
          partialsOfTerm.set(
            term,
            this.inputsAt(step).map((input) => [input, equations.partialsOf(term, input.name)]),
          );
        }
        for (const [input, allPartials] of partialsOfTerm.get(term)!) {
          if (!allPartials.length) continue;
          const gradient = this.zeroGradient(input);
          for (const partials of allPartials) addThroughFlows(partials, weights, gradient);
          pullBack(input, gradient, 1, sumsOf(row));
        }
      }
    }
  }

  /** The weight that a row gives each flow of each term. They hold until the next call. */
  private observedFlows(row: number, step: number): Map<Term, Float64Array> {
    const observed = new Map<Term, Float64Array>();
    this.targets.visitFlows(row, step, (term, flow, weight) => {
      if (!observed.has(term)) {
        const weights = this.flowWeights.get(term)?.fill(0) ?? new Float64Array(term.nodes.length);
        this.flowWeights.set(term, weights);
        observed.set(term, weights);
      }
      observed.get(term)![flow] += weight;
    });
    return observed;
  }

  private inputsAt(step: number): InputShares[] {
    const tables = [undefined, ...this.targets.solution.at(step).tablesInUse()];
    const positions = tables.flatMap((table) => this.inputsOfTable.get(table) ?? []);
    const { period } = this.targets.solution.system.equations.steps[step];
    return positions
      .sort((a, b) => a - b)
      .map((position) => this.columns.inputs[position])
      .filter((input) => countsIn(input, period));
  }

  private zeroGradient({ name }: InputShares): Float64Array {
    const length = entryCount(this.targets.solution.system.model, name);
    if (this.gradient.length < length) this.gradient = new Float64Array(length);
    return this.gradient.subarray(0, length).fill(0);
  }
}

function addThroughFlows(
  { values, flows, entries }: InputPartials,
  weights: Float64Array,
  gradient: Float64Array,
): void {
  for (let n = 0; n < values.length; n++) {
    if (values[n] !== 0) gradient[entries ? entries[n] : n] += weights[flows ? flows[n] : n] * values[n];
  }
}

function addThroughNodes(
  { term, values, flows, entries }: TermPartials,
  state: Float64Array,
  status: Uint8Array,
  gradient: Float64Array,
): void {
  const { nodes, actsOn } = term;
  const others = term.drawsFromOthers ? term.others : undefined;
  for (let n = 0; n < values.length; n++) {
    if (values[n] === 0) continue;
    const flow = flows ? flows[n] : n;
    let weight = nodes[flow] >= 0 && status[nodes[flow]] === actsOn ? state[nodes[flow]] : 0;
    if (others && others[flow] >= 0 && status[others[flow]] === actsOn) weight -= state[others[flow]];
    gradient[entries ? entries[n] : n] += weight * values[n];
  }
}
