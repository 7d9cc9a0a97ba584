import { bytesOf } from "@adj/base";
import { BufferedSink } from "../io/buffered-sink.js";
import type { ByteSink } from "../io/bytes.js";
import { checkFrameSize, checksumOf, encodeHead, encodePreamble, type FrameHead, padded } from "./binary-layout.js";
import { arrayTypeOf, flatten } from "./flatten.js";
import type { ContainerWriter, Document, FileKind } from "./types.js";

const ZEROS = new Uint8Array(8);

export async function writeBinary(
  sink: ByteSink,
  kind: FileKind,
  header: Document,
  version: number,
): Promise<ContainerWriter> {
  const output = new BufferedSink(sink);
  const preamble = encodePreamble(kind, version);
  let previous = checksumOf([preamble]);
  let number = 0;

  async function writeFrame(tag: FrameHead["tag"], body: Uint8Array[]): Promise<void> {
    const textBytes = body[0]?.length ?? 0;
    const arrayBytes = body.reduce((sum, part) => sum + part.length, 0) - textBytes;
    checkFrameSize(textBytes, arrayBytes);
    const head = encodeHead({ tag, number: number++, textBytes, arrayBytes, bodyChecksum: checksumOf(body) }, previous);
    previous = head.checksum;
    await output.write(head.bytes);
    for (const part of body) await output.write(part);
    await output.flush();
  }

  await output.write(preamble);
  await writeFrame("HEAD", bodyOf(header));
  return { frame: async (document) => writeFrame("DATA", bodyOf(document)), end: () => writeFrame("END.", []) };
}

/** The text, then views on the caller's arrays. */
function bodyOf(document: Document): Uint8Array[] {
  const { texts, slots, arrays } = flatten(document);
  const types = arrays.map(arrayTypeOf);
  const table = JSON.stringify(arrays.map(({ length }, at) => [types[at], length]));
  const tree = texts
    .map((text, at) => (at < slots.length ? `${text}{"$${types[slots[at]]}":${slots[at]}}` : text))
    .join("");
  const json = `{"arrays":${table},"document":${tree}}`;
  const text = Buffer.alloc(padded(Buffer.byteLength(json)), " ");
  text.write(json);
  const withPadding = (bytes: Uint8Array): Uint8Array[] => [
    bytes,
    ZEROS.subarray(0, padded(bytes.length) - bytes.length),
  ];
  return [text, ...arrays.map(bytesOf).flatMap(withPadding)];
}
