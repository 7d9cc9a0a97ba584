import { checkLimit } from "@adj/base";
import type { Period } from "@adj/flow";
import { cellAt, type GridShape } from "@adj/simulation";
import { openText } from "../../io/input-file.js";

export interface TransportMeasurement {
  name: string;
  cell: number;
  /** From 0, counted over the whole run. */
  step: number;
}

/** Reads a CFNAME file. Measurements are numbered in the order in which it lists them. */
export function readTransportLocations(
  path: string,
  grid: GridShape,
  periods: readonly Pick<Period, "steps">[],
): TransportMeasurement[] {
  const reader = openText(path);
  const within = (value: number, item: string, most: number): number => {
    if (value < 1 || value > most) throw reader.error(`${item} is ${value}, but must be from 1 to ${most}`);
    return value;
  };
  const firstSteps = [0];
  for (const { steps } of periods) firstSteps.push(firstSteps[firstSteps.length - 1] + steps);

  const counts = reader.list("NUMLOC NUMMEAS");
  const [locationCount, total] = [counts.integer("NUMLOC"), counts.integer("NUMMEAS")];
  checkLimit("observations", total, reader.place);
  if (total < 1) throw reader.error(`NUMMEAS is ${total}, but there must be a measurement`);
  reader.checkRoom(locationCount, "locations");

  const measurements: TransportMeasurement[] = [];
  for (let location = 1; location <= locationCount; location++) {
    const place = reader.list(`COLUMN ROW LAYER IEND ISTART of location ${location}`);
    const cell = cellAt(grid, {
      column: within(place.integer("COLUMN"), "COLUMN", grid.columns),
      row: within(place.integer("ROW"), "ROW", grid.rows),
      layer: within(place.integer("LAYER"), "LAYER", grid.layers),
    });
    const last = within(place.integer("IEND"), "IEND", total);
    const first = within(place.integer("ISTART"), "ISTART, which follows IEND,", last);
    for (let number = first; number <= last; number++) {
      if (measurements.length === total) throw reader.error(`the locations list more than NUMMEAS = ${total} times`);
      const name = `CONC${measurements.length + 1}`;
      const time = reader.list(`IPER ISTEP TOFF of ${name}`);
      const period = within(time.integer("IPER"), "IPER", periods.length) - 1;
      const step = within(time.integer("ISTEP"), `ISTEP in stress period ${period + 1}`, periods[period].steps) - 1;
      // The records already hold whatever the offset means for the weights.
      time.real("TOFF");
      measurements.push({ name, cell, step: firstSteps[period] + step });
    }
  }
  if (measurements.length < total) {
    throw reader.error(`NUMMEAS is ${total}, but the locations list ${measurements.length} times`);
  }
  return measurements;
}
