import { checkLimit, listNames, type Warn } from "@adj/base";
import { parseNumber } from "@adj/fortran";
import type { ByteSource } from "../../io/bytes.js";
import type { ObservationSummary, Sensitivities, SensitivityRow } from "../../sensitivities.js";
import { SourceLines } from "../lumped/lines.js";
import { FIRST_REPEATED, HEADING, LABEL_COLUMNS, LAST_FORMAT, rowFormat } from "./lumped-layout.js";
import { readMisfit } from "./misfits.js";

/** I3,2X,A12,3X,G15.8. A number above 999 is asterisks. */
const OBSERVATION_LINE = /^( {2}\d| \d\d|\d{3}|\*{3}) {2}(\S.*?) {3,}(-?\d*\.\d*(?:E?[-+]\d+)?)\s*$/;
/** Of the formats that repeat a row, this has the most digits. */
const MOST_PRECISE = 19;

export function looksLikeLumpedFile2007(start: Uint8Array): boolean {
  return OBSERVATION_LINE.test(new TextDecoder().decode(start.subarray(0, 100)).split("\n")[0]);
}

const wordsOf = (text: string): string[] => text.trim().split(/\s+/);
const isHeading = (line = ""): boolean => line.startsWith(`${HEADING}   `);

async function readObservations(lines: SourceLines): Promise<ObservationSummary[]> {
  const observations: ObservationSummary[] = [];
  for (let match; (match = OBSERVATION_LINE.exec((await lines.peek()) ?? ""));) {
    await lines.take("an observation");
    const number = Number(match[1]) || Math.max(999, observations.at(-1)?.number ?? 0) + 1;
    observations.push({ number, name: match[2], ...readMisfit(parseNumber(match[3])) });
    checkLimit("observations", observations.length, lines.place);
  }
  return observations;
}

/** Whether a line's first value is as this IADJFM would write it. */
function startsAs(code: number, line: string, withNames: boolean): boolean {
  const { field, labelWidth } = rowFormat(code);
  const start = (withNames ? labelWidth : 0) + 1;
  const first = line.slice(start, start + field.width).trimEnd();
  const written = first.includes("*") ? "*".repeat(field.width) : field.format(parseNumber(first.trim()));
  return first === written.trimEnd() && !line.charAt(start + field.width).trim();
}

/** One block of the table: some of the parameters, for every observation. */
class BlockReader {
  /** IADJFM, where it is one that repeats rows. */
  private repeatedFrom?: number;
  private isKnown = false;

  constructor(
    private readonly lines: SourceLines,
    private readonly withNames: boolean,
  ) {}

  async row({ name }: ObservationSummary, count?: number): Promise<number[]> {
    const { lines } = this;
    if (!this.isKnown) await this.findRepeats();
    const item = `sensitivities of ${name}`;
    const label = (await lines.peek())?.slice(0, LABEL_COLUMNS).trim();
    let words = await this.words(item);
    if (this.withNames && label !== name) throw lines.error(`expected ${item}, but found those of ${label}`);
    if (count !== undefined && words.length !== count)
      throw lines.error(`expected ${count} ${item}, but found ${words.length}`);
    for (let code = (this.repeatedFrom ?? LAST_FORMAT) + 1; code <= LAST_FORMAT; code++) {
      const again: string[] = [];
      while (again.length < words.length) again.push(...(await this.words(`the repeated ${item}`)));
      if (again.length > words.length) throw lines.error(`the repeated ${item} are more than ${words.length}`);
      if (code === MOST_PRECISE) words = again;
    }
    return words.map((word) => this.value(word, item));
  }

  private async words(item: string): Promise<string[]> {
    return wordsOf((await this.lines.take(item)).slice(this.withNames ? LABEL_COLUMNS : 0));
  }

  private value(word: string, item: string): number {
    const value = word.includes(".") ? parseNumber(word) : NaN;
    if (!Number.isNaN(value)) return value;
    if (word.includes("*"))
      throw this.lines.error("a value did not fit its field, and is lost: write the file again with IADJFM 2");
    throw this.lines.error(`expected ${item}, but found ${JSON.stringify(word.slice(0, 80))}`);
  }

  private async findRepeats(): Promise<void> {
    const [first = "", second = ""] = [await this.lines.peek(), await this.lines.peek(1)];
    for (let code = FIRST_REPEATED; code < LAST_FORMAT; code++) {
      if (startsAs(code, first, this.withNames) && startsAs(code + 1, second, this.withNames))
        this.repeatedFrom ??= code;
    }
    this.isKnown = true;
  }
}

/** Takes the heading, which the 2007 program garbles when it is long, up to its line of dots. */
async function readHeading(lines: SourceLines): Promise<string[]> {
  const names = wordsOf(await lines.take("a heading")).slice(1);
  while (!/^ \.+\s*$/.test(await lines.take("the line of dots under a heading"))) names.length = 0;
  return names;
}

/** Any IADJFM, with or without names. The caller closes `source`. */
export async function readLumpedFile2007(source: ByteSource, warn: Warn): Promise<Sensitivities> {
  const lines = new SourceLines(source);
  const observations = await readObservations(lines);
  const withNames = isHeading(await lines.peek());
  const block = new BlockReader(lines, withNames);
  const table = observations.map((): number[] => []);
  const [names, unnamed]: string[][] = [[], []];
  do {
    const heading = withNames ? await readHeading(lines) : [];
    let count: number | undefined;
    for (const [row, observation] of observations.entries()) {
      const values = await block.row(observation, count);
      count = values.length;
      for (const value of values) table[row].push(value);
    }
    checkLimit("parameters", table[0].length, lines.place);
    if (heading.length === count) names.push(...heading);
    else while (names.length < table[0].length) unnamed.push(`P${names.push(`P${names.length + 1}`)}`);
  } while ((await lines.peek()) !== undefined);

  if (unnamed.length) warn(`${source.name} does not name these parameters, which are numbered: ${listNames(unnamed)}`);
  if (lines.endsAbruptly) warn(`${source.name} has no line end after its last number, which may have been cut`);
  const zeros = names.filter((_, column) => table.every((row) => row[column] === 0));
  if (zeros.length) {
    warn(
      `${source.name} has only zeros for ${listNames(zeros)}, as the 2007 program writes for a distributed parameter`,
    );
  }
  async function* rows(): AsyncGenerator<SensitivityRow> {
    for (const row of table) yield { lumped: Float64Array.from(row), distributed: [] };
  }
  const observationCount = observations.reduce((most, { number }) => Math.max(most, number), observations.length);
  return {
    header: { observations, observationCount, lumped: names.map((name) => ({ name })), distributed: [] },
    rows: rows(),
  };
}
