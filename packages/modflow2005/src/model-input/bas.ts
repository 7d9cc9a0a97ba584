import type { NumberArray, TextReader } from "@adj/fortran";
import { cellCount, type GridShape } from "@adj/simulation";
import { startsWithControlWord } from "./array-control.js";
import type { ArrayReader } from "./arrays.js";
import type { Note } from "./notes.js";
import { readOptions } from "./options.js";

export interface Basic {
  title: string[];
  freeFormat: boolean;
  crossSection: boolean;
  countsFixedToFixed: boolean;
  inactiveHead: number;
  ibound: Int32Array;
  startingHeads: Float64Array;
}

const OPTIONS = ["XSECTION", "CHTOCH", "FREE", "PRINTTIME", "SHOWPROGRESS", "STOPERROR"];

export function readBas(reader: TextReader, shape: GridShape, arrays: ArrayReader, note: Note): Basic {
  const title = reader.comments().slice(0, 2);
  const options = readOptionsLine(reader, note);
  const freeFormat = options.has("FREE");
  const crossSection = options.has("XSECTION");
  if (crossSection && shape.rows !== 1)
    throw reader.error(`XSECTION needs a grid of one row, but NROW is ${shape.rows}`);

  const readGrid = <Values extends NumberArray>(grid: Values, name: string, kind: "integers" | "reals"): Values => {
    if (crossSection) grid.set(arrays[kind](reader, name, { rows: shape.layers, columns: shape.columns }).values);
    else {
      for (let layer = 0; layer < shape.layers; layer++) {
        grid.set(
          arrays[kind](reader, `${name} of layer ${layer + 1}`, shape, { layers: [layer] }).values,
          layer * shape.rows * shape.columns,
        );
      }
    }
    return grid;
  };
  const ibound = readGrid(new Int32Array(cellCount(shape)), "IBOUND", "integers");
  const inactiveHead = readInactiveHead(reader, freeFormat);
  const startingHeads = readGrid(new Float64Array(cellCount(shape)), "STRT", "reals");
  const countsFixedToFixed = options.has("CHTOCH");
  return { title, freeFormat, crossSection, countsFixedToFixed, inactiveHead, ibound, startingHeads };
}

/** The line of options may be blank, or lost where an editor drops blank lines. */
function readOptionsLine(reader: TextReader, note: Note): Set<string> {
  const next = reader.peek();
  if (next && startsWithControlWord(next)) return new Set();
  const hasWords = next !== undefined && /^\s*[A-Za-z]/.test(next.text);
  return readOptions(hasWords ? reader.line("options") : reader.lineOrBlank("options"), OPTIONS, note);
}

/** A stray blank line before HNOFLO must not pass for it, but in fixed format a blank HNOFLO is 0. */
function readInactiveHead(reader: TextReader, free: boolean): number {
  const next = reader.peek();
  const isLoneNumber = next !== undefined && /^\s*[\d.ED+-]+\s*($|\s[^\s\d.+-])/i.test(next.text);
  const fields = reader.fields("HNOFLO", free || isLoneNumber);
  return fields.acceptGap() ? NaN : fields.real("HNOFLO");
}
