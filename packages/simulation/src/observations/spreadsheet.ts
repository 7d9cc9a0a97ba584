import { describePlace, InputError, type Place, suggestion, type Warn } from "@adj/base";
import { decodeText } from "@adj/fortran";
import { isUtf8 } from "node:buffer";
import { readInput } from "../paths.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** How far down a title may push the header. */
const MOST_TITLE_LINES = 100;

export interface Columns<Name extends string> {
  required: Name[];
  /** One of these sets is required too. */
  places: Name[][];
  optional: Name[];
  aliases: Map<string, Name>;
}

export interface SheetRow<Name extends string> {
  /** Trimmed. A column that the file lacks is absent. */
  cells: Partial<Record<Name, string>>;
  at: Place;
}

/** Rows are parsed anew on each visit, and not kept: a table may have millions. */
export interface Sheet<Name extends string> {
  delimiter: string;
  visit(visitor: (row: SheetRow<Name>) => void): void;
  /** Quickly and roughly, the number of rows or, with `by`, of those that differ in a column. */
  count(by?: Name): number;
  has(column: Name): boolean;
}

/** Reads a CSV file as spreadsheets save it: in any encoding and delimiter, with a title and empty rows. */
export async function readSheet<Name extends string>(
  file: string,
  columns: Columns<Name>,
  warn: Warn,
): Promise<Sheet<Name>> {
  const { parse, CsvError } = await import("csv-parse/sync");
  const bytes = readInput(file);
  const text = decodeText(bytes);
  const lines = text.split("\n", MOST_TITLE_LINES);
  if (lines[0].startsWith("PK\x03\x04")) throw new InputError("this is a workbook: save the sheet as CSV", { file });
  const plainName = (heading: string): string => heading.replace(/^[\s#"']+|[\s"']+$/g, "").toLowerCase();
  const nameOf = (heading: string): string => columns.aliases.get(plainName(heading)) ?? plainName(heading);
  const { index, delimiter } = findHeader(
    lines,
    columns.places.map((place) => columns.required.toSpliced(1, 0, ...place)),
    nameOf,
    file,
  );

  // Zero bytes mean UTF-16.
  if (!isUtf8(bytes) && !bytes.includes(0)) {
    warn(`${file} is not UTF-8, and is read as Windows-1252. If names look wrong, save it as "CSV UTF-8"`);
  }

  const table = Buffer.from(text.slice(lines.slice(0, index).reduce((sum, { length }) => sum + length + 1, 0)));
  const scan = (visitor: (record: { fields: string[]; at: Place }) => void, to = -1): void => {
    let lastLine = index;
    try {
      parse(table, {
        delimiter,
        record_delimiter: "\n",
        relax_column_count: true,
        relax_quotes: true,
        trim: delimiter !== "\t",
        to,
        on_record: (fields: string[], { lines: line }) => {
          visitor({ fields: fields.map(plainCell), at: { file, line: (lastLine = index + line) } });
          return to < 0 ? null : fields;
        },
      });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      throw new InputError("a quotation mark is not closed, or text follows it", { file, line: lastLine + 1 });
    }
  };

  let header!: { fields: string[]; at: Place };
  scan((record) => (header ??= record), 1);
  // A date beside a time is only a remark.
  const plainNames = header.fields.map(plainName);
  const names = plainNames.map((name) =>
    name.startsWith("date") && plainNames.includes(nameOf(name)) ? name : nameOf(name),
  );
  const known = [...new Set([...columns.required, ...columns.places.flat(), ...columns.optional])];
  names.forEach((name, position) => {
    if (known.includes(name as Name)) {
      if (names.indexOf(name) < position) throw new InputError(`there are two columns for ${name}`, header.at);
    } else if (name) {
      const hint = suggestion(
        name,
        known.filter((other) => !names.includes(other)),
      );
      warn(`${describePlace(header.at)}: the column "${header.fields[position]}" is not used.${hint}`);
    }
  });

  const present = known.filter((name) => names.includes(name));
  // Passes over empty rows, remarks and repeated headers. A row such as "#7,1,4,3,10" is a well, not a remark.
  const isData = ({ fields }: { fields: string[] }): boolean =>
    fields.some(Boolean) &&
    !(fields[0].startsWith("#") && !fields.slice(1).some((field) => /^\d+$/.test(field))) &&
    !columns.required.every((name) => nameOf(fields[names.indexOf(name)] ?? "") === name);
  const rowOf = ({ fields, at }: typeof header): SheetRow<Name> => {
    if (fields.length > names.length && fields.slice(names.findLastIndex(Boolean) + 1).some(Boolean)) {
      const hint = delimiter === "," ? ". A comma inside a name or a number needs quotation marks" : "";
      throw new InputError(`the row has ${fields.length} values, but the header has ${names.length}${hint}`, at);
    }
    const cells: SheetRow<Name>["cells"] = {};
    for (const name of present) cells[name] = fields[names.indexOf(name)] ?? "";
    return { cells, at };
  };
  return {
    delimiter,
    has: (column) => present.includes(column),
    visit: (visitor) => scan((record) => isData(record) && visitor(rowOf(record))),
    count: (by) => countLines(table, delimiter, by && names.indexOf(by)),
  };
}

/** Those after the first that hold a digit and are no remark. Quotation marks are not heeded. */
function countLines(table: Buffer, delimiter: string, distinctField?: number): number {
  const distinct = new Set<string>();
  let count = 0;
  for (let start = table.indexOf("\n") + 1, end; start > 0; start = end + 1) {
    end = table.indexOf("\n", start);
    const line = table.toString("latin1", start, end < 0 ? table.length : end);
    if (!/^(?!#).*\d/.test(line)) continue;
    count++;
    if (distinctField !== undefined) distinct.add(line.split(delimiter)[distinctField]?.toUpperCase());
  }
  return distinctField === undefined ? count : distinct.size;
}

/** Spreadsheets write ="007" and '007 to keep text from becoming a number. */
function plainCell(field: string): string {
  return field
    .replace(/[\u200B\u200E\u200F\u2060]/g, "")
    .trim()
    .replace(/^="(.*)"$|^'([^']*)$/, "$1$2");
}

function findHeader(
  lines: string[],
  choices: string[][],
  nameOf: (heading: string) => string,
  file: string,
): { index: number; delimiter: string } {
  const [required] = choices;
  let best = { index: 0, missing: required };
  for (const [index, line] of lines.entries()) {
    for (const delimiter of DELIMITERS) {
      const names = line.split(delimiter).map(nameOf);
      const missing = required.filter((name) => !names.includes(name));
      if (choices.some((choice) => choice.every((name) => names.includes(name)))) return { index, delimiter };
      if (missing.length < best.missing.length) best = { index, missing };
    }
  }
  const lacks = best.missing === required ? "found none" : `this line lacks ${best.missing.join(", ")}`;
  throw new InputError(`expected a header with the columns ${required.join(", ")}, but ${lacks}`, {
    file,
    line: best.index + 1,
  });
}
