// Stress tables follow a header in frames of their own, so that no frame grows with the length of a run.
import { isConstant, resident, type Shelf, type Shelved, type TypedArray } from "@adj/base";
import type { StressTable } from "@adj/flow";
import { ARRAY_TYPES, arrayTypeOf, type ArrayType } from "../container/flatten.js";
import { digestOf, hashOf } from "../container/hasher.js";

export interface TablesFrame {
  kind: "tables";
  /** The index of its first table. */
  first: number;
  tables: unknown[];
  seal: string;
}

/** A frame ends with the table that takes it past this. */
const FRAME_BYTES = 2 ** 22;
const TABLE_TEXT_BYTES = 200;
/** Shorter arrays are always written out. */
const LEAST_SHARED = 16;

/** Stands for the long array of this number, counted as they are first written, or for a new one of one value. */
type Standin = { earlier: number } | { type: ArrayType; length: number; constant: number };

export function* tableFrames(tables: readonly StressTable[]): Generator<TablesFrame> {
  const numbers = new Map<string, number>();
  let bytes = 0;
  const encode = (array: TypedArray): TypedArray | { $array: Standin } => {
    if (array.length >= LEAST_SHARED) {
      const [type, { length }] = [arrayTypeOf(array), array];
      const constant = isConstant(array) && !Number.isNaN(array[0]) ? array[0] : undefined;
      const key = constant === undefined ? digestOf(array) : `${type} ${length} ${constant} ${1 / constant}`;
      if (numbers.has(key)) return { $array: { earlier: numbers.get(key)! } };
      numbers.set(key, numbers.size);
      if (constant !== undefined) return { $array: { type, length, constant } };
    }
    bytes += array.byteLength;
    // A view of its own, or the bytes would depend on which short arrays happen to be shared.
    return array.subarray();
  };
  for (let next = 0; next < tables.length; bytes = 0) {
    const frame = { kind: "tables" as const, first: next, tables: [] as unknown[] };
    for (; next < tables.length && bytes < FRAME_BYTES; bytes += TABLE_TEXT_BYTES)
      frame.tables.push(mapArrays(resident(tables[next++]), encode));
    yield { ...frame, seal: hashOf(frame) };
  }
}

/** Takes the frames in order, and puts their arrays on a shelf. */
export class TableReader {
  readonly tables: StressTable[] = [];
  private readonly arrays: Shelved[] = [];

  /** @param checkLength May refuse the length of an array before it is made. */
  constructor(
    private readonly shelf: Shelf,
    private readonly checkLength: (length: number) => void,
  ) {}

  /** False if the frame does not fit those before it. */
  add({ kind, first, tables }: TablesFrame): boolean {
    if (kind !== "tables" || first !== this.tables.length || !Array.isArray(tables)) return false;
    let fits = true;
    const decode = (stored: TypedArray | Standin): TypedArray | undefined => {
      const array = this.arrayOf(stored);
      fits &&= array !== undefined;
      return array;
    };
    for (const table of tables) this.tables.push(this.shelf.keep(mapArrays(table, decode) as StressTable));
    return fits;
  }

  private arrayOf(stored: TypedArray | Standin): TypedArray | undefined {
    if ("earlier" in stored) return this.arrays[stored.earlier]?.take();
    if ("constant" in stored) {
      if (!Object.hasOwn(ARRAY_TYPES, stored.type) || !(stored.length >= LEAST_SHARED)) return undefined;
      this.checkLength(stored.length);
    }
    const array =
      "constant" in stored ? new ARRAY_TYPES[stored.type](stored.length).fill(stored.constant) : stored.slice();
    if (array.length >= LEAST_SHARED) this.arrays.push(this.shelf.put(array));
    return array;
  }
}

function mapArrays(value: unknown, replace: (array: never) => unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) return replace(value as never);
  if ("$array" in value) return replace(Object(value.$array) as never);
  if (Array.isArray(value)) return value.map((item) => mapArrays(item, replace));
  return Object.fromEntries(Object.entries(value).map(([key, member]) => [key, mapArrays(member, replace)]));
}
