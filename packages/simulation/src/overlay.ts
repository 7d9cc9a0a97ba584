// Files that exist in memory alone, such as filled templates. Readers see them in place of those on disk.
import { sameBits } from "@adj/base";
import { basename, dirname, resolve } from "node:path";

/** By absolute path. */
export type Overlay = ReadonlyMap<string, () => Buffer>;

let current: Overlay | undefined;

/** Does some reading, which must be synchronous, with these files in place. */
export function withOverlay<Result>(overlay: Overlay, read: () => Result): Result {
  const outer = current;
  current = overlay;
  try {
    return read();
  } finally {
    current = outer;
  }
}

export const overlaid = (path: string): (() => Buffer) | undefined => current?.get(resolve(path));

export function overlaidNamesIn(folder: string): string[] {
  const absolute = resolve(folder);
  return [...(current?.keys() ?? [])].filter((path) => dirname(path) === absolute).map((path) => basename(path));
}

/**
 * True if a step may share the table of the step before, where their values are equal. Under an overlay it may not:
 * equal values can come from different parameters, and the tables must be the same ones whatever the values are.
 */
export const sharesTables = (): boolean => current === undefined;

export const mayShareTable = (earlier: Float64Array, values: Float64Array): boolean =>
  sharesTables() && sameBits(earlier, values);
