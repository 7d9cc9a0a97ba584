import { sequence } from "@adj/base";
import { cellCount, type GridShape } from "@adj/simulation";
import { checkPairNames, describePair, type Body } from "../iaform/body.js";
import type { IaformHeader } from "../iaform/layout.js";
import type { ListedPairs } from "../iaform/listed-body.js";
import { describeGrid } from "../iaform/read-header.js";
import type { Block } from "./blocks.js";
import type { Records2007 } from "./records.js";

const NEEDS_MODEL = "IAFORM 1 of the 2007 program lists only the active cells of each cluster's layer";

async function passGrid(records: Records2007, grid: GridShape): Promise<void> {
  const again = (await records.accept("grid"))?.grid;
  if (again && describeGrid(again) !== describeGrid(grid)) {
    throw records.error(`the file has ${describeGrid(again)} here, but had ${describeGrid(grid)}`);
  }
}

/** Form 2. */
export function everyCellBody(records: Records2007, header: IaformHeader, grid: GridShape): Body {
  async function fill(pair: number, values: Float64Array): Promise<void> {
    await passGrid(records, grid);
    for (let filled = 0; filled < values.length;) {
      const numbers = (await records.accept("numbers"))?.numbers;
      if (!numbers || filled + numbers.length > values.length) {
        throw records.error(`${describePair(header, pair)} are not ${values.length} in number`);
      }
      values.set(numbers, filled);
      filled += numbers.length;
    }
  }
  return { grid, fill };
}

/** Form 1. A parameter without `blocks` must list every cell once, since the file does not say which it left out. */
export async function columnBody(
  records: Records2007,
  header: IaformHeader,
  grid: GridShape,
  blocks: (Block[] | undefined)[],
): Promise<Body> {
  const everyCell = sequence(cellCount(grid));
  const width = header.withValues ? 2 : 1;

  async function read(pair: number, values: Float64Array, cellValues?: Float64Array): Promise<void> {
    await passGrid(records, grid);
    const label = await records.accept("label");
    if (label) checkPairNames(records, header, pair, label.parameter, label.observation);
    const known = blocks[pair % blocks.length];
    const expected = known ?? [{ cells: everyCell, zone: everyCell }];
    const mismatch = (): Error => {
      const count = expected.reduce((sum, { cells }) => sum + cells.length, 0);
      const advice = known ? "the model given is not the file's" : "give --model";
      return records.error(`${describePair(header, pair)} are not ${count} in number. ${NEEDS_MODEL}: ${advice}`);
    };
    for (const { cells, zone } of expected) {
      for (let at = 0, inZone = 0; at < cells.length; at++) {
        const numbers = (await records.accept("numbers"))?.numbers;
        if (!numbers) throw mismatch();
        if (numbers.length !== width)
          throw records.error(`expected ${width} numbers a line, but found ${numbers.length}`);
        values[cells[at]] = numbers[0];
        if (zone[inZone] !== cells[at]) continue;
        if (cellValues) cellValues[cells[at]] = numbers[1];
        inZone++;
      }
    }
    const isLast = pair + 1 === blocks.length * header.observations.length;
    if ((label || isLast) && (await records.peek())?.kind === "numbers") throw mismatch();
    if (!known && repeatsALayer(values, grid)) {
      throw records.error(`${describePair(header, pair)} are the same in two layers. ${NEEDS_MODEL}: give --model`);
    }
  }

  // Every observation repeats the cell values, so reading the first ahead gives them all.
  const ahead: Float64Array[] = [];
  const cellValues: Body["cellValues"] = [];
  for (let pair = 0; header.withValues && header.observations.length && pair < blocks.length; pair++) {
    ahead.push(new Float64Array(everyCell.length));
    cellValues.push({ cellValues: new Float64Array(everyCell.length) });
    await read(pair, ahead[pair], cellValues[pair].cellValues);
  }
  return {
    grid,
    cellValues,
    fill: async (pair, values) => (ahead.length ? values.set(ahead.shift()!) : read(pair, values)),
  };
}

/** Two clusters in one layer list it twice, and can so pass for two layers. */
function repeatsALayer(values: Float64Array, { layers, rows, columns }: GridShape): boolean {
  const size = rows * columns;
  for (let first = size; first < layers * size; first += size) {
    const layer = values.subarray(first, first + size);
    if (layer.every((value, at) => value === values[first - size + at]) && layer.some(Boolean)) return true;
  }
  return false;
}

/** Form 3. A heading's count may include inactive cells that are not listed, so a pair ends at the next heading. */
export function listedPairs(records: Records2007, header: IaformHeader): ListedPairs {
  const width = header.withValues ? 5 : 4;
  return {
    mayRepeatCells: true,
    async misfit(pair) {
      const heading = await records.accept("heading");
      if (!heading) throw records.error(`expected the heading of ${describePair(header, pair)}`);
      checkPairNames(records, header, pair, heading.parameter, heading.observation);
      return heading.misfit;
    },
    async *entries(pair, buffer) {
      let filled = 0;
      for (let numbers; (numbers = (await records.accept("numbers"))?.numbers); filled += width) {
        if (numbers.length !== width || ![0, 1, 2].every((at) => Number.isInteger(numbers[at]))) {
          throw records.error(
            `expected a column, a row, a layer and ${width - 3} more in ${describePair(header, pair)}`,
          );
        }
        if (filled + width > buffer.length) {
          yield buffer.subarray(0, filled);
          filled = 0;
        }
        buffer.set(numbers, filled);
      }
      yield buffer.subarray(0, filled);
    },
  };
}
