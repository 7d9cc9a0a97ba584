/** By their numbers. */
export type TiffTags = Record<number, string | Uint16Array | Uint32Array | Float64Array>;

const START_BYTES = 8;
const ENTRY_BYTES = 12;
/** By the bytes of one item: text, short, long and double. */
const TYPES: Record<number, number> = { 1: 2, 2: 3, 4: 4, 8: 12 };

/** All of a little-endian TIFF file before the pixels of its one image. */
export function tiffHead(tags: TiffTags): Buffer {
  const entries = Object.entries(tags);
  const directory = Buffer.alloc(START_BYTES + 2 + ENTRY_BYTES * entries.length + 4);
  directory.write("II*\0", "latin1");
  directory.writeUInt32LE(START_BYTES, 4);
  directory.writeUInt16LE(entries.length, START_BYTES);
  const pieces: Uint8Array[] = [directory];
  let end = directory.length;
  entries.forEach(([tag, value], n) => {
    const items = typeof value === "string" ? new TextEncoder().encode(`${value}\0`) : value;
    const bytes = new Uint8Array(items.buffer, items.byteOffset, items.byteLength);
    const at = START_BYTES + 2 + ENTRY_BYTES * n;
    directory.writeUInt16LE(Number(tag), at);
    directory.writeUInt16LE(TYPES[items.BYTES_PER_ELEMENT], at + 2);
    directory.writeUInt32LE(items.length, at + 4);
    if (items.byteLength <= 4) return directory.set(bytes, at + 8);
    const padding = items.byteLength % 2;
    directory.writeUInt32LE(end, at + 8);
    pieces.push(bytes, new Uint8Array(padding));
    end += items.byteLength + padding;
  });
  return Buffer.concat(pieces);
}
