import { checkLimit, InputError, type Place } from "@adj/base";
import { BinaryReader, type TextReader } from "@adj/fortran";
import { cellAt, type GridShape } from "@adj/simulation";
import { refuseHdf5 } from "../array-control.js";
import type { Context } from "../context.js";
import type { Note } from "../notes.js";

export interface Column {
  /** MODFLOW's name, for messages. */
  name: string;
  integer?: boolean;
  /** SFAC and a parameter's value multiply it. */
  scaled?: boolean;
  /** It is 0 where the line ends before it. */
  optional?: boolean;
}

export interface ListLayout {
  /** Those after layer, row and column. */
  columns: Column[];
  /** Names of the columns after those, which are always in free format. */
  auxiliary: string[];
  /** An auxiliary column named AUXSFAC is one like any other. */
  ignoresAuxiliaryFactor?: boolean;
  free: boolean;
}

/** A list of entries, each in a cell, held column by column. */
export interface CellList {
  cells: Int32Array;
  columns: Float64Array[];
  auxiliary: Float64Array[];
  /** An error at an entry's line. */
  error: (entry: number, reason: string) => InputError;
}

const ADDRESS: Column[] = ["the layer", "the row", "the column"].map((name) => ({ name, integer: true }));

/** `what` names the list in a message, as "the WEL list of stress period 2". */
export function readList(own: TextReader, count: number, layout: ListLayout, what: string, context: Context): CellList {
  checkLimit("list entries", count, own.place);
  const columns = [...ADDRESS, ...layout.columns];
  const source = openList(own, context);
  const { values, placeOf, factor } =
    source instanceof BinaryReader
      ? readBinaryRows(source, count, columns.length + layout.auxiliary.length, what)
      : readTextRows(source, count, columns, layout, what, context.note);
  const error = (entry: number, reason: string): InputError =>
    new InputError(`entry ${entry + 1} of ${what}: ${reason}`, placeOf(entry));

  const auxiliary = values.slice(columns.length);
  const list = { columns: values.slice(ADDRESS.length, columns.length), auxiliary, error };
  const cells = new Int32Array(count);
  const [layers, rows, gridColumns] = values;
  for (let entry = 0; entry < count; entry++) {
    cells[entry] = checkedCell(context.dis.shape, layers[entry], rows[entry], gridColumns[entry], list, entry);
  }
  const factors = layout.ignoresAuxiliaryFactor ? undefined : auxiliary[layout.auxiliary.indexOf("AUXSFAC")];
  columns.forEach(({ name, scaled }, index) => {
    const column = values[index];
    for (let entry = 0; entry < count; entry++) {
      if (scaled) column[entry] *= factors ? factor * factors[entry] : factor;
      if (Number.isFinite(column[entry])) continue;
      if (context.arrays.gaps.takesPart(cells[entry])) throw error(entry, `${name} is no finite number`);
      column[entry] = 0;
    }
  });
  return { cells, ...list };
}

export function checkedCell(
  shape: GridShape,
  layer: number,
  row: number,
  column: number,
  list: Pick<CellList, "error">,
  entry: number,
): number {
  if (isIndex(layer, shape.layers) && isIndex(row, shape.rows) && isIndex(column, shape.columns)) {
    return cellAt(shape, { layer, row, column });
  }
  const size = `NLAY ${shape.layers}, NROW ${shape.rows}, NCOL ${shape.columns}`;
  throw list.error(entry, `layer ${layer}, row ${row}, column ${column} is outside the grid (${size})`);
}

const isIndex = (value: number, count: number): boolean => value >= 1 && value <= count && Number.isInteger(value);

function openList(own: TextReader, { nameFile }: Context): TextReader | BinaryReader {
  const next = own.peek();
  if (next) refuseHdf5(next);
  const keyword = next?.peek();
  if (keyword !== "EXTERNAL" && keyword !== "OPEN/CLOSE") return own;
  const line = own.line(keyword);
  line.keyword();
  if (keyword === "OPEN/CLOSE") {
    const path = nameFile.takePath(line);
    return line.accept("(BINARY)") ? nameFile.openBinary(path, line.place) : nameFile.openText(path, line.place);
  }
  const unit = line.integer("the unit of an EXTERNAL list");
  const binary = nameFile.entryOfUnit(unit)?.type === "DATA(BINARY)";
  return binary ? nameFile.binaryOfUnit(unit, line.place) : nameFile.textOfUnit(unit, line.place);
}

interface Rows {
  values: Float64Array[];
  placeOf: (entry: number) => Place;
  /** SFAC. */
  factor: number;
}

function readTextRows(
  reader: TextReader,
  count: number,
  columns: Column[],
  layout: ListLayout,
  what: string,
  note: Note,
): Rows {
  let factor = 1;
  if (reader.peek()?.peek() === "SFAC") {
    const line = reader.line("SFAC");
    line.keyword();
    factor = line.real("SFAC");
  }
  reader.checkRoom(count, `entries in ${what}`, 6);
  const items = [...columns.map(({ name }) => name), ...layout.auxiliary].map((name) => `${name} in ${what}`);
  const values = items.map(() => new Float64Array(count));
  const lines = new Int32Array(count);
  const entryItem = `${count} entries in ${what}`;
  for (let entry = 0; entry < count; entry++) {
    const line = reader.line(entryItem);
    const fields = layout.free ? line : line.fixed();
    lines[entry] = line.number;
    let index = 0;
    for (; index < columns.length; index++) {
      const { name, integer, optional } = columns[index];
      const fallback = optional ? 0 : undefined;
      if (integer) values[index][entry] = fields.integer(items[index], fallback);
      else if (layout.free && !optional && line.atEnd)
        note(line.place, `the line ends before ${name}, which is taken as 0, as in MODFLOW`);
      else values[index][entry] = fields.acceptGap() ? NaN : fields.real(items[index], fallback);
    }
    for (; index < items.length; index++) values[index][entry] = line.acceptGap() ? NaN : line.real(items[index], 0);
  }
  return { values, factor, placeOf: (entry) => ({ file: reader.file, line: lines[entry] }) };
}

/** One record of reals, cell indices included. */
function readBinaryRows(reader: BinaryReader, count: number, width: number, what: string): Rows {
  const next = reader.peek();
  // The first value is a layer number, whose first four bytes are zero in double precision only.
  const size = next.byteLength >= 4 && next.getInt32(0, true) === 0 ? 8 : 4;
  const rows = reader.reals(count * width, size, what);
  const values = Array.from({ length: width }, (_, index) => {
    const column = new Float64Array(count);
    for (let entry = 0; entry < count; entry++) column[entry] = rows[entry * width + index];
    return column;
  });
  return { values, factor: 1, placeOf: () => ({ file: reader.file }) };
}
