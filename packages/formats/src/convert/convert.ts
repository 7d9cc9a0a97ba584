import { extname } from "node:path";
import { InputError, suggestion } from "@adj/base";
import { claimedKind, readContainer, writeContainer } from "../container/container.js";
import { type FileKind, KINDS } from "../container/types.js";
import { inStyle } from "../guide/index.js";
import type { ByteSink, ByteSource } from "../io/bytes.js";
import { closeSources } from "../io/source.js";
import type { Sensitivities } from "../sensitivities.js";
import { checkSeal } from "../stages/stage-file.js";
import { cellsAsParameters } from "./cell-columns.js";
import type { ConvertOptions, Format } from "./format.js";
import { readSensitivities } from "./read.js";
import { FORMATS, formatWithExtensionOf } from "./registry.js";

/** The kinds that hold no sensitivities. They go only to their JSON forms and back. */
const STREAM_KINDS: readonly string[] = ["fwd", "lam"];

function formatNamed(to: string, { formats = FORMATS }: ConvertOptions): Format {
  const format = formats.find(({ name }) => name === to);
  if (format) return format;
  const names = [...formats.map(({ name }) => name), ...STREAM_KINDS];
  throw new InputError(`${to} is not a format.${suggestion(to, names)} The formats are: ${names.join(", ")}`);
}

/** The format that a file's extension stands for. */
export function formatOfPath(path: string, formats = FORMATS): string | undefined {
  const ending = extname(path).toLowerCase();
  return formatWithExtensionOf(path, formats)?.name ?? STREAM_KINDS.find((kind) => `.${kind}` === ending);
}

/** Refuses an unknown format, and options that it would pass over. Says whether the output is binary. */
export function checkTarget(to: string, options: ConvertOptions): { binary: boolean } {
  const target: Partial<Format> = STREAM_KINDS.includes(to) ? { binary: true } : formatNamed(to, options);
  const takes = [...(target.takes ?? []), ...((options.like === "2007" && target.takesLike2007) || [])];
  const { formats = FORMATS } = options;
  const known = formats.flatMap((format) => format.takes ?? []);
  const stray = known.find((option) => options[option] !== undefined && !takes.some((taken) => taken === option));
  if (stray) {
    const takers = formats.filter((format) => format.takes?.includes(stray)).map(({ name }) => name);
    throw new InputError(`--${stray} does not apply to ${to}; it is for ${takers.join(", ")}`);
  }
  return { binary: target.binary || !!options.binary };
}

/** Writes what the sources hold, merged, in the format named `to`. The sources are closed afterwards. */
export async function convert(
  sources: ByteSource[],
  sink: ByteSink,
  to: string,
  options: ConvertOptions,
): Promise<void> {
  try {
    checkTarget(to, options);
    const kind = STREAM_KINDS.includes(to) ? (to as FileKind) : to === "json" ? await claimedKind(sources[0]) : "sens";
    if (kind && kind !== "sens") await copyStream(sources, sink, kind, to === "json");
    else await convertSensitivities(sources, sink, formatNamed(to, options), options);
  } finally {
    await closeSources(sources);
  }
}

async function convertSensitivities(
  sources: ByteSource[],
  sink: ByteSink,
  format: Format,
  options: ConvertOptions,
): Promise<void> {
  const data = await readSensitivities(sources, { ...options, needs: format.needs?.(options) ?? "size" });
  await writeSensitivities(sink, data, format.name, options);
}

/** Writes in the format named `to`, with a warning if it has no place for a kind of sensitivities. */
export async function writeSensitivities(
  sink: ByteSink,
  data: Sensitivities,
  to: string,
  options: ConvertOptions,
): Promise<void> {
  const format = formatNamed(to, options);
  const styled = inStyle(data, options);
  const written = options.cells ? cellsAsParameters(styled) : styled;
  await format.write(sink, written, options);
  const other = format.holdsOnly === "lumped" ? "distributed" : "lumped";
  if (format.holdsOnly && written.header[other].length > 0) {
    options.warn(`${format.name} holds only ${format.holdsOnly} sensitivities: the ${other} ones are left out`);
  }
}

async function copyStream(sources: ByteSource[], sink: ByteSink, kind: FileKind, json: boolean): Promise<void> {
  if (sources.length > 1)
    throw new InputError(`only sensitivities are merged; convert ${KINDS[kind].holds} one file at a time`);
  const container = await readContainer(sources[0], kind);
  // The binary form's checksums would vouch for an edited header from here on.
  checkSeal(container, sources[0].name);
  const { header, frames, version } = container;
  const writer = await writeContainer(sink, kind, header, { json, version });
  for await (const frame of frames) {
    checkSeal(container, sources[0].name, frame);
    await writer.frame(frame);
  }
  await writer.end();
}
