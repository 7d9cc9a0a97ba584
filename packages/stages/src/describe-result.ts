import { cellValues, type Columns } from "@adj/adjoint";
import { hashOf, type AdjointRows, sensitivityGrid, type SensitivityHeader } from "@adj/formats";
import type { FlowModel } from "@adj/simulation";
import type { StyledSelection } from "./like-2007.js";

/** @param hashes Left out where no file will hold them, as they take a pass over the whole model. */
export function describeResult(
  flow: FlowModel,
  { observations, observationCount, shard, gradient, firstOfKinds }: AdjointRows,
  selection: StyledSelection,
  columns: Columns,
  hashes?: { source: string; job: string },
): SensitivityHeader {
  return {
    source: hashes?.source,
    job: hashes && hashOf({ rows: hashes.job, selection }),
    grid: sensitivityGrid(flow),
    observations,
    observationCount,
    shard,
    gradient,
    lumped: selection.lumped.map(({ parameter: { name, type, value }, logarithmic }) => ({
      name,
      type,
      value,
      logarithmic,
    })),
    distributed: columns.distributed.map((field) => ({
      name: field.selected.parameter.name,
      logarithmic: field.selected.logarithmic && !field.selected.linearCells,
      cells: field.cells,
      cellValues: cellValues(field),
    })),
    ...(selection.echo && { like2007: { ...selection.echo, firstOfKinds } }),
  };
}
