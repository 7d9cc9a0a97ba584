import { randomUUID } from "node:crypto";
import { closeSync, openSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { append, bytesOf, ComputationError, type TypedArray } from "@adj/base";
import { readSome, writeAll } from "./descriptors.js";
import { writeFailure } from "./system-errors.js";

const FOLDER_VARIABLE = process.platform === "win32" ? "TEMP" : "TMPDIR";

interface Extent {
  position: number;
  length: number;
}

/** Keeps copies of arrays: in memory up to a budget, and the rest in a temporary file that has no name. */
export class ScratchStore {
  private readonly entries = new Map<string, Uint8Array | Extent>();
  /** Positions of deleted extents, by length. Arrays come in few sizes, so exact fits are enough. */
  private readonly vacant = new Map<number, number[]>();
  private memoryUsed = 0;
  private fileLength = 0;
  private descriptor?: number;

  constructor(private readonly memoryBytes: number = 2 ** 25) {}

  put(key: string, array: TypedArray): void {
    this.delete(key);
    const bytes = bytesOf(array);
    if (this.memoryUsed + bytes.length > this.memoryBytes) {
      this.entries.set(key, this.spill(bytes));
    } else {
      this.entries.set(key, bytes.slice());
      this.memoryUsed += bytes.length;
    }
  }

  has(key: string): boolean {
    return this.entries.has(key);
  }

  /** Copies into `into`, which has the size of what was put. */
  get<T extends TypedArray>(key: string, into: T): T {
    const entry = this.entries.get(key);
    const bytes = bytesOf(into);
    if (entry?.length !== bytes.length) throw new Error(`no scratch entry ${key} of ${bytes.length} bytes`);
    if (entry instanceof Uint8Array) bytes.set(entry);
    else this.readBack(entry, bytes);
    return into;
  }

  delete(key: string): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    this.entries.delete(key);
    if (entry instanceof Uint8Array) this.memoryUsed -= entry.length;
    else append(this.vacant, entry.length, entry.position);
  }

  close(): void {
    this.entries.clear();
    this.vacant.clear();
    this.memoryUsed = this.fileLength = 0;
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private spill(bytes: Uint8Array): Extent {
    const { length } = bytes;
    const position = this.vacant.get(length)?.pop() ?? this.fileLength;
    this.fileLength = Math.max(this.fileLength, position + length);
    try {
      writeAll((this.descriptor ??= openNameless()), bytes, position);
    } catch (error) {
      throw writeFailure(`a scratch file in ${tmpdir()} (${FOLDER_VARIABLE} chooses the folder)`, error);
    }
    return { position, length };
  }

  private readBack({ position, length }: Extent, into: Uint8Array): void {
    for (let done = 0; done < length;) {
      const count = readSome(this.descriptor!, into.subarray(done), position + done);
      if (count === 0) throw new ComputationError(`a scratch file in ${tmpdir()} has lost its end`);
      done += count;
    }
  }
}

/** It has no folder of its own, since Windows keeps a removed file's name until it is closed. */
function openNameless(): number {
  const path = join(tmpdir(), `adj-${randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}
