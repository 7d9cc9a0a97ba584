import { InputError, LIMITS } from "@adj/base";
import { cellAt, describeCell } from "@adj/simulation";
import type { ByteSink, ByteSource } from "../../io/bytes.js";
import { Spool } from "../../io/spool.js";
import { BlockWriter } from "../../io/block-writer.js";
import { readEntries } from "./entries.js";
import { FACES, recordBytes2007, recordLength, type VelsensLayout } from "./records.js";
import { KEY_COLUMNS } from "./unpack.js";

/** Sorts the entries by record, and resolves to the number of measurements. */
async function sortEntries(source: ByteSource, { grid, steps }: VelsensLayout, spool: Spool): Promise<number> {
  const most = [LIMITS.observations, steps, grid.layers, grid.rows, grid.columns];
  let measurements = 0;
  for await (const { numbers, error } of readEntries(source)) {
    KEY_COLUMNS.forEach((name, index) => {
      if (Number.isInteger(numbers[index]) && numbers[index] >= 1 && numbers[index] <= most[index]) return;
      throw error(`${name} is ${numbers[index]}, but must be a whole number from 1 to ${most[index]}`);
    });
    const [measurement, step, layer, row, column, ...faces] = numbers;
    const firstPlace = FACES.length * cellAt(grid, { layer, row, column });
    measurements = Math.max(measurements, measurement);
    faces.forEach((value, face) => {
      if (!Number.isFinite(Math.fround(value))) throw error(`${value} is too large for single precision`);
      if (value !== 0) spool.add((measurement - 1) * steps + step - 1, firstPlace + face, value);
    });
  }
  if (!measurements) throw new InputError("there is no entry to pack", { file: source.name });
  return measurements;
}

/** Makes a VELSENS file, with every record of every measurement, from CSV or JSON in any order. */
export async function packVelsens(sink: ByteSink, source: ByteSource, layout: VelsensLayout): Promise<void> {
  const { grid, steps } = layout;
  const spool = new Spool();
  try {
    const measurements = await sortEntries(source, layout, spool);
    const values = layout.like2007 ? new Float64Array(recordBytes2007(grid) / 8) : new Float32Array(recordLength(grid));
    const out = new BlockWriter(sink);
    for (let record = 0; record < measurements * steps; record++) {
      values.fill(0);
      spool.forEach(record, (place, value) => {
        if (values[place] !== 0) {
          const face = `the ${FACES[place % 3]} face of ${describeCell(grid, Math.floor(place / 3))}`;
          const when = `measurement ${Math.floor(record / steps) + 1}, step ${(record % steps) + 1}`;
          throw new InputError(`${face} has two values for ${when}`, { file: source.name });
        }
        values[place] = value;
      });
      await out.copy(values);
    }
    await out.end();
  } finally {
    spool.close();
  }
}
