import type { ParameterSelection } from "@adj/adjoint";
import { ComputationError } from "@adj/base";

export function overflow(what: string): ComputationError {
  return new ComputationError(`${what} is not a finite number: look for a huge or tiny value in the input`);
}

/** A lumped value sums its parameter's cells, so it speaks for them without a pass over the whole row. */
export function checkFinite(lumped: Float64Array, selection: ParameterSelection): void {
  const column = lumped.findIndex((value) => !Number.isFinite(value));
  if (column >= 0) throw overflow(`a sensitivity to ${selection.lumped[column].parameter.name}`);
}

export function checkCellsFinite(distributed: Float64Array[], selection: ParameterSelection): void {
  distributed.forEach((values, index) => {
    let zero = 0;
    for (let cell = 0; cell < values.length; cell++) zero += 0 * values[cell];
    if (zero !== 0)
      throw overflow(`a cell's sensitivity to ${selection.lumped[selection.distributed[index]].parameter.name}`);
  });
}
