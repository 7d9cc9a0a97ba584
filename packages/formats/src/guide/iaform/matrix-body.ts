import type { GridShape } from "@adj/simulation";
import { batchBuffer, batches, describePair, namesOf, type Body } from "./body.js";
import type { ItemReader } from "./item-reader.js";
import { MATRIX_KEYWORD, PAIR_WIDTH, type IaformHeader } from "./layout.js";
import { checkGrid, describeGrid } from "./read-header.js";

/** Form 4: values by their position. Without a grid, each layer counts as one long row. */
export async function matrixBody(items: ItemReader, header: IaformHeader, given?: GridShape): Promise<Body> {
  let grid = given;
  async function readHeading(pair: number): Promise<number> {
    const expected = `${MATRIX_KEYWORD} ${namesOf(header, pair).join("_")}`;
    const found = `${await items.word(MATRIX_KEYWORD.length, expected)} ${await items.word(PAIR_WIDTH, expected)}`;
    // A program that joins the two padded fields leaves blanks before the underscore.
    if (
      found.replace(/ +_/, "_").toUpperCase() !== expected.toUpperCase() &&
      found.toUpperCase() !== expected.toUpperCase()
    ) {
      throw items.error(`expected ${expected}, but found ${JSON.stringify(found.slice(0, 80))}`);
    }
    const [count, perLayer, layers] = await items.group(3, 0, `the sizes after ${expected}`);
    grid ??= checkGrid(items, header, { layers, rows: 1, columns: perLayer });
    if (layers !== grid.layers || perLayer !== grid.rows * grid.columns) {
      const other = given ? `the grid has ${describeGrid(grid)}` : `the first has ${grid.layers} of ${grid.columns}`;
      throw items.error(`${expected} has ${layers} layers of ${perLayer} cells, but ${other}`);
    }
    return count;
  }

  const firstCount = header.observations.length ? await readHeading(0) : 0;
  const buffer = batchBuffer();
  async function fill(pair: number, values: Float64Array): Promise<void> {
    const count = pair ? await readHeading(pair) : firstCount;
    const item = describePair(header, pair);
    for await (const batch of batches(items, buffer, count, { integers: 1, reals: 1 }, item)) {
      for (let at = 0; at < batch.length; at += 2) {
        const position = batch[at];
        if (values[position - 1] !== 0) {
          const fault = position < 1 || position > values.length ? `in a grid of ${values.length} cells` : "twice";
          throw items.error(`${item} name position ${position} ${fault}`);
        }
        values[position - 1] = batch[at + 1];
      }
    }
  }
  return { grid, fill };
}
