import { cellCount, type GridShape } from "@adj/simulation";
import { batchBuffer, batches, describePair, type Body } from "./body.js";
import type { ItemReader } from "./item-reader.js";
import type { IaformHeader } from "./layout.js";

/** Forms 1 and 2: a value for every cell. */
export async function denseBody(items: ItemReader, header: IaformHeader, grid: GridShape): Promise<Body> {
  if (!header.withValues || !header.observations.length) {
    const group = { integers: 0, reals: 1 };
    return { grid, fill: (pair, values) => items.numbers(values, group, describePair(header, pair)) };
  }

  const cells = cellCount(grid);
  const buffer = batchBuffer();
  async function read(pair: number, values: Float64Array, cellValues?: Float64Array): Promise<void> {
    let cell = 0;
    for await (const batch of batches(items, buffer, cells, { integers: 0, reals: 2 }, describePair(header, pair))) {
      for (let at = 0; at < batch.length; at += 2, cell++) {
        values[cell] = batch[at];
        if (cellValues) cellValues[cell] = batch[at + 1];
      }
    }
  }

  // Every observation repeats the cell values, so reading the first ahead gives them all.
  const ahead: Float64Array[] = [];
  const cellValues: Body["cellValues"] = [];
  for (const pair of header.parameters.keys()) {
    ahead.push(new Float64Array(cells));
    cellValues.push({ cellValues: new Float64Array(cells) });
    await read(pair, ahead[pair], cellValues[pair].cellValues);
  }
  return {
    grid,
    cellValues,
    fill: async (pair, values) => (ahead.length ? values.set(ahead.shift()!) : read(pair, values)),
  };
}
