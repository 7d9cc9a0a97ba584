import type { BinaryReader } from "@adj/fortran";

/** KSTP, KPER, PERTIM, TOTIM, 16 characters, NCOL, NROW, ILAY. */
const headerBytes = (realSize: number): number => 36 + 2 * realSize;
const REAL_SIZES = [4, 8] as const;

/** The size of the reals in the array header that stands next, if one does. Nothing in a file declares it. */
function realSizeOfHeader(reader: BinaryReader, count: number): 4 | 8 | undefined {
  const next = reader.peek();
  if (reader.hasMarkers) return REAL_SIZES.find((size) => next.byteLength === headerBytes(size));
  return REAL_SIZES.find((size) => {
    const end = headerBytes(size);
    if (next.byteLength < end) return false;
    const [columns, rows] = [next.getInt32(end - 12, true), next.getInt32(end - 8, true)];
    return columns > 0 && columns * rows === count;
  });
}

export function readBinaryReals(reader: BinaryReader, count: number, item: string): Float64Array {
  const headerSize = realSizeOfHeader(reader, count);
  if (!headerSize) {
    if (reader.peek().byteLength === 0) throw reader.error(`expected ${item}, but found the end of the file`);
    throw reader.error(`expected a header as in a head file, with NCOL times NROW equal to ${count}, before ${item}`);
  }
  reader.record(headerBytes(headerSize), `the header of ${item}`);
  const size = !reader.hasMarkers ? headerSize : reader.peek().byteLength === 8 * count ? 8 : 4;
  return reader.reals(count, size, item);
}

/** MODFLOW passes over one record first. Without markers that is nothing at all, though FloPy writes a header. */
export function readBinaryIntegers(reader: BinaryReader, count: number, item: string): Int32Array {
  const next = reader.peek();
  if (reader.hasMarkers) reader.record(next.byteLength, `the header of ${item}`);
  else {
    const size = realSizeOfHeader(reader, count);
    const label = size && new Uint8Array(next.buffer, next.byteOffset + 8 + 2 * size, 3);
    if (label && label.every((byte) => byte >= 32 && byte < 127)) reader.record(headerBytes(size), item);
  }
  return reader.integers(count, item);
}
