import { InputError } from "@adj/base";
import { refuseEmpty } from "../container/container.js";
import { refuseRecoded } from "../container/recoded.js";
import type { ByteSource } from "../io/bytes.js";
import { closeSources } from "../io/source.js";
import type { Sensitivities, SensitivityRow } from "../sensitivities.js";
import { complete, gridOption } from "./complete.js";
import type { Format, ReadOptions } from "./format.js";
import { joinParts } from "./join.js";
import type { Part } from "./parts.js";
import { FORMATS, formatWithExtensionOf } from "./registry.js";
import { ShardMerger } from "./shard-merger.js";

export async function detectFormat(source: ByteSource, formats = FORMATS): Promise<Format> {
  await refuseEmpty(source);
  for (const format of formats) if (await format.detect?.(source)) return format;
  await refuseRecoded(source);
  const readable = formats.filter(({ read, readTogether }) => read ?? readTogether).map(({ name }) => name);
  const named = formatWithExtensionOf(source.name, formats)?.name;
  const other =
    named && !readable.includes(named)
      ? `: ${named} is written for other programs, and not read back`
      : ", or its start is damaged";
  const reason = `it is in none of the formats that adj reads (${readable.join(", ")})${other}`;
  throw new InputError(reason, { file: source.name });
}

/**
 * Reads sensitivities in any format. Several sources are the shards, or the tables, of one result. They are closed on
 * failure, and when the rows stop.
 */
export async function readSensitivities(sources: ByteSource[], options: ReadOptions): Promise<Sensitivities> {
  try {
    const settled = { ...options, grid: gridOption(options) };
    const { header, rows } = await readAll(sources, settled);
    return { header: complete(header, settled), rows: closingAfter(rows, sources) };
  } catch (error) {
    await closeSources(sources);
    throw error;
  }
}

async function readAll(sources: ByteSource[], options: ReadOptions): Promise<Sensitivities> {
  const groups: { format: Format; sources: ByteSource[] }[] = [];
  for (const source of sources) {
    const format = await detectFormat(source, options.formats);
    const group = format.readTogether && groups.find((other) => other.format === format);
    if (group) group.sources.push(source);
    else groups.push({ format, sources: [source] });
  }
  // Files that each made up a grid for themselves would not agree on it.
  const canMakeUpGrid =
    options.needs === "nothing" || groups.filter(({ format }) => format.holdsOnly !== "lumped").length === 1;
  const settled: ReadOptions = canMakeUpGrid ? options : { ...options, needs: "size" };
  const read = async ({ format, sources }: (typeof groups)[0]): Promise<Part> => ({
    ...(await (format.readTogether?.(sources, settled) ?? format.read!(sources[0], settled))),
    file: sources.map(({ name }) => name).join(", "),
  });
  if (groups.length === 1) return read(groups[0]);

  const merger = new ShardMerger();
  const unmarked: Part[] = [];
  let marked: string | undefined;
  for (const group of groups) {
    const part = await read(group);
    if (part.header.job === undefined && !part.header.shard) unmarked.push(part);
    else {
      merger.add(part);
      marked ??= part.file;
    }
    if (marked && unmarked.length > 0) {
      throw new InputError(
        `${unmarked[0].file} does not say which run it is from, so it cannot be merged with ${marked}`,
      );
    }
  }
  return marked ? merger.merge(options) : joinParts(unmarked, options);
}

async function* closingAfter(
  rows: AsyncIterable<SensitivityRow>,
  sources: ByteSource[],
): AsyncGenerator<SensitivityRow> {
  try {
    yield* rows;
  } finally {
    await closeSources(sources);
  }
}
