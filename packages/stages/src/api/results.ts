import { rowSummaries, type DistributedParameter, type SensitivityHeader } from "@adj/formats";
import { cellCount } from "@adj/simulation";
import { handOut, type OpenSensitivities, type Origin } from "./handles.js";
import { publicObservation } from "./observations.js";
import type { Grid, Sensitivities, SensitivityRow } from "./types.js";

export function publicGrid({ layers, rows, columns, models }: Grid): Grid {
  const own = models?.map((model) => ({ name: model.name, firstCell: model.firstCell, ...publicGrid(model) }));
  return { layers, rows, columns, ...(own && { models: own }) };
}

export function sensitivitiesOf(header: SensitivityHeader, open: OpenSensitivities, origin: Origin): Sensitivities {
  const result: Sensitivities = {
    kind: "sens",
    grid: header.grid && publicGrid(header.grid),
    observations: header.observations.map(publicObservation),
    parameters: header.lumped.map(({ name, type, value, logarithmic }) => ({ name, type, value, logarithmic })),
    distributed: header.distributed.map(({ name, logarithmic }) => ({ name, logarithmic })),
    objective: header.gradient?.objective,
    rows: () => publicRows(open),
  };
  return handOut(result, { ...origin, open });
}

async function* publicRows(open: OpenSensitivities): AsyncGenerator<SensitivityRow> {
  const { header, rows } = await open();
  function everyCell(values: Float64Array, { cells }: DistributedParameter): Float64Array {
    if (!cells) return values.slice();
    const all = new Float64Array(cellCount(header.grid!));
    for (let n = 0; n < cells.length; n++) all[cells[n]] = values[n];
    return all;
  }
  const summaries = rowSummaries(header);
  let index = 0;
  for await (const { lumped, distributed } of rows) {
    yield {
      name: summaries[index++].name,
      lumped: lumped.slice(),
      distributed: distributed.map((values, n) => everyCell(values, header.distributed[n])),
    };
  }
}
