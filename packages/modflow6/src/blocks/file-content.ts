import { InputError } from "@adj/base";
import { plainUtf8 } from "@adj/fortran";
import { isFile, overlaid } from "@adj/simulation";
import { closeSync, openSync, readSync, statSync } from "node:fs";
import type { FileName, InputFiles } from "./input-files.js";

export const CHUNK_BYTES = 2 ** 22;

/** The bytes of a text file, with a newline at each line's end. */
export interface FileContent {
  readonly length: number;
  read(start: number, end: number): Buffer;
}

/** A large file stays on disk, so that its stress periods are never all in memory. */
export function openContent(name: FileName, files: InputFiles): FileContent {
  const length = isFile(name.path) && !overlaid(name.path) ? statSync(name.path).size : 0;
  if (length > CHUNK_BYTES) {
    const start = readRange(name, 0, 2 ** 16);
    if (start.includes("\n") && !start.includes(0)) {
      files.paths.add(name.path);
      return { length, read: (from, to) => readRange(name, from, to) };
    }
  }
  const bytes = plainUtf8(files.bytes(name));
  return { length: bytes.length, read: (from, to) => bytes.subarray(from, to) };
}

function readRange({ path, place }: FileName, start: number, end: number): Buffer {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const bytes = Buffer.allocUnsafe(end - start);
    for (let done = 0; done < bytes.length;) {
      const count = readSync(descriptor, bytes, done, Math.min(bytes.length - done, 2 ** 30), start + done);
      if (count === 0) throw new Error("it changed while it was read");
      done += count;
    }
    return bytes;
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${(error as Error).message}`, place);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
