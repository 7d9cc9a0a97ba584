import { suggestion } from "@adj/base";
import { type Line, parseNumber, quoted } from "@adj/fortran";
import type { Block } from "../blocks/block.js";
import { type Field, type FieldValue, optionalKeyword, readField, readKeyword } from "../blocks/fields.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";
import { readTimeSeries, type Timed, type TimeSeries } from "../series/time-series.js";
import type { ModelCells } from "./cells.js";

/** The options that every boundary package has. */
export const PACKAGE_OPTIONS = {
  AUXILIARY: "words",
  AUX: "words",
  BOUNDNAMES: "flag",
  PRINT_INPUT: "ignored",
  PRINT_FLOWS: "ignored",
  SAVE_FLOWS: "flag",
  TS6: "input-files",
  OBS6: "input-file",
} as const;

interface PackageKinds {
  /** A number, or the name of a time series. */
  timed: Timed;
  /** A cell's indices, as its node. */
  node: number;
  /** The same, or -1 for none. */
  "optional-node": number;
  /** A value for each of the package's auxiliary variables. */
  auxiliary: Timed[];
  /** In upper case, if the package has BOUNDNAMES and the line has one. */
  "boundary-name": string | undefined;
}

export type Column = Field | keyof PackageKinds;
type ColumnValue<Kind> = Kind extends keyof PackageKinds ? PackageKinds[Kind] : FieldValue<Kind>;
type Columns = Readonly<Record<string, Column>>;

export type Row<Format> = { [Name in keyof Format]: ColumnValue<Format[Name]> } & { line: Line };

/** A line such as `3 STAGE 10.5`. `index` counts from 0, and `line` has been read as far as `value`. */
export type Setting<Format> = {
  [Keyword in keyof Format]: { index: number; keyword: Keyword; value: ColumnValue<Format[Keyword]>; line: Line };
}[keyof Format];

interface CommonOptions {
  readonly AUXILIARY?: string[];
  readonly AUX?: string[];
  readonly BOUNDNAMES?: true;
  readonly TS6?: FileName[];
}

/** Reads the lines of a package that has cells, time series, auxiliary variables and boundary names. */
export class PackageInput {
  readonly auxiliaryNames: string[];
  readonly hasNames: boolean;
  readonly cells: ModelCells;
  private readonly files: InputFiles;
  private readonly series: Map<string, TimeSeries>;

  /** @param extendsSeries A series keeps its last value to the end of the simulation, as for TVK and TVS. */
  constructor(options: CommonOptions, context: { files: InputFiles; cells: ModelCells }, extendsSeries = false) {
    this.auxiliaryNames = [...(options.AUXILIARY ?? []), ...(options.AUX ?? [])];
    this.hasNames = options.BOUNDNAMES ?? false;
    this.cells = context.cells;
    this.files = context.files;
    this.series = readTimeSeries(options.TS6 ?? [], this.files, extendsSeries);
  }

  /** The lines of a list, with the columns in the order of `format`'s keys. */
  *rows<const Format extends Columns>(block: Block, format: Format): Generator<Row<Format>> {
    for (const line of block.lines()) yield this.row(line, format);
  }

  row<const Format extends Columns>(line: Line, format: Format): Row<Format> {
    const row: Record<string, unknown> = { line };
    for (const name in format) row[name] = this.column(line, name, format[name]);
    return row as Row<Format>;
  }

  /** The lines of a PERIOD block that each give a number, a keyword and its value. The number is not checked. */
  *settings<const Format extends Columns>(block: Block, format: Format): Generator<Setting<Format>> {
    for (const line of block.lines()) {
      const index = line.integer("the number that the setting is for") - 1;
      const keyword = readKeyword(line, "setting", format);
      yield { index, keyword, value: this.column(line, keyword, format[keyword]), line } as Setting<Format>;
    }
  }

  timed(line: Line, item: string): Timed {
    if (this.series.size === 0) return line.real(item);
    const word = line.word(item);
    const number = parseNumber(word);
    const value = Number.isNaN(number) ? this.series.get(word.toUpperCase()) : number;
    if (value !== undefined) return value;
    const hint = suggestion(word, this.series.keys());
    throw line.error(`expected a number or a time series for ${item}, but found ${quoted(word)}.${hint}`);
  }

  boundaryName(line: Line): string | undefined {
    return this.hasNames ? optionalKeyword(line) : undefined;
  }

  private column(line: Line, item: string, kind: Column): unknown {
    switch (kind) {
      case "timed":
        return this.timed(line, item);
      case "node":
        return this.cells.readNode(line);
      case "optional-node":
        return this.cells.readOptionalNode(line);
      case "auxiliary":
        return this.auxiliaryNames.map((name) => this.timed(line, name));
      case "boundary-name":
        return this.boundaryName(line);
      default:
        return readField(line, item, kind, this.files);
    }
  }
}

/** Takes a number from 1 to `count`, and returns it from 0. */
export function readIndex(line: Line, item: string, count: number): number {
  const number = line.integer(item);
  if (number < 1 || number > count) throw line.error(`${item} is ${number}, but must be from 1 to ${count}`);
  return number - 1;
}

/** Takes an observation's identifier: a feature's number, or the boundary name of some. Returns their indices from 0. */
export function readFeatures(line: Line, item: string, names: readonly (string | undefined)[]): number[] {
  if (/^[+-]?\d+$/.test(line.peek())) return [readIndex(line, item, names.length)];
  const name = line.word(`${item}, or a boundary name`).toUpperCase();
  const indices = names.flatMap((candidate, index) => (candidate === name ? [index] : []));
  if (indices.length === 0) throw line.error(`no entry of the package has the boundary name ${quoted(name)}`);
  return indices;
}
