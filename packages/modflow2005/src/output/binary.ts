export const TEXT_LENGTH = 16;

export type Item = { integer: number } | { real: number } | string;

/** Values as MODFLOW writes them: little-endian, four bytes a number and sixteen a text, without record markers. */
export function packItems(...items: Item[]): Uint8Array {
  const bytes = Buffer.alloc(items.length * TEXT_LENGTH, " ");
  let at = 0;
  for (const item of items) {
    if (typeof item === "string") {
      bytes.write(item, at, TEXT_LENGTH, "latin1");
      at += TEXT_LENGTH;
    } else at = "integer" in item ? bytes.writeInt32LE(item.integer, at) : bytes.writeFloatLE(item.real, at);
  }
  return bytes.subarray(0, at);
}

export const integers = (...values: number[]): Item[] => values.map((integer) => ({ integer }));
export const reals = (...values: number[]): Item[] => values.map((real) => ({ real }));
