import { InputError } from "@adj/base";
import { cellAt, cellCount, describeCell, type GridShape } from "@adj/simulation";
import { ScratchStore } from "../../io/index.js";
import { batchBuffer, batches, checkPairNames, describePair, type Body, type Input } from "./body.js";
import type { ItemReader } from "./item-reader.js";
import { OBSERVATION_WIDTH, PARAMETER_WIDTH, type IaformHeader } from "./layout.js";
import { checkGrid, describeGrid } from "./read-header.js";

/** For each pair in turn, its misfit is asked for and then its entries. */
export interface ListedPairs {
  misfit(pair: number): Promise<number>;
  /** Batches in `buffer` of column, row, layer, sensitivity and, with PVALUEOUT, cell value. */
  entries(pair: number, buffer: Float64Array): AsyncIterable<Float64Array>;
  /** A cell may come again with the same value. */
  mayRepeatCells?: boolean;
}

/**
 * Form 3: values by column, row and layer. Misfits and cell values are spread over the whole body but belong in the
 * header, so the body is read first, into a scratch store. Without a grid, the cells named span one.
 */
export async function listedBody(
  items: Input,
  pairs: ListedPairs,
  header: IaformHeader,
  given?: GridShape,
): Promise<Body> {
  const store = new ScratchStore();
  try {
    return await readAhead(items, pairs, header, store, given);
  } catch (error) {
    store.close();
    throw error;
  }
}

/** The guide's layout, in which a heading counts its entries. */
export function countedPairs(items: ItemReader, header: IaformHeader): ListedPairs {
  const group = { integers: 3, reals: header.withValues ? 2 : 1 };
  let count = 0;
  return {
    async misfit(pair) {
      const item = `the heading of ${describePair(header, pair)}`;
      [count] = await items.group(1, 0, item);
      const parameter = await items.word(PARAMETER_WIDTH, item);
      checkPairNames(items, header, pair, parameter, await items.word(OBSERVATION_WIDTH, item));
      return (await items.group(0, 2, item))[0];
    },
    entries: (pair, buffer) => batches(items, buffer, count, group, describePair(header, pair)),
  };
}

async function readAhead(
  items: Input,
  pairs: ListedPairs,
  header: IaformHeader,
  store: ScratchStore,
  given?: GridShape,
): Promise<Body> {
  const parameterCount = header.parameters.length;
  const width = header.withValues ? 5 : 4;
  const buffer = batchBuffer();
  const span = { layers: 1, rows: 1, columns: 1 };
  const misfits: number[] = [];
  /** For each pair, the lengths of its stored batches. */
  const stored: number[][] = [];

  for (let pair = 0; pair < parameterCount * header.observations.length; pair++) {
    const misfit = await pairs.misfit(pair);
    if (pair % parameterCount === 0) misfits.push(misfit);
    stored.push([]);
    for await (const batch of pairs.entries(pair, buffer)) {
      for (let at = 0; at < batch.length; at += width) {
        const [column, row, layer] = [batch[at], batch[at + 1], batch[at + 2]];
        if (
          Math.min(column, row, layer) < 1 ||
          (given && (column > given.columns || row > given.rows || layer > given.layers))
        ) {
          const grid = given ? `a grid of ${describeGrid(given)}` : "any grid";
          throw items.error(
            `${describePair(header, pair)} name layer ${layer}, row ${row}, column ${column}, outside ${grid}`,
          );
        }
        span.columns = Math.max(span.columns, column);
        span.rows = Math.max(span.rows, row);
        span.layers = Math.max(span.layers, layer);
      }
      store.put(`${pair} ${stored[pair].push(batch.length) - 1}`, batch);
    }
  }

  const grid = given ?? checkGrid(items, header, span);
  function replay(pair: number, visit: (cell: number, value: number, cellValue: number) => void): void {
    stored[pair].forEach((length, index) => {
      const batch = store.get(`${pair} ${index}`, buffer.subarray(0, length));
      for (let at = 0; at < length; at += width) {
        const cell = cellAt(grid, { column: batch[at], row: batch[at + 1], layer: batch[at + 2] });
        visit(cell, batch[at + 3], batch[at + width - 1]);
      }
    });
  }

  // A cell that no pair names has no known value. It reads as 0, like a cell outside the parameter.
  const cellValues = header.withValues
    ? header.parameters.map(() => ({ cellValues: new Float64Array(cellCount(grid)) }))
    : undefined;
  for (let pair = 0; cellValues && pair < stored.length; pair++) {
    const known = cellValues[pair % parameterCount].cellValues;
    replay(pair, (cell, _value, cellValue) => (known[cell] = cellValue));
  }

  async function fill(pair: number, values: Float64Array): Promise<void> {
    replay(pair, (cell, value) => {
      if (values[cell] !== 0 && !(pairs.mayRepeatCells && values[cell] === value)) {
        throw new InputError(`${describePair(header, pair)} name ${describeCell(grid, cell)} twice`, {
          file: items.place.file,
        });
      }
      values[cell] = value;
    });
  }
  return { grid, misfits, cellValues, fill, close: () => store.close() };
}
