import { closeSync, openSync, readSync, statSync } from "node:fs";
import { InputError, type Place } from "@adj/base";
import type { LargeText } from "@adj/fortran";
import { overlaid } from "./overlay.js";
import { isFile } from "./paths.js";

const LEAST_BYTES = 2 ** 25;

/** A text file that is better read in stretches than whole. UTF-16, which has zero bytes, cannot be cut at line ends. */
export function largeText(path: string, place?: Place): LargeText | undefined {
  const size = isFile(path) && !overlaid(path) ? statSync(path).size : 0;
  if (size < LEAST_BYTES) return undefined;
  const read = (position: number, length: number): Buffer => {
    const bytes = Buffer.allocUnsafe(length);
    try {
      const descriptor = openSync(path, "r");
      try {
        if (readSync(descriptor, bytes, 0, length, position) < length) throw new Error("it changed while it was read");
      } finally {
        closeSync(descriptor);
      }
    } catch (error) {
      throw new InputError(`cannot read ${path}: ${(error as Error).message}`, place);
    }
    return bytes;
  };
  return read(0, 256).includes(0) ? undefined : { size, read };
}
