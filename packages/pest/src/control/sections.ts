import { basename, dirname, join } from "node:path";
import { InputError, type Place } from "@adj/base";
import { decodeText, parseNumber } from "@adj/fortran";
import { openText } from "@adj/formats";
import { isFile, readInput, resolvePath } from "@adj/simulation";
import { readRecords } from "../files/records.js";

interface Statement {
  words: string[];
  place: Place;
}

/** By lower-case title, without the asterisk. */
export type Sections = Map<string, Statement[]>;

export interface Row {
  /** By lower-case column name. */
  fields: Record<string, string>;
  place: Place;
}

export function text({ fields, place }: Row, column: string): string {
  if (!fields[column]) throw new InputError(`${column.toUpperCase()} is missing`, place);
  return fields[column];
}

export function number(row: Row, column: string, fallback?: number): number {
  if (!row.fields[column] && fallback !== undefined) return fallback;
  const value = parseNumber(text(row, column));
  if (Number.isFinite(value)) return value;
  throw new InputError(`expected a number for ${column.toUpperCase()}, but found "${row.fields[column]}"`, row.place);
}

export function readSections(path: string): Sections {
  const reader = openText(path);
  if (reader.line("pcf").keyword() !== "PCF") throw reader.error("not a PEST control file, which starts with pcf");
  const sections: Sections = new Map();
  let statements: Statement[] = [];
  while (!reader.atEnd) {
    const line = reader.line("a line");
    const content = line.text.replace(/(^|\s)#.*/, "").trim();
    const words = (content.match(/"[^"]*"|'[^']*'|\S+/g) ?? []).map((word) => word.replace(/^(["'])(.*)\1$/, "$2"));
    if (content.startsWith("*")) {
      const title = content.slice(1).trim().replace(/\s+/g, " ").toLowerCase();
      sections.set(title, (statements = sections.get(title) ?? []));
    } else if (words[0] === "&") statements.at(-1)?.words.push(...words.slice(1));
    else if (words.length && !content.startsWith("++")) statements.push({ words, place: line.place });
  }
  return sections;
}

/** The other names that PEST++ takes for the columns of a section's tables. */
const ALIASES: Record<string, Record<string, string>> = {
  "parameter data": { name: "parnme", transform: "partrans", value: "parval1", group: "pargp" },
  "observation data": { name: "obsnme", value: "obsval", group: "obgnme" },
};

function externalRows({ words: [name, ...options], place }: Statement, title: string, inputPaths: string[]): Row[] {
  const written = resolvePath(dirname(place.file), name, place);
  const beside = join(dirname(place.file), basename(written));
  const file = isFile(written) || !isFile(beside) ? written : beside;
  inputPaths.push(file);
  const table = decodeText(readInput(file, place)).replace(/^[ \t]*#.*|^[ \t,;]+$/gm, "");
  const settings = options.join(" ");
  const separator = /\bsep\s*[= ]\s*(\S+)/i.exec(settings)?.[1] ?? /[,;\t]/.exec(table)?.[0] ?? ",";
  const missing = /\bmissing_values\s*[= ]\s*(\S+)/i.exec(settings)?.[1].toLowerCase();
  const spaced = separator.toLowerCase() === "w";
  const [header, ...records] = spaced
    ? readRecords(table.replace(/"[^"\n]*"|[ \t]+/g, spaceToComma).replace(/^,|,$/gm, ""), file)
    : readRecords(table, file, { delimiter: separator });
  const given = header?.cells.map((column) => column.toLowerCase()) ?? [];
  const aliases = new Map(Object.entries(ALIASES[title] ?? {}).filter(([, formal]) => !given.includes(formal)));
  const columns = given.map((column) => aliases.get(column) ?? column);
  return records.map(({ cells, place }) => ({
    fields: Object.fromEntries(cells.map((cell, n) => [columns[n], cell.toLowerCase() === missing ? "" : cell])),
    place,
  }));
}

const spaceToComma = (found: string): string => (found.startsWith('"') ? found : ",");

/** A section's own lines and the rows of its external tables, whose paths are added to `inputPaths`. */
export function sectionRows(
  sections: Sections,
  title: string,
  fieldsOf: (words: string[], place: Place) => Row["fields"],
  inputPaths: string[],
): Row[] {
  let rows = (sections.get(title) ?? []).map(({ words, place }): Row => ({ fields: fieldsOf(words, place), place }));
  for (const statement of sections.get(`${title} external`) ?? [])
    rows = rows.concat(externalRows(statement, title, inputPaths));
  return rows;
}

export const isControlFile = (path: string): boolean =>
  isFile(path) && /^(\s*#.*)*\s*pcf\b/i.test(decodeText(readInput(path).subarray(0, 4096)));
