import { cellCount, type GridShape } from "@adj/simulation";
import type { BlockWriter } from "../../io/block-writer.js";
import { cutoffOf, packEntries, selectEntries } from "../../cutoff.js";
import { binaryItems, NUMBER_BYTES, textItems, type ItemWriter } from "./item-writer.js";
import { MATRIX_KEYWORD, OBSERVATION_WIDTH, PAIR_WIDTH, PARAMETER_WIDTH, type IaformHeader } from "./layout.js";

/** The sensitivities of one observation to one parameter. */
export interface Pair {
  observation: string;
  parameter: string;
  misfit: number;
  values: Float64Array;
  cells: Int32Array;
  cellValues?: Float64Array;
}

/** Entries between two looks at the room that is left. */
const BATCH = 4000;
const VALUES_PER_LINE = 20;
/** The numbers and fixed words of any one heading. */
const HEADING_BYTES = 200;

/** Lays out an IAFORM file. */
export class PairWriter {
  private readonly items: ItemWriter;
  private kept = new Int32Array(0);

  constructor(
    private readonly out: BlockWriter,
    private readonly header: IaformHeader,
    private readonly grid: GridShape,
    private readonly binary: boolean,
  ) {
    this.items = binary ? binaryItems(out) : textItems(out);
  }

  async writeHeader(): Promise<void> {
    const { out, items, grid } = this;
    const { form, withValues, threshold, parameters, observations } = this.header;
    await out.reserve(HEADING_BYTES);
    this.integers(form, Number(withValues));
    items.real(threshold);
    items.endLine();
    await this.names(parameters, PARAMETER_WIDTH);
    await this.names(observations, OBSERVATION_WIDTH);
    await out.reserve(HEADING_BYTES);
    if (form <= 2) this.integers(grid.columns, grid.rows, grid.layers);
  }

  /** Resolves to the number of the pair's values that were written. */
  async write(pair: Pair): Promise<number> {
    const { form } = this.header;
    const packed = form === 4 && this.binary;
    const nameBytes = Buffer.byteLength(pair.observation + pair.parameter);
    await this.out.reserve(HEADING_BYTES + nameBytes + (packed ? 8 * pair.values.length : 0));
    if (form <= 2) return this.dense(pair);
    const cutoff = cutoffOf(pair.values, this.header.threshold);
    return packed ? this.packed(pair, cutoff) : this.sparse(pair, cutoff);
  }

  private integers(...values: number[]): void {
    for (const value of values) this.items.integer(value);
    this.items.endLine();
  }

  private async names(names: string[], width: number): Promise<void> {
    await this.out.reserve(NUMBER_BYTES);
    this.integers(names.length);
    for (const name of names) {
      await this.out.reserve(Buffer.byteLength(name) + width);
      this.items.word(name, width);
      this.items.endLine();
    }
  }

  private async dense({ observation, parameter, values, cells, cellValues }: Pair): Promise<number> {
    const { items } = this;
    const total = cellCount(this.grid);
    const perLine = this.header.form === 1 ? 1 : VALUES_PER_LINE;
    if (this.header.form === 1) {
      items.comment(`SENSITIVITY MATRIX FOR OBSERVATION ${observation}`);
      items.comment(`PARAMETER ${parameter}`);
    }
    for (let cell = 0, entry = 0; cell < total; cell++) {
      if (cell % BATCH === 0) await this.out.reserve(BATCH * 2 * NUMBER_BYTES);
      const present = entry < cells.length && cells[entry] === cell;
      items.real(present ? values[entry] : 0);
      if (cellValues) items.real(present ? cellValues[entry] : 0);
      if (present) entry++;
      if ((cell + 1) % perLine === 0 || cell + 1 === total) items.endLine();
    }
    return values.length;
  }

  private matrixHeading({ observation, parameter }: Pair, count: number): void {
    const { items, grid } = this;
    items.word(MATRIX_KEYWORD, MATRIX_KEYWORD.length);
    items.word(`${parameter}_${observation}`, PAIR_WIDTH);
    items.endLine();
    this.integers(count, grid.rows * grid.columns, grid.layers);
  }

  private packed(pair: Pair, cutoff: number): number {
    const { out } = this;
    this.matrixHeading(pair, 0);
    const count = packEntries(pair.values, pair.cells, cutoff, out.bytes.subarray(out.at));
    // The count is the first of the heading's three integers.
    out.bytes.writeInt32LE(count, out.at - 12);
    out.at += 8 * count;
    return count;
  }

  private async sparse(pair: Pair, cutoff: number): Promise<number> {
    const { values, cells, cellValues } = pair;
    if (this.kept.length < values.length) this.kept = new Int32Array(values.length);
    const { items, kept } = this;
    const { columns, rows } = this.grid;
    const count = selectEntries(values, cutoff, kept);
    const byAddress = this.header.form === 3;
    if (byAddress) {
      items.integer(count);
      items.word(pair.parameter, PARAMETER_WIDTH);
      items.word(pair.observation, OBSERVATION_WIDTH);
      items.real(pair.misfit);
      items.real(cutoff);
      items.endLine();
    } else this.matrixHeading(pair, count);

    for (let index = 0; index < count; index++) {
      if (index % BATCH === 0) await this.out.reserve(BATCH * 5 * NUMBER_BYTES);
      const entry = kept[index];
      const cell = cells[entry];
      if (byAddress) {
        items.integer((cell % columns) + 1);
        items.integer((Math.floor(cell / columns) % rows) + 1);
        items.integer(Math.floor(cell / (rows * columns)) + 1);
      } else items.integer(cell + 1);
      items.real(values[entry]);
      if (cellValues) items.real(cellValues[entry]);
      items.endLine();
    }
    return count;
  }
}
