import { checkLimit, type Warn } from "@adj/base";
import { parseNumber } from "@adj/fortran";
import { ScratchStore, type ByteSource } from "../../io/index.js";
import type { ObservationSummary, Sensitivities, SensitivityRow } from "../../sensitivities.js";
import { looksLikeLumpedFile2007, readLumpedFile2007 } from "../like-2007/read-lumped.js";
import { LABEL_WIDTH, labelOf } from "./layout.js";
import { SourceLines } from "./lines.js";
import { valuesOf } from "./values.js";

export interface LumpedReadOptions {
  warn: Warn;
}

const STORED_AT_ONCE = 2 ** 14;

/** `start` is the file's first few hundred bytes, or more. */
export function looksLikeLumpedFile(start: Uint8Array): boolean {
  if (looksLikeLumpedFile2007(start)) return true;
  return /^\s*\d+[ \t\r]*\n\s*\d+[ \t]+\S+[ \t]+[-+.\d]/.test(new TextDecoder().decode(start.subarray(0, 4096)));
}

async function readObservations(lines: SourceLines): Promise<ObservationSummary[]> {
  const first = (await lines.take("NOBS")).trim();
  if (!/^0*[1-9]\d*$/.test(first)) throw lines.error(`expected NOBS, but found ${JSON.stringify(first.slice(0, 80))}`);
  checkLimit("observations", Number(first), lines.place);
  const observations: ObservationSummary[] = [];
  while (observations.length < Number(first)) {
    const item = `the number, name and misfit of observation ${observations.length + 1} of ${first}`;
    const line = (await lines.take(item)).trim();
    const [, number, name, word = ""] = /^0*([1-9]\d{0,8})\s+(\S+)\s+(\S+)$/.exec(line) ?? [];
    const misfit = parseNumber(word);
    if (Number.isNaN(misfit)) throw lines.error(`expected ${item}, but found ${JSON.stringify(line.slice(0, 80))}`);
    observations.push({ number: Number(number), name, misfit });
  }
  return observations;
}

function parseLine(lines: SourceLines, text: string): number[] {
  const values = valuesOf(text);
  if (values) return values;
  if (text.includes("*"))
    throw lines.error("a value did not fit its field, and is lost: write the file again with IADJFM 2");
  throw lines.error(`expected sensitivities, but found ${JSON.stringify(text.trim().slice(0, 80))}`);
}

async function* namedRows(
  lines: SourceLines,
  observations: ObservationSummary[],
  count: number,
): AsyncGenerator<Float64Array> {
  const lumped = new Float64Array(count);
  for (const { name } of observations) {
    const item = `the ${count} sensitivities of ${name}`;
    for (let filled = 0; filled < count;) {
      const line = await lines.take(item);
      const label = line.slice(0, LABEL_WIDTH).trim();
      if (labelOf(label) !== labelOf(filled ? "" : name)) {
        throw lines.error(
          `expected ${filled ? "more of " : ""}${item}, but the line starts with ${JSON.stringify(label)}`,
        );
      }
      const values = parseLine(lines, line.slice(LABEL_WIDTH));
      if (filled + values.length > count) throw lines.error(`expected ${item}, but found ${filled + values.length}`);
      lumped.set(values, filled);
      filled += values.length;
    }
    yield lumped;
  }
  if ((await lines.peek()) !== undefined) throw lines.error("more follows the last observation's sensitivities");
}

/** Without names, only the number of all values tells how many parameters there are, so they are stored first. */
async function unnamedRows(lines: SourceLines, rowCount: number): Promise<[number, AsyncGenerator<Float64Array>]> {
  const store = new ScratchStore();
  const lengths: number[] = [];
  let total = 0;
  /** A short line ends an observation. */
  let [perLine, perRow] = [0, 0];
  try {
    for (let pending: number[] = [], more = true; more;) {
      const values = parseLine(lines, await lines.take("sensitivities"));
      for (const value of values) pending.push(value);
      total += values.length;
      perLine ||= values.length;
      if (values.length < perLine) perRow ||= total;
      more = (await lines.peek()) !== undefined;
      if (more && pending.length < STORED_AT_ONCE) continue;
      store.put(String(lengths.push(pending.length) - 1), Float64Array.from(pending));
      pending = [];
    }
    if (perRow ? total !== perRow * rowCount : total % (perLine * rowCount) !== 0) {
      throw lines.error(`the file's ${total} sensitivities do not make ${rowCount} equal rows`);
    }
    checkLimit("parameters", total / rowCount, lines.place);
  } catch (error) {
    store.close();
    throw error;
  }

  async function* rows(): AsyncGenerator<Float64Array> {
    const lumped = new Float64Array(total / rowCount);
    let filled = 0;
    try {
      for (const [key, length] of lengths.entries()) {
        for (const value of store.get(String(key), new Float64Array(length))) {
          lumped[filled] = value;
          filled = (filled + 1) % lumped.length;
          if (filled === 0) yield lumped;
        }
      }
    } finally {
      store.close();
    }
  }
  return [total / rowCount, rows()];
}

/** Any IADJFM, with or without names. The file does not say whether IADJSCL scaled it. The caller closes `source`. */
export async function readLumpedFile(source: ByteSource, { warn }: LumpedReadOptions): Promise<Sensitivities> {
  if (looksLikeLumpedFile2007(await source.peek(100))) return readLumpedFile2007(source, warn);
  const lines = new SourceLines(source);
  const observations = await readObservations(lines);
  const [first = "", second = ""] = [await lines.peek(), await lines.peek(1)];
  const startsWithValues = valuesOf(first) !== undefined || first.includes("*****");

  let names: string[];
  let values: AsyncGenerator<Float64Array>;
  if (!startsWithValues || second.startsWith(labelOf(observations[0].name))) {
    names = (await lines.take("sensitivities")).trim().split(/\s+/);
    checkLimit("parameters", names.length, lines.place);
    values = namedRows(lines, observations, names.length);
  } else {
    const [count, stored] = await unnamedRows(lines, observations.length);
    [names, values] = [Array.from({ length: count }, (_, index) => `P${index + 1}`), stored];
    warn(`${source.name} names no parameters (IADJPC 0): they are called P1${count > 1 ? ` to P${count}` : ""}`);
  }

  async function* rows(): AsyncGenerator<SensitivityRow> {
    for await (const lumped of values) yield { lumped, distributed: [] };
    if (lines.endsAbruptly) warn(`${source.name} has no line end after its last number, which may have been cut`);
  }
  const observationCount = observations.reduce((most, { number }) => Math.max(most, number), observations.length);
  return {
    header: { observations, observationCount, lumped: names.map((name) => ({ name })), distributed: [] },
    rows: rows(),
  };
}
