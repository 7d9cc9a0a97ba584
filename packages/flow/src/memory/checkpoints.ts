import type { TypedArray } from "@adj/base";
import type { Memory } from "./memory.js";

/** Keeps copies of arrays that need not stay in memory. */
export interface ArrayStore {
  put(key: string, array: TypedArray): void;
  /** `into` has the size of what was put. */
  get<Array extends TypedArray>(key: string, into: Array): Array;
  delete(key: string): void;
}

/** A store can use the room of a deleted array again only for one of the same size, so sizes are powers of two. */
const LONGEST_PIECE = 2 ** 17;

/** The memories of all features at the start of some steps. */
export class Checkpoints {
  /** For each step, the size of each feature's memory. */
  private readonly sizes = new Map<number, Map<number, number>>();

  constructor(private readonly store: ArrayStore = storeInMemory()) {}

  has(step: number): boolean {
    return this.sizes.has(step);
  }

  put(step: number, memories: ReadonlyMap<number, Memory>): void {
    this.sizes.set(step, new Map([...memories].map(([feature, { size }]) => [feature, size])));
    for (const [feature, { bounds, values, size }] of memories) {
      this.store.put(keyOf(step, feature), bounds);
      for (const [start, end] of piecesOf(size))
        this.store.put(keyOf(step, feature, start), values.subarray(start, end));
    }
  }

  get(step: number, memories: ReadonlyMap<number, Memory>): void {
    for (const [feature, size] of this.sizes.get(step)!) {
      const memory = memories.get(feature)!;
      memory.reserve((memory.size = size));
      this.store.get(keyOf(step, feature), memory.bounds);
      for (const [start, end] of piecesOf(size))
        this.store.get(keyOf(step, feature, start), memory.values.subarray(start, end));
    }
  }

  delete(step: number): void {
    for (const [feature, size] of this.sizes.get(step) ?? []) {
      this.store.delete(keyOf(step, feature));
      for (const [start] of piecesOf(size)) this.store.delete(keyOf(step, feature, start));
    }
    this.sizes.delete(step);
  }
}

const keyOf = (step: number, feature: number, start?: number): string => `memory ${step} ${feature} ${start ?? ""}`;

function* piecesOf(size: number): Generator<[start: number, end: number]> {
  const length = Math.min(LONGEST_PIECE, 2 ** Math.ceil(Math.log2(size)));
  for (let start = 0; start < size; start += length) yield [start, start + length];
}

function storeInMemory(): ArrayStore {
  const arrays = new Map<string, TypedArray>();
  return {
    put: (key, array) => void arrays.set(key, array.slice()),
    get(key, into) {
      into.set(arrays.get(key)!);
      return into;
    },
    delete: (key) => void arrays.delete(key),
  };
}
