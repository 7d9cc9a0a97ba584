import { crc32 } from "node:zlib";
import { checkLimit, type Place } from "@adj/base";
// eslint-disable-next-line no-restricted-imports -- the package exports no types from its root
import { Parser } from "binary-parser/dist/binary_parser.js";
import type { FileKind } from "./types.js";

/** As in PNG, these show a transfer that changed line ends or dropped the high bit. */
export const MAGIC = Buffer.from("\x89ADJ\r\n\x1a\n", "latin1");
export const PREAMBLE_BYTES = 16;
export const HEAD_BYTES = 24;
const CHECKED_HEAD_BYTES = 20;

export interface FrameHead {
  tag: "HEAD" | "DATA" | "END.";
  /** The header is 0. */
  number: number;
  textBytes: number;
  arrayBytes: number;
  bodyChecksum: number;
}

const fourLetters = { length: 4, encoding: "latin1" };
const preambleParser = new Parser().seek(MAGIC.length).uint32le("version").string("kind", fourLetters);
const headParser = new Parser()
  .string("tag", fourLetters)
  .uint32le("number")
  .uint32le("textBytes")
  .uint32le("arrayBytes")
  .uint32le("bodyChecksum")
  .uint32le("headChecksum");

export const parsePreamble = (bytes: Uint8Array): { version: number; kind: string } => preambleParser.parse(bytes);
export const parseHead = (bytes: Uint8Array): FrameHead & { headChecksum: number } => headParser.parse(bytes);

export function encodePreamble(kind: FileKind, version: number): Buffer {
  const bytes = Buffer.concat([MAGIC], PREAMBLE_BYTES);
  bytes.writeUInt32LE(version, 8);
  bytes.write(kind.padEnd(4), 12, "latin1");
  return bytes;
}

/** Each head's checksum continues the one before, so frames cannot be dropped, swapped or taken from another file. */
export function headChecksumOf(head: Uint8Array, previous: number): number {
  return crc32(head.subarray(0, CHECKED_HEAD_BYTES), previous);
}

export function encodeHead(head: FrameHead, previous: number): { bytes: Buffer; checksum: number } {
  const bytes = Buffer.alloc(HEAD_BYTES);
  bytes.write(head.tag, "latin1");
  [head.number, head.textBytes, head.arrayBytes, head.bodyChecksum].forEach((value, at) =>
    bytes.writeUInt32LE(value, 4 + 4 * at),
  );
  const checksum = headChecksumOf(bytes, previous);
  bytes.writeUInt32LE(checksum, CHECKED_HEAD_BYTES);
  return { bytes, checksum };
}

/** zlib restarts the checksum when it is handed an empty array, so those are passed over. */
export function checksumOf(parts: Uint8Array[]): number {
  return parts.reduce((checksum, part) => (part.length > 0 ? crc32(part, checksum) : checksum), 0);
}

/** Everything starts at a multiple of 8, so that a reader's arrays are views on the bytes it read. */
export const padded = (length: number): number => Math.ceil(length / 8) * 8;

export function checkFrameSize(textBytes: number, arrayBytes: number, place?: Place): void {
  checkLimit("header bytes", textBytes, place);
  checkLimit("frame bytes", textBytes + arrayBytes, place);
}
