import { InputError, type Place, type Shelf, type Shelved } from "@adj/base";
import { InputFormat, type ListInput, type NumberArray, type TextReader } from "@adj/fortran";
import { type ArrayControl, readArrayControl } from "./array-control.js";
import { readBinaryIntegers, readBinaryReals } from "./binary-arrays.js";
import { Gaps, type PlaneUse } from "./gaps.js";
import type { NameFile } from "./name-file.js";
import type { Note } from "./notes.js";

/** An array with the name and place that a later complaint about its values needs. */
export interface Plane<Values = Float64Array> {
  values: Values;
  item: string;
  place: Place;
}

export interface PlaneShape {
  rows: number;
  columns: number;
}

/** Reads arrays by their control records. Equal constants and files give one shared array: never change one. */
export class ArrayReader {
  readonly gaps = new Gaps();
  private readonly shared = new Map<string, Shelved<NumberArray>>();
  private shelves = false;

  constructor(
    private readonly nameFile: NameFile,
    private readonly note: Note,
    private readonly shelf: Shelf,
  ) {}

  /** The arrays of stresses can be too many to keep in memory for a later use. */
  shelveFromNowOn(): void {
    this.shelves = true;
  }

  /** A plane of the grid may hold NaN where it has no `use`. */
  reals(reader: TextReader, item: string, shape: PlaneShape, use: PlaneUse = {}): Plane {
    const plane = this.read(reader, item, shape, false) as Plane;
    this.gaps.use(plane.values, use);
    return plane;
  }

  integers(reader: TextReader, item: string, shape: PlaneShape): Plane<Int32Array> {
    return this.read(reader, item, shape, true) as Plane<Int32Array>;
  }

  private read(reader: TextReader, item: string, shape: PlaneShape, integer: boolean): Plane<NumberArray> {
    const control = readArrayControl(reader, item, integer, this.nameFile, this.note);
    const { source, factor, format, place } = control;
    const repeatable = source === undefined || (source !== "internal" && "path" in source);
    const key = repeatable
      ? JSON.stringify([integer, isOfGrid(shape), shape.rows, shape.columns, source, `${factor}`, format])
      : "";
    const known = this.shared.get(key)?.take();
    const values = known ?? this.values(reader, control, item, shape, integer);
    if (repeatable && !known) this.shared.set(key, this.shelves ? this.shelf.put(values) : { take: () => values });
    return { values, item, place };
  }

  private values(
    own: TextReader,
    control: ArrayControl,
    item: string,
    shape: PlaneShape,
    integer: boolean,
  ): NumberArray {
    const { nameFile } = this;
    const { source, factor, format, place } = control;
    const count = shape.rows * shape.columns;
    const allocate = (): NumberArray => (integer ? new Int32Array(count) : new Float64Array(count));
    let values: NumberArray;
    if (source === undefined) values = allocate().fill(factor);
    else if (format === "(BINARY)") {
      if (source === "internal") throw new InputError(`${item} cannot be both INTERNAL and (BINARY)`, place);
      const binary =
        "unit" in source ? nameFile.binaryOfUnit(source.unit, place) : nameFile.openBinary(source.path, place);
      values = (integer ? readBinaryIntegers : readBinaryReals)(binary, count, item);
    } else {
      const text =
        source === "internal"
          ? own
          : "unit" in source
            ? nameFile.textOfUnit(source.unit, place)
            : nameFile.openText(source.path, place);
      text.checkRoom(shape.rows, `rows of ${item}`, 1);
      values = allocate();
      if (format === "(FREE)") this.readFree(text, values, shape, item);
      else this.readFormatted(text, InputFormat.parse(format)!, values, shape, item);
      const more = source !== "internal" && "path" in source ? text.peek() : undefined;
      if (more && /^[+-]?\.?\d/.test(more.peek()))
        this.note(more.place, "the array is full before this line; the rest is not read");
    }
    if (values instanceof Float64Array && isOfGrid(shape)) this.gaps.fill(values, item, place);
    // A factor of 0 stands for 1. Constants and binary values have yet to be checked.
    if (source === undefined) {
      if (!Number.isFinite(values[0])) scale(values, 1, item, place);
    } else if ((factor !== 0 && factor !== 1) || format === "(BINARY)") scale(values, factor || 1, item, place);
    return values;
  }

  private readFree(reader: TextReader, values: NumberArray, shape: PlaneShape, item: string): void {
    const { rows, columns } = shape;
    for (let row = 0; row < rows; row++) {
      const rowItem = rows > 1 ? `row ${row + 1} of ${item}` : item;
      const list = reader.list(rowItem);
      list.allowsGaps = isOfGrid(shape);
      list.fill(values, rowItem, row * columns, (row + 1) * columns);
      if (list.hasSurplus) this.noteSurplus(list, columns, item);
    }
  }

  private noteSurplus({ line }: ListInput, columns: number, item: string): void {
    if (/\d,\d/.test(line.text) && /\d\s+[\d+-]/.test(line.text) && !line.text.includes(".")) {
      throw line.error(`${item} seems to have decimal commas, but a comma parts two values: write decimal points`);
    }
    const reason = "each row starts on a new line, so the rest of the line is dropped, as in MODFLOW";
    this.note(line.place, `a row of ${item} has more than ${columns} values; ${reason}`);
  }

  private readFormatted(
    reader: TextReader,
    format: InputFormat,
    values: NumberArray,
    shape: PlaneShape,
    item: string,
  ): void {
    const { rows, columns } = shape;
    format.allowsGaps = isOfGrid(shape);
    for (let row = 0; row < rows; row++) {
      const rowItem = rows > 1 ? `row ${row + 1} of ${item}` : item;
      format.read(reader, values, rowItem, row * columns, (row + 1) * columns);
    }
    if (format.shortLine) {
      this.note(
        format.shortLine.place,
        `a line of ${item} is too short for its format; the missing values are 0, as in MODFLOW`,
      );
    }
    if (format.impliedPoint) {
      const reason = "so its format makes its last digits decimals, as in MODFLOW";
      this.note(format.impliedPoint.place, `a value of ${item} has no decimal point, ${reason}`);
    }
  }
}

const isOfGrid = (shape: PlaneShape): boolean => "layers" in shape;

function scale(values: NumberArray, factor: number, item: string, place: Place): void {
  const largest = values instanceof Int32Array ? 2 ** 31 - 1 : Number.MAX_VALUE;
  for (let index = 0; index < values.length; index++) {
    const value = values[index] * factor;
    if (!(Math.abs(value) <= largest)) throw new InputError(`value ${index + 1} of ${item} is ${value}`, place);
    values[index] = value;
  }
}
