import { append, InputError } from "@adj/base";
import { parseNumber } from "@adj/fortran";
import { readRecords, type CsvRecord } from "../files/records.js";
import { clipped, type Traced } from "../files/traced.js";
import { WrittenFile, type TaggedText, type WrittenFiles } from "../files/written-files.js";
import { agreed, type InfoRow } from "./info.js";
import { formatted, isWhole, parseFormat } from "./python-format.js";

interface List {
  source: TaggedText;
  /** Of its columns: those of its header, or their numbers from 0. */
  names: string[];
  records: CsvRecord[];
}

/** For each record, by column, the numbers that a multiplier has changed. */
type Changed = (Traced | undefined)[][];

function columnsOf({ source, names }: List, row: InfoRow, listing: string): number[] {
  return row.list(listing).map(({ text }) => {
    if (!names.includes(text)) throw row.error(`${listing} has ${text}, which is not a column of ${source.path}`);
    return names.indexOf(text);
  });
}

const isInteger = (text: string): boolean => text !== "" && Number.isInteger(Number(text));
const isNumber = (text: string): boolean => text !== "" && !Number.isNaN(Number(text));

/** The records that have each value of the index columns. `shift` is added to the whole numbers among those. */
function byIndex(list: List, row: InfoRow, shift: number): Map<string, number[]> {
  const columns = columnsOf(list, row, "index_cols");
  const shifts = columns.map((column) => {
    const texts = list.records.map(({ cells }) => cells[column] ?? "");
    return texts.every(isNumber) && !texts.every(isInteger) ? 0 : shift;
  });
  const records = new Map<string, number[]>();
  list.records.forEach(({ cells, place }, record) => {
    const key = columns.map((column, n) => {
      const text = list.source.plain(cells[column] ?? "", place);
      return isNumber(text) ? Number(text) + (isInteger(text) ? shifts[n] : 0) : text;
    });
    append(records, key.join(","), record);
  });
  return records;
}

/** Older versions of pyEMU keep the index only as a tuple, in the column `sidx`. */
function readMultipliers(row: InfoRow, files: WrittenFiles): List {
  const source = files.read(row.path("mlt_file"), row.place);
  const [header, ...records] = readRecords(source.text, source.path);
  const names = header?.cells ?? [];
  const index = row.list("index_cols").map(({ text }) => text);
  if (!names.includes("sidx") || index.every((name) => names.includes(name))) return { source, names, records };
  for (const { cells } of records) {
    const items = cells[names.indexOf("sidx")].match(/[^\s,()']+/g) ?? [];
    cells.unshift(...index.map((_, n) => items[n] ?? ""));
  }
  return { source, names: [...index, ...names], records };
}

function multiply(list: List, changed: Changed, row: InfoRow, files: WrittenFiles): void {
  const { operation } = row;
  const by = readMultipliers(row, files);
  const [columns, theirColumns] = [list, by].map((table) => columnsOf(table, row, "use_cols"));
  const theirs = byIndex(by, row, row.text("zero_based").toLowerCase() === "false" ? 1 : 0);
  const common = [...byIndex(list, row, 0)].filter(([key]) => theirs.has(key));
  const expected = row.number("chkpar");
  if (!Number.isNaN(expected) && common.length !== expected)
    throw row.error(
      `${by.source.path} matches ${common.length} rows of ${list.source.path}, but chkpar is ${expected}`,
    );
  for (const [key, records] of common) {
    const matches = theirs.get(key)!.map((record) => by.records[record]);
    if (matches.length > 1 && matches.length !== records.length)
      throw new InputError(
        `the index ${key} is repeated, and not as often as in ${list.source.path}`,
        matches[1].place,
      );
    records.forEach((record, n) => {
      const [own, match] = [list.records[record], matches[n] ?? matches[0]];
      columns.forEach((column, at) => {
        const number = changed[record][column] ?? list.source.number(own.cells[column], own.place);
        changed[record][column] = operation(number, by.source.number(match.cells[theirColumns[at]], match.place));
      });
    });
  }
}

/** Where several multipliers bound a column, the widest bounds hold. */
function bound(list: List, changed: Changed, rows: InfoRow[]): void {
  const [lower, upper] = (["min", "max"] as const).map((widest) => {
    const listing = widest === "min" ? "lower_bound" : "upper_bound";
    const bounds: number[] = [];
    for (const row of rows) {
      const given = row.list(listing).map(({ text }) => row.number(listing, text));
      columnsOf(list, row, "use_cols").forEach((column, n) => {
        if (!Number.isNaN(given[n] ?? NaN)) bounds[column] = Math[widest](bounds[column] ?? given[n], given[n]);
      });
    }
    return bounds;
  });
  for (const numbers of changed)
    numbers.forEach((number, n) => (numbers[n] = clipped(number!, lower[n] ?? NaN, upper[n] ?? NaN)));
}

function writeRecords(file: WrittenFile, { source, names, records }: List, changed: Changed, rows: InfoRow[]): void {
  const fixed = rows.find((row) => !/^(free|)$/i.test(row.text("fmt")));
  const conversions = fixed && parseFormat(fixed.text("fmt"), fixed);
  if (conversions && conversions.length > 1 && conversions.length !== names.length)
    throw fixed.error(`the format has ${conversions.length} columns, but ${source.path} has ${names.length}`);
  const separator = conversions ? (conversions.length > 1 ? "" : " ") : agreed(rows, "sep") || " ";
  if (!fixed && hasHeader(rows)) file.addText(`${names.join(separator)}\n`);
  records.forEach(({ cells, place }, record) => {
    cells.forEach((cell, column) => {
      const conversion = conversions && (conversions[column] ?? conversions[0]);
      const number = changed[record][column] ?? source.fieldOf(cell);
      if (number && !Number.isFinite(number.value)) throw new InputError("a multiplied number is not finite", place);
      file.addText((column ? separator : "") + (conversion?.before ?? ""));
      if (!conversion) return number ? file.addField({ ...number, width: 0 }) : file.addText(source.plain(cell, place));
      if (isWhole(conversion) && number)
        throw fixed!.error(`column ${column} is written as whole numbers, which have no derivative`);
      if (isWhole(conversion) || !(number || isNumber(cell))) {
        const text = isNumber(cell) ? String(Math.trunc(parseNumber(cell))) : source.plain(cell, place);
        return file.addText(text.padStart(conversion.width));
      }
      const { padding, field } = formatted(number ?? source.number(cell, place), conversion);
      file.addText(padding);
      file.addField(field);
    });
    file.addText("\n");
  });
}

const hasHeader = (rows: InfoRow[]): boolean => rows.at(-1)!.list("index_cols")[0]?.isName ?? false;

/** @param rows All those for one file. */
export function makeList(rows: InfoRow[], files: WrittenFiles): WrittenFile {
  const [first] = rows;
  agreed(rows, "org_file");
  const source = files.read(first.path("org_file"), first.place);
  const skipped = rows.at(-1)!.number("head_rows") || 0;
  const lines = source.text.split("\n");
  const body = lines.map((line, index) => (index < skipped ? "" : line)).join("\n");
  const records = readRecords(body, source.path);
  const names = hasHeader(rows) ? records.shift()?.cells : records[0]?.cells.map((_, column) => String(column));
  const list = { source, names: names ?? [], records };

  const changed: Changed = records.map(() => []);
  for (const row of rows) if (row.text("mlt_file")) multiply(list, changed, row, files);
  bound(list, changed, rows);
  const file = new WrittenFile(first.path("model_file"), first.place);
  for (const line of lines.slice(0, skipped)) file.addText(`${source.plain(line, { file: source.path })}\n`);
  writeRecords(file, list, changed, rows);
  return file;
}
