import type { TypedArray } from "@adj/base";
import type { Document } from "./types.js";

export const ARRAY_TYPES = { float64: Float64Array, float32: Float32Array, int32: Int32Array, uint8: Uint8Array };
export type ArrayType = keyof typeof ARRAY_TYPES;
export const ARRAY_TYPE_NAMES = Object.keys(ARRAY_TYPES) as ArrayType[];

/** A document as JSON text, broken wherever a typed array stands. */
export interface FlatDocument {
  /** One more than there are slots. */
  texts: string[];
  /** Which of `arrays` follows each text. */
  slots: number[];
  arrays: TypedArray[];
}

export function arrayTypeOf(array: ArrayBufferView): ArrayType {
  const type = ARRAY_TYPE_NAMES.find((name) => array instanceof ARRAY_TYPES[name]);
  if (!type) throw new TypeError(`a document cannot hold a ${array.constructor.name}`);
  return type;
}

/** The shortest text that reads back as the same finite number, with the sign of zero. */
export const exactText = (value: number): string => (value === 0 && 1 / value < 0 ? "-0.0" : String(value));

const PIECES = 64;

/** A string that was built by appending is a tree of its pieces, which takes many times the memory of its letters. */
const flattened = (text: string): string => Buffer.from(text).toString();

export interface FlattenOptions {
  sortKeys?: boolean;
  /** Puts this text in each array's place, instead of a break. */
  describe?: (array: TypedArray) => string;
}

export function flatten(document: Document, { sortKeys = false, describe }: FlattenOptions = {}): FlatDocument {
  const flat: FlatDocument = { texts: [], slots: [], arrays: [] };
  const known = new Map<TypedArray, number>();
  let [joined, text] = ["", ""];

  function addArray(array: TypedArray): void {
    if (describe) return void (text += describe(array));
    if (!known.has(array)) known.set(array, flat.arrays.push(array) - 1);
    flat.slots.push(known.get(array)!);
    flat.texts.push(joined + text);
    joined = text = "";
  }

  function addList(list: unknown[]): void {
    text += "[";
    for (let at = 0; at < list.length; at++) {
      if (at > 0) text += ",";
      add(list[at]);
      if (at % PIECES === PIECES - 1) [joined, text] = [joined + flattened(text), ""];
    }
    text += "]";
  }

  function addMembers(members: Record<string, unknown>): void {
    const keys = Object.keys(members).filter((key) => members[key] !== undefined);
    if (sortKeys) keys.sort();
    text += "{";
    keys.forEach((key, at) => {
      // One leading $ marks the container's own keys, so a document's get a second.
      text += `${at > 0 ? "," : ""}${JSON.stringify(key.startsWith("$") ? `$${key}` : key)}:`;
      add(members[key]);
    });
    text += "}";
  }

  function add(value: unknown): void {
    if (Number.isFinite(value)) text += exactText(value as number);
    else if (typeof value === "number" || value === undefined) text += `{"$value":"${value}"}`;
    else if (typeof value === "string" || typeof value === "boolean" || value === null) text += JSON.stringify(value);
    else if (Array.isArray(value)) addList(value);
    else if (ArrayBuffer.isView(value)) addArray(value as TypedArray);
    else if (Object.prototype.toString.call(value) === "[object Object]") addMembers(value as Record<string, unknown>);
    else throw new TypeError(`a document cannot hold ${String(value)}`);
  }

  add(document);
  flat.texts.push(joined + text);
  return flat;
}
