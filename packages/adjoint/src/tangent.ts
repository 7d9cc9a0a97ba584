import type { TimeStep } from "@adj/flow";
import { Columns } from "./assembly/columns.js";
import { ParameterDerivatives } from "./assembly/parameter-derivatives.js";
import { MemoryTangent } from "./memory-tangent.js";
import type { SelectedParameter } from "./parameter.js";
import type { TargetSet } from "./target.js";
import { multiplyBy } from "./vectors.js";

export interface TangentOptions {
  /** Ascending. */
  rows: readonly number[];
  /** How many vectors of one value a node may be held at once. */
  vectorBudget?: number;
  tolerance?: number;
  onStep?: (step: TimeStep, residual: number) => void;
}

/**
 * Lumped sensitivities by the tangent (direct) method, one array for each row: a forward sweep for each parameter, in
 * place of a backward sweep for each row.
 */
export function tangentSensitivities(
  targets: TargetSet,
  parameters: readonly SelectedParameter[],
  options: TangentOptions,
): Float64Array[] {
  const { rows } = options;
  const sums = new Float64Array(rows.length * parameters.length);
  const starts = new Float64Array((rows.at(-1) ?? -1) + 1);
  rows.forEach((row, n) => (starts[row] = n * parameters.length));
  const atOnce = Math.max(1, Math.min(parameters.length, options.vectorBudget ?? Infinity));
  for (let first = 0; first < parameters.length; first += atOnce) {
    const lumped = parameters.slice(first, first + atOnce);
    sweepForward(targets, lumped, options, (row) =>
      sums.subarray(starts[row] + first, starts[row] + first + lumped.length),
    );
  }
  return rows.map((row) => sums.subarray(starts[row], starts[row] + parameters.length));
}

function sweepForward(
  targets: TargetSet,
  lumped: SelectedParameter[],
  { rows, tolerance, onStep }: TangentOptions,
  sumsOf: (row: number) => Float64Array,
): void {
  const { solution } = targets;
  const { workspace, equations, matrix, solver } = solution.system;
  const columns = new Columns({ lumped, distributed: [] });
  const derivatives = new ParameterDerivatives(targets, columns);
  const memory = equations.memory && new MemoryTangent(targets, columns);
  const rowsByStep = targets.rowsByStep(rows);
  const lastStep = [...rowsByStep.keys()].at(-1) ?? -1;
  const changes = lumped.map(() => workspace.vector(equations.size));
  const addTo = (sums: Float64Array) => (node: number, value: number) => {
    for (let parameter = 0; parameter < changes.length; parameter++)
      sums[parameter] += value * changes[parameter][node];
  };
  for (let step = 0; step <= lastStep; step++) {
    memory?.begin(step, changes);
    const { rowStart, columnIndex, values } = derivatives.ofEquations(step);
    const { previousSlopes, conditions } = solution.at(step);
    const previousLinks = equations.previousLinks();
    const observing = rowsByStep.get(step) ?? [];
    for (const row of observing) targets.visitPreviousSource(row, step, addTo(sumsOf(row)));
    for (const row of observing) memory?.addObserved(step, row, sumsOf(row));
    solution.setSolverTo(step);
    changes.forEach((change, parameter) => {
      const linked = previousLinks.map(({ unknown, slope }) => slope * change[unknown]);
      if (previousSlopes) multiplyBy(change, previousSlopes);
      else change.fill(0);
      previousLinks.forEach(({ equation }, n) => (change[equation] += linked[n]));
      for (let slot = rowStart[parameter]; slot < rowStart[parameter + 1]; slot++)
        change[columnIndex[slot]] += values[slot];
      memory?.addSources(step, parameter, change);
      for (const { variable, fixed, slope } of matrix.fixedLinks) change[variable] += slope * change[fixed];
    });
    const { residuals } = solver.solve(changes, { tolerance, expectedSolves: changes.length });
    onStep?.(
      conditions.step,
      residuals.reduce((largest, residual) => Math.max(largest, residual)),
    );

    for (const row of observing) targets.visitSource(row, step, addTo(sumsOf(row)));
    derivatives.addDirectTerms(step, observing, sumsOf);
    if (step < lastStep) memory?.end(step, changes);
  }
  for (const change of changes) workspace.release(change);
}
