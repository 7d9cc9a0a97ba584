import { bytesOf, sameBits, type TypedArray } from "./collections.js";

/** Holds the arrays that do not stay in memory. */
export interface Backing {
  put(key: string, array: TypedArray): void;
  get<Array extends TypedArray>(key: string, into: Array): Array;
}

/** An array on a shelf. */
export interface Shelved<Array extends TypedArray = TypedArray> {
  /** The same array for as long as it is in use, and an equal one after that. */
  take(): Array;
}

const MEGABYTE = 2 ** 20;
/** Below this, keeping track of an array costs about as much as the array. */
const SMALL_BYTES = 512;
const RECENT = { bytes: 8 * MEGABYTE, leastCount: 12 };

const places = new WeakMap<TypedArray, Shelved>();
const lazyValues = new WeakSet<object>();

/** Where an array was taken from, or has been put. */
export const placeOf = (array: TypedArray): Shelved | undefined => places.get(array);

/** True if every value has the bits of the first. */
export const isConstant = (array: TypedArray): boolean => sameBits(array.subarray(1), array.subarray(0, -1));

/**
 * Lets the arrays of a long run's stresses go, and fetches them when they are wanted. The first to come stay in memory,
 * which for most models is all. Arrays must never change once they are here.
 */
export class Shelf {
  private readonly staying = new WeakSet<TypedArray>();
  private readonly recent = new Map<Shelved, TypedArray>();
  private recentBytes = 0;
  private room: number;
  private count = 0;

  /** Without a backing, everything stays. */
  constructor(private readonly backing?: Backing) {
    this.room = backing ? 8 * MEGABYTE : Infinity;
  }

  /** Makes room for the stresses of one period, which are in memory together in any case. */
  allowFor(cellCount: number): void {
    this.room += 64 * cellCount;
  }

  put<Array extends TypedArray>(array: Array): Shelved<Array> {
    return (this.shelve(array) as Shelved<Array> | undefined) ?? { take: () => array };
  }

  /** Plain data with the same members, whose arrays are fetched on each access. Hot loops want it `resident`. */
  keep<Value extends object>(value: Value): Value {
    if (lazyValues.has(value)) return value;
    const kept = (Array.isArray(value) ? [] : {}) as Record<string, unknown>;
    let isLazy = false;
    for (const [key, member] of Object.entries(value)) {
      const shelved = ArrayBuffer.isView(member) ? this.shelve(member as TypedArray) : undefined;
      if (shelved) Object.defineProperty(kept, key, { enumerable: true, get: shelved.take });
      else kept[key] = isBranch(member) ? this.keep(member) : member;
      isLazy ||= shelved !== undefined || kept[key] !== member;
    }
    if (!isLazy) return value;
    lazyValues.add(kept);
    return kept as Value;
  }

  private shelve(array: TypedArray): Shelved | undefined {
    if (array.byteLength < SMALL_BYTES || this.staying.has(array) || places.has(array)) return places.get(array);
    if (array.byteLength <= this.room) {
      this.room -= array.byteLength;
      this.staying.add(array);
      return undefined;
    }
    const key = `shelf ${this.count++}`;
    const constant = isConstant(array) && !Number.isNaN(array[0]) ? array[0] : undefined;
    if (constant === undefined) this.backing!.put(key, bytesOf(array));
    const shelved = this.placeFor(
      array.constructor as new (length: number) => TypedArray,
      array.length,
      constant ?? key,
    );
    return this.remember(shelved, array) && shelved;
  }

  /** Apart from `shelve`, so that the closure does not hold the array. */
  private placeFor(Type: new (length: number) => TypedArray, length: number, source: number | string): Shelved {
    const fetch = (): TypedArray =>
      typeof source === "number" ? new Type(length).fill(source) : this.backing!.get(source, new Type(length));
    const shelved: Shelved = { take: () => this.recent.get(shelved) ?? this.remember(shelved, fetch()) };
    return shelved;
  }

  private remember(shelved: Shelved, array: TypedArray): TypedArray {
    places.set(array, shelved);
    this.recent.set(shelved, array);
    this.recentBytes += array.byteLength;
    for (const [oldest, { byteLength }] of this.recent) {
      if (this.recentBytes <= RECENT.bytes || this.recent.size <= RECENT.leastCount) break;
      this.recent.delete(oldest);
      this.recentBytes -= byteLength;
    }
    return array;
  }
}

const isBranch = (value: unknown): value is object =>
  Array.isArray(value) ||
  (typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype);

/** What a shelf has kept, with its arrays in memory. Anything else comes back as it is. */
export function resident<Value>(value: Value): Value {
  if (!lazyValues.has(value as object)) return value;
  if (Array.isArray(value)) return value.map(resident) as Value;
  return Object.fromEntries(Object.entries(value as object).map(([key, member]) => [key, resident(member)])) as Value;
}

/** A map whose values wait on a shelf. */
export class ShelvedMap<Key, Value> {
  private readonly kept = new Map<Key, { value: Value }>();

  constructor(private readonly shelf: Shelf) {}

  get(key: Key): Value | undefined {
    return resident(this.kept.get(key))?.value;
  }

  set(key: Key, value: Value): void {
    this.kept.set(key, this.shelf.keep({ value }));
  }
}
