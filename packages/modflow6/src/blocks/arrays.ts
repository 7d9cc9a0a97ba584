import { InputError, type Place } from "@adj/base";
import { type Line, type NumberArray, quoted, type TextReader } from "@adj/fortran";
import type { Block } from "./block.js";
import { optionalKeyword, readChoice, readKeyword } from "./fields.js";
import type { FileName, InputFiles } from "./input-files.js";

export interface ArrayFormat {
  readonly type: "real" | "integer";
  readonly size: number;
  /** How many parts LAYERED means. By default 1. */
  readonly layers?: number;
  /** For a grid with rows. MODFLOW 6 starts each row of a layer on a new line, and drops the rest of the last. */
  readonly columns?: number;
}

type ArrayOf<Format extends ArrayFormat> = Format["type"] extends "integer" ? Int32Array : Float64Array;

/** The arrays of a block, by name, and where each stands. */
export type Arrays<Formats extends Record<string, ArrayFormat>> = {
  readonly [Name in keyof Formats]?: ArrayOf<Formats[Name]>;
} & {
  error(name: keyof Formats, reason: string): InputError;
  required<Name extends keyof Formats>(name: Name): ArrayOf<Formats[Name]>;
};

/** Reads a block such as GRIDDATA, where each array follows its name. */
export function readArrays<const Formats extends Record<string, ArrayFormat>>(
  block: Block,
  formats: Formats,
): Arrays<Formats> {
  const arrays: Record<string, NumberArray> = {};
  const places = new Map<unknown, Place>();
  const text = arrayText(block);
  for (let line = text.optionalLine(); line; line = text.optionalLine()) {
    const name = readKeyword(line, "array", formats);
    arrays[name] = readNamedArray(text, line, name, formats[name], block.files);
    places.set(name, line.place);
  }
  const error = (name: unknown, reason: string): InputError => new InputError(reason, places.get(name) ?? block.place);
  const required = (name: string): NumberArray => {
    if (name in arrays) return arrays[name];
    throw block.error(`${name} is missing from the ${block.name} block`);
  };
  return { ...arrays, error, required } as Arrays<Formats>;
}

/** The text of a block of named arrays, all of which may be in another file. */
export function arrayText(block: Block): TextReader {
  const text = block.text();
  const first = text.peek();
  return first?.accept("OPEN/CLOSE") ? block.files.text(block.files.name(first)) : text;
}

/** `line` has been read as far as the array's name. */
export function readNamedArray(
  text: TextReader,
  line: Line,
  name: string,
  format: ArrayFormat,
  files: InputFiles,
): NumberArray {
  const word = optionalKeyword(line);
  if (word === "NETCDF") throw line.error(`${name} is in a NetCDF file, which is not supported`);
  const values = format.type === "integer" ? new Int32Array(format.size) : new Float64Array(format.size);
  const parts = word === "LAYERED" ? (format.layers ?? 1) : 1;
  const size = format.size / parts;
  const rowLength = word === "LAYERED" || !format.layers ? format.columns : undefined;
  for (let part = 0; part < parts; part++) {
    const item = parts > 1 ? `${name} of layer ${part + 1}` : name;
    fillArray(text, values.subarray(part * size, (part + 1) * size), item, files, rowLength);
  }
  return values;
}

/** Reads a control line (CONSTANT, INTERNAL or OPEN/CLOSE) and the values that it stands for. */
export function fillArray(
  text: TextReader,
  values: NumberArray,
  item: string,
  files: InputFiles,
  rowLength?: number,
): void {
  const line = text.line(`CONSTANT, INTERNAL or OPEN/CLOSE for ${item}`);
  const number = (name: string): number => (values instanceof Int32Array ? line.integer(name) : line.real(name));
  const source = readChoice(line, item, ["CONSTANT", "INTERNAL", "OPEN/CLOSE"]);
  if (source === "CONSTANT") {
    values.fill(number(item));
    return;
  }
  const file = source === "OPEN/CLOSE" ? files.name(line) : undefined;
  let factor = 1;
  let binary = false;
  for (let word = optionalKeyword(line); word !== undefined; word = optionalKeyword(line)) {
    // A factor of 0 means none.
    if (word === "FACTOR") factor = number("FACTOR") || 1;
    else if (word === "(BINARY)" && file) binary = true;
    else if (word === "IPRN") {
      line.integer("IPRN");
      if (!/^(FACTOR|\(BINARY\))$/.test(line.peek())) break;
    } else throw line.error(`unknown option ${quoted(word)} for ${item}: expected FACTOR, IPRN or (BINARY)`);
  }
  if (file && binary) fillFromBinary(values, item, file, files);
  else fillFromText(values, item, file ? files.text(file) : text, rowLength ?? values.length);
  if (factor === 1) return;
  for (let index = 0; index < values.length; index++) {
    values[index] *= factor;
    if (!Number.isFinite(values[index])) throw line.error(`${item} times its FACTOR is too large`);
  }
}

function fillFromText(values: NumberArray, item: string, text: TextReader, rowLength: number): void {
  for (let start = 0; start < values.length; start += rowLength) {
    text.list(item).fill(values, item, start, start + rowLength);
  }
}

const HEADER_BYTES = 52;

/** One record as in a head file, or several that together fill the array. */
function fillFromBinary(values: NumberArray, item: string, name: FileName, files: InputFiles): void {
  const bytes = files.bytes(name);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const size = values.BYTES_PER_ELEMENT;
  const fail = (reason: string): InputError => new InputError(`${name.path} ${reason}`, name.place);
  const misfit = `does not hold ${values.length} values of ${size} bytes for ${item}, after a header of ${HEADER_BYTES} bytes`;
  const single = bytes.length === HEADER_BYTES + values.byteLength;
  let at = 0;
  for (let index = 0; index < values.length;) {
    if (at + HEADER_BYTES > bytes.length) throw fail(misfit);
    const count = single ? values.length : view.getInt32(at + 40, true) * view.getInt32(at + 44, true);
    at += HEADER_BYTES;
    if (count <= 0 || index + count > values.length || at + count * size > bytes.length) throw fail(misfit);
    for (const end = index + count; index < end; index++, at += size) {
      values[index] = size === 4 ? view.getInt32(at, true) : view.getFloat64(at, true);
      if (!Number.isFinite(values[index])) throw fail(`holds a value for ${item} that is no finite number`);
    }
  }
}
