import { InputError, type Place } from "@adj/base";
import { COMMA, isDigit, isQuote, isSeparator, quoted } from "./characters.js";
import { expected, type Fields } from "./fields.js";
import { FixedFields } from "./fixed-fields.js";
import { isGap, isInteger, parseReal } from "./numbers.js";

/** One line, read word by word. Blanks, tabs and commas part the words, and quotes keep a word together. */
export class Line implements Fields {
  /** Where the next word is looked for, as an index into `bytes`. */
  at: number;
  private wordStart = 0;
  private wordEnd = 0;

  constructor(
    readonly bytes: Buffer,
    readonly start: number,
    readonly end: number,
    private readonly file: string,
    readonly number: number,
  ) {
    this.at = start;
  }

  get place(): Place {
    return { file: this.file, line: this.number };
  }

  get text(): string {
    return this.bytes.toString("utf8", this.start, this.end);
  }

  /** The whole line in quotes, for a message. */
  get excerpt(): string {
    return quoted(this.text.trim());
  }

  /** No word is left. */
  get atEnd(): boolean {
    let at = this.at;
    while (at < this.end && isSeparator(this.bytes[at])) at++;
    return at >= this.end;
  }

  /** The first byte of the next word, or 0. It tells numbers from words without making a string. */
  get nextByte(): number {
    let at = this.at;
    while (at < this.end && isSeparator(this.bytes[at])) at++;
    return at < this.end ? this.bytes[at] : 0;
  }

  error(reason: string): InputError {
    return new InputError(reason, this.place);
  }

  word(item: string): string {
    const word = this.optionalWord();
    if (word === undefined) throw this.error(`expected ${item}, but found the end of the line`);
    return word;
  }

  optionalWord(): string | undefined {
    return this.advance() ? this.bytes.toString("utf8", this.wordStart, this.wordEnd) : undefined;
  }

  /** The next word in upper case, or "" at the end of the line. */
  keyword(): string {
    return this.optionalWord()?.toUpperCase() ?? "";
  }

  /** As `keyword`, but the word is left to be read. */
  peek(): string {
    const { at } = this;
    const keyword = this.keyword();
    this.at = at;
    return keyword;
  }

  /** Takes the next word if it is this upper-case keyword, in any case. */
  accept(keyword: string): boolean {
    if (this.peek() !== keyword) return false;
    this.advance();
    return true;
  }

  /** Takes the words that are left, in upper case, up to one that starts a remark with # or !. */
  keywords(): string[] {
    const words: string[] = [];
    while (!this.atEnd && !/^[#!]/.test(this.peek())) words.push(this.keyword());
    return words;
  }

  /** Takes the rest of the line, trimmed. */
  rest(): string {
    const rest = this.bytes.toString("utf8", Math.min(this.at, this.end), this.end).trim();
    this.at = this.end;
    return rest;
  }

  integer(item: string, fallback?: number): number {
    return this.value(true, item, fallback);
  }

  real(item: string, fallback?: number): number {
    return this.value(false, item, fallback);
  }

  acceptGap(): boolean {
    const { at, bytes } = this;
    // A gap never ends in a digit, which spares numbers the making of a string.
    if (
      this.advance() &&
      !isDigit(bytes[this.wordEnd - 1]) &&
      isGap(bytes.toString("latin1", this.wordStart, this.wordEnd))
    )
      return true;
    this.at = at;
    return false;
  }

  /** Reads on in fields of a fixed width. Words that are read afterwards start behind the last field. */
  fixed(width = 10): FixedFields {
    return new FixedFields(this, width);
  }

  private value(integer: boolean, item: string, fallback: number | undefined): number {
    const { bytes, at } = this;
    const found = this.advance();
    const value = found ? parseReal(bytes, this.wordStart, this.wordEnd, 0, 0) : NaN;
    if (integer ? isInteger(value) : !Number.isNaN(value)) {
      if (!integer && bytes[this.wordEnd] === COMMA) refuseDecimalComma(this, this.wordStart, this.wordEnd, item);
      return value;
    }
    const word = found ? bytes.toString("utf8", this.wordStart, this.wordEnd) : "";
    if (fallback === undefined || isMistypedNumber(word)) {
      throw this.error(expected(integer, item, found ? quoted(word) : "the end of the line"));
    }
    this.at = at;
    return fallback;
  }

  private advance(): boolean {
    const { bytes, end } = this;
    let at = this.at;
    while (at < end && isSeparator(bytes[at])) at++;
    if (at >= end) return false;
    const first = bytes[at];
    if (isQuote(first)) {
      this.wordStart = ++at;
      while (at < end && bytes[at] !== first) at++;
      this.at = Math.min(at + 1, end);
    } else {
      this.wordStart = at;
      while (at < end && !isSeparator(bytes[at])) at++;
      this.at = at;
    }
    this.wordEnd = at;
    return true;
  }
}

/** Of a word that did not parse: it must not pass for a remark. */
export function isMistypedNumber(word: string): boolean {
  return /^[+-]?(\.?\d|nan$|inf(inity)?$)/i.test(word);
}

/** `1,5` after a blank is two values to Fortran, and one to whoever typed it. The word ends at a comma. */
export function refuseDecimalComma(line: Line, wordStart: number, wordEnd: number, item: string): void {
  const { bytes } = line;
  if (!isDigit(bytes[wordEnd + 1]) || !/[^,\s]\s+[+-]?\d+$/.test(bytes.toString("latin1", line.start, wordEnd))) return;
  const number = bytes.toString("utf8", wordStart, line.end).split(/\s/)[0];
  throw line.error(
    `${quoted(number)} for ${item} may hold a decimal comma, but a comma parts two values: ` +
      "write a decimal point, or put a blank after the comma",
  );
}
