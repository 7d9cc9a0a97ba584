import { InputError, type Place } from "@adj/base";
import { parseNumber, quoted } from "@adj/fortran";
import type { Instruction, Instructions } from "./instructions.js";

/** The number that an instruction lands on. Lines and words count from 0. */
export interface Landed {
  name: string;
  line: number;
  word: number;
  place: Place;
}

const isGap = (character: string | undefined): boolean => character === undefined || " \t,".includes(character);

export const wordsOf = (line: string): string[] => line.match(/[^ \t,]+/g) ?? [];

/** What the last digit of a number's text stands for. */
export function lastDigitOf(text: string): number {
  const [, decimals = "", exponent = "0"] = /^[-+]?\d*\.?(\d*)[ed]?([-+]?\d+)?$/i.exec(text.trim()) ?? [];
  return 10 ** (Number(exponent) - decimals.length);
}

/** Follows instructions over the lines of an output file, as PEST does. */
export function follow(instructions: Instructions, lines: readonly string[], file: string): Landed[] {
  const cursor = new Cursor(lines, file);
  for (const list of instructions) while (!cursor.follow(list));
  return cursor.landed;
}

class Cursor {
  readonly landed: Landed[] = [];
  private line = -1;
  /** The next character. */
  private at = 0;
  /** So many words start before this column of this line. */
  private counted = { line: -1, at: 0, words: 0 };

  constructor(
    private readonly lines: readonly string[],
    private readonly file: string,
  ) {}

  private get text(): string {
    return this.lines[this.line];
  }

  /** False if the line of a primary marker lacks the markers that come straight after it: the search then goes on. */
  follow(list: Instruction[]): boolean {
    let onlyMarkers = true;
    for (const [index, instruction] of list.entries()) {
      onlyMarkers &&= instruction.kind === "marker";
      if (instruction.kind !== "marker") this.execute(instruction, list[index + 1]);
      else if (index === 0) this.search(instruction.text, instruction.place);
      else if (!this.pass(instruction.text)) {
        if (onlyMarkers) return false;
        throw this.error(`the marker ${quoted(instruction.text)} is not found`, instruction.place);
      }
    }
    return true;
  }

  private error(reason: string, place: Place): InputError {
    return new InputError(`${reason} on line ${this.line + 1} of ${this.file}, as the model would write it`, place);
  }

  private pass(marker: string): boolean {
    const found = this.text.indexOf(marker, this.at);
    if (found >= 0) this.at = found + marker.length;
    return found >= 0;
  }

  private search(marker: string, place: Place): void {
    do {
      this.at = 0;
      if (++this.line >= this.lines.length)
        throw new InputError(`the marker ${quoted(marker)} is not in ${this.file}, as the model would write it`, place);
    } while (!this.pass(marker));
  }

  private execute(instruction: Exclude<Instruction, { kind: "marker" }>, next?: Instruction): void {
    const { place } = instruction;
    switch (instruction.kind) {
      case "lines":
        [this.line, this.at] = [this.line + instruction.count, 0];
        if (this.line < this.lines.length) return;
        throw new InputError(`${this.file} has only ${this.lines.length} lines, as the model would write it`, place);
      case "tab":
        this.at = instruction.count;
        return;
      case "blanks":
        return this.passBlanks(place);
      case "free": {
        const start = this.skip(this.at, isGap);
        const marked = next?.kind === "marker" ? this.text.indexOf(next.text, start + 1) : -1;
        const end = this.skip(start, (character) => !isGap(character));
        return this.take(instruction, start, marked < 0 ? end : Math.min(marked, end));
      }
      case "fixed":
        return this.take(instruction, instruction.start, instruction.end);
      case "semi-fixed": {
        let start = this.skip(instruction.start, isGap);
        if (start >= instruction.end) throw this.error("there is no number in these columns", place);
        while (start > this.at && !isGap(this.text[start - 1])) start--;
        return this.take(
          instruction,
          start,
          this.skip(start, (character) => !isGap(character)),
        );
      }
    }
  }

  /** On a line without blanks, commas count, as with PEST++'s additional delimiters. */
  private passBlanks(place: Place): void {
    const gaps = /[ \t]/.test(this.text.trim()) ? " \t" : " \t,";
    const blank = this.skip(this.at, (character) => !gaps.includes(character));
    this.at = this.skip(blank, (character) => gaps.includes(character));
    if (this.at >= this.text.length) throw this.error("no more words follow", place);
  }

  private skip(from: number, holds: (character: string) => boolean): number {
    while (from < this.text.length && holds(this.text[from])) from++;
    return from;
  }

  private take({ name, place }: { name?: string; place: Place }, start: number, end: number): void {
    this.at = end;
    if (!name) return;
    const taken = this.text.slice(start, end).trim().replace(/^,|,$/g, "");
    if (!taken || Number.isNaN(parseNumber(taken)))
      throw this.error(`expected a number for ${name}, but found ${taken ? quoted(taken) : "none"}`, place);
    let first = this.skip(start, isGap);
    while (!isGap(this.text[first - 1])) first--;
    const whole = this.text.slice(
      first,
      this.skip(first, (character) => !isGap(character)),
    );
    if (
      !(
        Math.abs(parseNumber(taken) - parseNumber(whole)) <=
        Math.min(lastDigitOf(taken), 0.01 * Math.abs(parseNumber(whole)))
      )
    )
      throw this.error(`${name} reads ${quoted(taken)}, which is only a part of ${quoted(whole)}`, place);
    this.landed.push({ name, line: this.line, word: this.wordsBefore(first), place });
  }

  /** Goes on from the last count, as a line may have thousands of numbers. */
  private wordsBefore(at: number): number {
    const { line, counted } = this;
    const from = counted.line === line && counted.at <= at ? counted : { at: 0, words: 0 };
    this.counted = { line, at, words: from.words + wordsOf(this.text.slice(from.at, at)).length };
    return this.counted.words;
  }
}
