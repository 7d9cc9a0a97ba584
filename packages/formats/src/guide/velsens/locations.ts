import { checkLimit } from "@adj/base";
import type { Period } from "@adj/flow";
import { parseNumber, type TextReader } from "@adj/fortran";
import { cellAt, type GridShape } from "@adj/simulation";
import { openText } from "../../io/input-file.js";

export interface TransportMeasurement {
  name: string;
  cell: number;
  /** From 0, counted over the whole run. */
  step: number;
  /** The file named it, as the 2007 program's files do. */
  isNamed?: boolean;
}

/** A12,2I8 and a real. The name may hold blanks, or touch the next field. */
const NAMED_IN_COLUMNS = /^(.{12})([ \d]{7}\d)([ \d]{7}\d) +[-+.\d]/;

/** Takes a measurement's line. TOFF is not used: the records already hold whatever it means for the weights. */
function readTime(reader: TextReader, item: string): { name?: string; period: number; step: number } {
  const text = reader.peek()?.text ?? "";
  const [, field, period, step] = NAMED_IN_COLUMNS.exec(text) ?? [];
  if (field?.trim() && Number(period) && Number(step)) {
    reader.line(item);
    return { name: field.trim(), period: Number(period), step: Number(step) };
  }
  const input = reader.list(item);
  const isNamed = Number.isNaN(parseNumber(/[^\s,*]+/.exec(text)?.[0] ?? ""));
  const name = isNamed ? input.word("the measurement's name") : undefined;
  const time = { name, period: input.integer("IPER"), step: input.integer("ISTEP") };
  input.real("TOFF");
  return time;
}

/** Reads a CFNAME or COBS file. Measurements are numbered in the order in which it lists them. */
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
      const numbered = `CONC${measurements.length + 1}`;
      const { name, ...time } = readTime(reader, `IPER ISTEP TOFF of ${numbered}`);
      const period = within(time.period, "IPER", periods.length) - 1;
      const step = within(time.step, `ISTEP in stress period ${period + 1}`, periods[period].steps) - 1;
      measurements.push({
        name: name ?? numbered,
        cell,
        step: firstSteps[period] + step,
        ...(name && { isNamed: true }),
      });
    }
  }
  if (measurements.length < total) {
    throw reader.error(`NUMMEAS is ${total}, but the locations list ${measurements.length} times`);
  }
  return measurements;
}
