import type { Place } from "@adj/base";
import { InputFormat, type Line, type TextReader } from "@adj/fortran";
import type { NameFile } from "./name-file.js";
import type { Note } from "./notes.js";

/** What an array's control record says. */
export interface ArrayControl {
  place: Place;
  /** The constant, or the factor on the values that are read. */
  factor: number;
  /** Absent for a constant. */
  source?: { unit: number } | { path: string } | "internal";
  /** In upper case: `(FREE)`, `(BINARY)` or a Fortran format. */
  format: string;
}

export const startsWithControlWord = (line: Line): boolean =>
  ["CONSTANT", "INTERNAL", "EXTERNAL", "OPEN/CLOSE"].includes(line.peek());

/** GMS keeps arrays and lists in an HDF5 file, which only its own build of MODFLOW reads. */
export function refuseHdf5(line: Line): void {
  if (!/^(GMS_)?HDF5/.test(line.peek())) return;
  throw line.error("these values are in an HDF5 file of GMS, which is not read: export native text files from GMS");
}

export function readArrayControl(
  reader: TextReader,
  item: string,
  integer: boolean,
  nameFile: NameFile,
  note: Note,
): ArrayControl {
  const wanted = `the control record of ${item}`;
  const next = reader.peek();
  // MODFLOW takes a blank line for a fixed control record of zeros, which no file with control words relies on.
  const line = next && !startsWithControlWord(next) ? reader.lineOrBlank(wanted) : reader.line(wanted);
  const { place } = line;
  refuseHdf5(line);
  if (line.atEnd)
    note(place, "a blank line stands for an array of zeros, as in MODFLOW; remove it if it is a stray one");
  const factorItem = `the constant or factor of ${item}`;
  const factor = (fallback?: number): number =>
    integer ? line.integer(factorItem, fallback) : line.real(factorItem, fallback);

  if (line.accept("CONSTANT")) return { place, factor: !integer && line.acceptGap() ? NaN : factor(), format: "" };
  let source: ArrayControl["source"];
  if (line.accept("INTERNAL")) source = "internal";
  else if (line.accept("EXTERNAL")) source = { unit: line.integer(`the unit of ${item}`) };
  else if (line.accept("OPEN/CLOSE")) source = { path: nameFile.takePath(line) };
  else return fixedControl(line, item, integer);
  return { place, source, factor: factor(1), format: checkedFormat(line, line.rest() || "(FREE)", item) };
}

function fixedControl(line: Line, item: string, integer: boolean): ArrayControl {
  if (!/^[\s\d+-]*$/.test(line.text.slice(0, 10).split(",")[0]) || /\d\s+[\d+-]/.test(line.text.slice(0, 10))) {
    throw line.error(
      `expected the control record of ${item} (CONSTANT, INTERNAL, EXTERNAL, OPEN/CLOSE, or a unit number in ` +
        `columns 1 to 10), but found ${line.excerpt}`,
    );
  }
  const { place } = line;
  const fields = line.fixed();
  const unit = fields.integer(`LOCAT in the control record of ${item}`);
  const factorItem = `the constant or factor of ${item}`;
  const factor = integer ? fields.integer(factorItem) : fields.real(factorItem);
  if (unit === 0) return { place, factor, format: "" };
  const format = unit < 0 ? "(BINARY)" : checkedFormat(line, line.rest(), item);
  return { place, factor, source: { unit: Math.abs(unit) }, format };
}

/** `text` is the rest of the control record, from the format on. */
function checkedFormat(line: Line, text: string, item: string): string {
  const format = text.toUpperCase().replace(/^[\s,'"]+/, "");
  const word = /^\(?\s*(FREE|BINARY)\b/.exec(format);
  if (word) return `(${word[1]})`;
  if (InputFormat.parse(format)) return format;
  throw line.error(`expected (FREE), (BINARY) or a Fortran format for the values of ${item} in ${line.excerpt}`);
}
