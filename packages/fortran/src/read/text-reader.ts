import { InputError, type Place } from "@adj/base";
import { EXCLAMATION, HASH, isSeparator, NEWLINE, SLASH } from "./characters.js";
import { plainUtf8 } from "./decode.js";
import type { Fields } from "./fields.js";
import { Line } from "./line.js";
import { ListInput } from "./list-input.js";
import { windowAt, type LargeText } from "./text-windows.js";

export interface TextOptions {
  /** The number of the first line, where the content is only part of a file. */
  firstLine?: number;
  /** Lines that start with ! or // are comments too. */
  moreComments?: boolean;
}

/** A text file, read line by line. Lines that start with # are comments, wherever they stand. */
export class TextReader {
  private bytes: Buffer;
  private readonly large?: LargeText;
  /** Where in a large file the text after `bytes` starts. */
  private end = 0;
  private at = 0;
  private lineNumber: number;
  private readonly moreComments: boolean;

  /** `file` is the name for messages. */
  constructor(
    content: Uint8Array | string | LargeText,
    readonly file: string,
    { firstLine = 1, moreComments = false }: TextOptions = {},
  ) {
    this.lineNumber = firstLine - 1;
    this.moreComments = moreComments;
    if (typeof content === "string" || content instanceof Uint8Array) {
      this.bytes = plainUtf8(typeof content === "string" ? Buffer.from(content) : content);
    } else ({ bytes: this.bytes, end: this.end } = windowAt((this.large = content), 0));
  }

  /** The line that was read last. */
  get place(): Place {
    return { file: this.file, line: Math.max(this.lineNumber, 1) };
  }

  /** Only blank lines and comments are left. */
  get atEnd(): boolean {
    return this.peek() === undefined;
  }

  error(reason: string): InputError {
    return new InputError(reason, this.place);
  }

  /** Takes the comments that stand next, and returns their text without the #. */
  comments(): string[] {
    const comments: string[] = [];
    while (this.hasMore() && this.bytes[this.at] === HASH) comments.push(this.take().text.slice(1).trim());
    return comments;
  }

  /** The next line that is neither blank nor a comment. `item` names what it should hold. */
  line(item: string): Line {
    return this.next(false) ?? this.ended(item);
  }

  /** As `line`, but undefined at the end of the file. */
  optionalLine(): Line | undefined {
    return this.next(false);
  }

  /** The next line that is not a comment. In fixed format, a blank line is a line of zeros. */
  lineOrBlank(item: string): Line {
    return this.next(true) ?? this.ended(item);
  }

  /** What `line`, or with `keepBlank` `lineOrBlank`, would return. It is left to be read. */
  peek(keepBlank = false): Line | undefined {
    const { bytes, end, at, lineNumber } = this;
    const line = this.next(keepBlank);
    this.bytes = bytes;
    this.end = end;
    this.at = at;
    this.lineNumber = lineNumber;
    return line;
  }

  /** Starts a list-directed read, as `READ (unit, *)`. */
  list(item: string): ListInput {
    return new ListInput(this, this.line(item));
  }

  /** Starts a read that is list-directed in free format, and in fields of ten columns otherwise. */
  fields(item: string, free: boolean): Fields {
    return free ? this.list(item) : this.lineOrBlank(item).fixed();
  }

  /** Refuses a count of entries, of at least `bytesEach`, that the rest of the file cannot hold. */
  checkRoom(count: number, item: string, bytesEach = 2): void {
    if (count < 0) throw this.error(`the number of ${item} is ${count}, but cannot be negative`);
    if (count * bytesEach > this.bytes.length - this.at + (this.large?.size ?? 0) - this.end + 1) {
      throw this.error(`expected ${count} ${item}, but the rest of the file is too short to hold them`);
    }
  }

  private next(keepBlank: boolean): Line | undefined {
    while (this.hasMore()) {
      const { bytes } = this;
      const line = this.take();
      let first = line.start;
      while (first < line.end && isSeparator(bytes[first])) first++;
      if (first === line.end ? keepBlank : !this.startsComment(first)) return line;
    }
    return undefined;
  }

  private hasMore(): boolean {
    if (this.at >= this.bytes.length && this.large && this.end < this.large.size) {
      ({ bytes: this.bytes, end: this.end } = windowAt(this.large, this.end));
      this.at = 0;
    }
    return this.at < this.bytes.length;
  }

  private startsComment(at: number): boolean {
    const byte = this.bytes[at];
    if (byte === HASH) return true;
    return this.moreComments && (byte === EXCLAMATION || (byte === SLASH && this.bytes[at + 1] === SLASH));
  }

  private take(): Line {
    const { bytes, at } = this;
    const newline = bytes.indexOf(NEWLINE, at);
    const end = newline < 0 ? bytes.length : newline;
    this.at = end + 1;
    return new Line(bytes, at, end, this.file, ++this.lineNumber);
  }

  private ended(item: string): never {
    throw this.error(
      `expected ${item}, but ${this.bytes.length > 0 ? "found the end of the file" : "the file is empty"}`,
    );
  }
}
