import { InputError, type Place } from "@adj/base";
import { CsvError, parse, type Options } from "csv-parse/sync";

export interface CsvRecord {
  cells: string[];
  place: Place;
}

/** The lines of a CSV file that are not empty. */
export function readRecords(text: string, file: string, options: Options = {}): CsvRecord[] {
  const records: CsvRecord[] = [];
  const keep = (cells: string[], { lines }: { lines: number }): null => {
    records.push({ cells, place: { file, line: lines } });
    return null;
  };
  try {
    parse(text, { skip_empty_lines: true, trim: true, ...options, on_record: keep });
    return records;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const isRagged = error.code === "CSV_RECORD_INCONSISTENT_FIELDS_LENGTH";
    const fault = isRagged
      ? `this row does not have the ${records[0].cells.length} columns of the first`
      : error.message;
    throw new InputError(fault, { file, line: Number(error.lines) || undefined });
  }
}
