import { InputError } from "@adj/base";
import type { ByteSink, ByteSource } from "../io/bytes.js";
import { MAGIC } from "./binary-layout.js";
import { readBinary } from "./binary-reader.js";
import { writeBinary } from "./binary-writer.js";
import { writeJson } from "./json-writer.js";
import { refuseRecoded } from "./recoded.js";
import {
  type ContainerReader,
  type ContainerWriter,
  type Document,
  type FileKind,
  FORMAT_VERSION,
  KINDS,
} from "./types.js";

export function writeContainer(
  sink: ByteSink,
  kind: FileKind,
  header: Document,
  { json = false, version = FORMAT_VERSION }: { json?: boolean; version?: number } = {},
): Promise<ContainerWriter> {
  return (json ? writeJson : writeBinary)(sink, kind, header, version);
}

/** Which form of the container a source starts like, if any. Nothing is consumed. */
export async function containerForm(source: ByteSource): Promise<"binary" | "json" | undefined> {
  const start = await source.peek(MAGIC.length);
  if (start.length > 0 && MAGIC.subarray(0, start.length).equals(start)) return "binary";
  return new TextDecoder().decode(await source.peek(256)).trimStart()[0] === "{" ? "json" : undefined;
}

export async function refuseEmpty(source: ByteSource): Promise<void> {
  if ((await source.peek(1)).length === 0) {
    throw new InputError("it is empty; the command that should have written it probably failed", { file: source.name });
  }
}

/** Reads the header of either form. The source is closed on failure, and when the frames stop. */
export async function readContainer(source: ByteSource, expected?: FileKind): Promise<ContainerReader> {
  try {
    await refuseEmpty(source);
    const form = await containerForm(source);
    if (form === "binary") return await readBinary(source, expected);
    if (form === "json") return await (await import("./json-reader.js")).readJson(source, expected);
    await refuseRecoded(source);
    const wanted = expected ? KINDS[expected].holds : "a .fwd, .lam or .sens stream";
    throw new InputError(`it does not hold ${wanted}, or its first bytes are damaged`, { file: source.name });
  } catch (error) {
    await source.close();
    throw error;
  }
}

/** The kind that a source claims to be, from its first bytes. Nothing is consumed or checked. */
export async function claimedKind(source: ByteSource): Promise<FileKind | undefined> {
  const start = Buffer.from(await source.peek(256)).toString("latin1");
  const form = await containerForm(source);
  const kind = form === "binary" ? start.slice(12, 16).trimEnd() : form && /"kind"\s*:\s*"(\w+)"/.exec(start)?.[1];
  return kind && Object.hasOwn(KINDS, kind) ? (kind as FileKind) : undefined;
}

/** The format version that a source claims. Nothing is consumed or checked. */
export async function claimedVersion(source: ByteSource): Promise<number> {
  const start = Buffer.from(await source.peek(256));
  if ((await containerForm(source)) === "binary") return start.length < 12 ? NaN : start.readUInt32LE(8);
  return Number(/"version"\s*:\s*(\d+)/.exec(start.toString("latin1"))?.[1]);
}

/** Reads to the end, so that a cut or damaged stream is found out. Resolves to the number of items. */
export async function drain(items: AsyncIterable<unknown>): Promise<number> {
  let count = 0;
  for (const rest = items[Symbol.asyncIterator](); !(await rest.next()).done;) count++;
  return count;
}
