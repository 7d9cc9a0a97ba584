import { NumberFormat } from "@adj/fortran";
import { cellCount, type GridShape } from "@adj/simulation";
import { cutoffOf } from "../../cutoff.js";
import type { BlockWriter } from "../../io/block-writer.js";
import { OBSERVATION_WIDTH, PARAMETER_WIDTH } from "../iaform/layout.js";
import type { IaformOptions } from "../iaform/options.js";
import type { Block } from "./blocks.js";
import { binaryRecords, NUMBER_BYTES, textRecords, type RecordWriter } from "./record-writer.js";

/** The sensitivities of one observation to one parameter. */
export interface Pair2007 {
  observation: string;
  parameter: string;
  misfit: number;
  /** For every cell of the grid. */
  values: Float64Array;
  blocks: Block[];
  /** Of form 2's text. */
  perLine: number;
  opensKind: boolean;
}

const [I2, I4, I6, I7, I10, G12, G16] = ["I2", "I4", "I6", "I7", "I10", "G12.4", "G16.7"].map(
  (descriptor) => new NumberFormat(descriptor),
);
/** Entries between two looks at the room that is left. */
const BATCH = 4000;
const HEADING_BYTES = 300;
/** What form 3 prints as its cutoff when it lists zeros too. */
const NO_CUTOFF = -1;

/** Lays out an IAFORM file as the 2007 program does. */
export class PairWriter2007 {
  private readonly records: RecordWriter;

  constructor(
    private readonly out: BlockWriter,
    private readonly grid: GridShape,
    private readonly options: IaformOptions,
  ) {
    this.records = options.binary ? binaryRecords(out) : textRecords(out);
  }

  async writeHeader(length: number, parameters: string[], observations: string[], isOne: boolean): Promise<void> {
    const { records } = this;
    const { form, withValues, cutoff } = this.options;
    const isRemark = form === 1;
    await this.out.reserve(HEADING_BYTES);
    this.integers([form, Number(withValues)], I2, isRemark);
    records.begin(isRemark);
    records.real(cutoff, G12);
    records.end();
    this.integers([length], I4, isRemark);
    await this.names(parameters, PARAMETER_WIDTH, isRemark);
    this.integers([observations.length], I6, isRemark && !isOne);
    await this.names(observations, OBSERVATION_WIDTH, isRemark && !isOne);
  }

  async write(pair: Pair2007): Promise<void> {
    const { form } = this.options;
    if (form < 1) return;
    await this.out.reserve(HEADING_BYTES);
    if (form === 3) return this.listed(pair);
    const { columns, rows, layers } = this.grid;
    if (pair.opensKind) this.integers([columns, rows, layers], form === 1 ? I4 : I10, form === 1);
    return form === 1 ? this.column(pair) : this.everyCell(pair);
  }

  private integers(values: number[], format: NumberFormat, isRemark: boolean): void {
    this.records.begin(isRemark);
    for (const value of values) this.records.integer(value, format);
    this.records.end();
  }

  private async names(names: string[], width: number, isRemark: boolean): Promise<void> {
    for (const name of names) {
      await this.out.reserve(HEADING_BYTES);
      this.records.begin(isRemark);
      this.records.name(name, width);
      this.records.end();
    }
  }

  private label(before: string, name: string, width: number, after = ""): void {
    const { out } = this;
    out.characters(before, before.length);
    out.characters(name, width);
    out.characters(after, after.length);
    out.newline();
  }

  private endEntry({ values }: Pair2007, block: Block, cell: number): void {
    this.records.sensitivity(values[cell]);
    if (this.options.withValues) this.records.real(block.valueAt!(cell));
    this.records.end();
  }

  private async column(pair: Pair2007): Promise<void> {
    if (!this.options.binary) {
      this.label("# SENSITIVITY MATRIX FOR OBSERVATION ", pair.observation, OBSERVATION_WIDTH);
      this.label("# PARAMETER ", pair.parameter, PARAMETER_WIDTH, " SENSITIVITY MATRIX");
    }
    for (const block of pair.blocks) {
      for (let at = 0; at < block.cells.length; at++) {
        if (at % BATCH === 0) await this.out.reserve(BATCH * 2 * NUMBER_BYTES);
        this.records.begin();
        this.endEntry(pair, block, block.cells[at]);
      }
    }
  }

  private async everyCell({ values, perLine }: Pair2007): Promise<void> {
    const { records } = this;
    const total = cellCount(this.grid);
    const perRecord = this.options.binary ? total : perLine;
    for (let first = 0; first < total; first += perRecord) {
      await this.out.reserve(perRecord * (this.options.binary ? 8 : NUMBER_BYTES) + NUMBER_BYTES);
      records.begin();
      for (let cell = first; cell < Math.min(first + perRecord, total); cell++) records.sensitivity(values[cell]);
      records.end();
    }
  }

  private async listed(pair: Pair2007): Promise<void> {
    const { records } = this;
    const { columns, rows } = this.grid;
    const { values, blocks } = pair;
    const cutoff = this.options.cutoff > 0 ? cutoffOf(values, this.options.cutoff) : NO_CUTOFF;
    const isKept = (cell: number): boolean => values[cell] !== 0 && !(Math.abs(values[cell]) < cutoff);
    const kept = blocks.map(({ zone }) => (cutoff === NO_CUTOFF ? zone : zone.filter(isKept)));
    records.begin();
    records.integer(
      kept.reduce((count, { length }) => count + length, 0),
      I7,
    );
    records.name(pair.parameter, PARAMETER_WIDTH, 3);
    records.name(pair.observation, OBSERVATION_WIDTH, 1);
    records.real(pair.misfit, G16);
    records.real(cutoff, G16);
    records.end();

    for (const [index, cells] of kept.entries()) {
      for (let at = 0; at < cells.length; at++) {
        if (at % BATCH === 0) await this.out.reserve(BATCH * 3 * NUMBER_BYTES);
        const cell = cells[at];
        records.begin();
        records.integer((cell % columns) + 1, I6);
        records.integer((Math.floor(cell / columns) % rows) + 1, I6);
        records.integer(Math.floor(cell / (rows * columns)) + 1, I6);
        this.endEntry(pair, blocks[index], cell);
      }
    }
  }
}
