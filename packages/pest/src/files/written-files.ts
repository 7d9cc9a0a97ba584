import { resolve } from "node:path";
import { InputError, type Place } from "@adj/base";
import { decodeText, parseNumber, quoted } from "@adj/fortran";
import { readInput } from "@adj/simulation";
import { fieldText } from "./number-text.js";
import { constant, type Traced } from "./traced.js";

/** A number in a file. One field may stand in several places. */
export interface Field extends Traced {
  /** The characters that it takes up, or 0 for as many as it needs. */
  width: number;
}

/** A file that the set-up would write before it runs the model: text, with a field between each two pieces. */
export class WrittenFile {
  readonly pieces = [""];
  readonly fields: Field[] = [];

  /** @param source The template, or the line of the table of multipliers, that makes it. */
  constructor(
    readonly path: string,
    readonly source: Place,
  ) {}

  addText(text: string): void {
    this.pieces[this.pieces.length - 1] += text;
  }

  /** A field that no parameter changes is just text. */
  addField(field: Field): void {
    if (!field.parameters.length) return this.addText(fieldText(field.value, field.width));
    this.fields.push(field);
    this.pieces.push("");
  }

  text(textOf: (field: Field, index: number) => string = ({ value, width }) => fieldText(value, width)): string {
    const { pieces, fields } = this;
    let text = pieces[0];
    for (let n = 0; n < fields.length; n++) text += textOf(fields[n], n) + pieces[n + 1];
    return text;
  }
}

/** No user's file holds this character. With a number after it, it stands for a field. */
const TAG = "\uF8FF";

/** A file as one of the set-up's own steps reads it. Each field is a word of `text`. */
export class TaggedText {
  constructor(
    readonly path: string,
    readonly text: string,
    private readonly fields: readonly Field[] = [],
  ) {}

  fieldOf(word: string): Field | undefined {
    return word.startsWith(TAG) ? this.fields[Number(word.slice(1))] : undefined;
  }

  number(word: string | undefined, place: Place): Traced {
    const found = this.fieldOf(word ?? "") ?? constant(parseNumber(word ?? ""));
    if (word && Number.isFinite(found.value)) return found;
    throw new InputError(`expected a number, but found ${word ? quoted(this.plain(word, place)) : "none"}`, place);
  }

  /** Text in which a parameter has no place. */
  plain(text: string, place: Place): string {
    if (text.includes(TAG))
      throw new InputError("a template writes a parameter here, where it cannot be traced", place);
    return text;
  }
}

/** What the set-up would write, over what is on disk. */
export class WrittenFiles {
  /** By absolute path. */
  readonly byPath = new Map<string, WrittenFile>();
  /** Those that something is known to read. */
  readonly used = new Set<WrittenFile>();
  /** Every file that was read from disk. */
  readonly inputPaths: string[] = [];

  add(file: WrittenFile): void {
    this.byPath.set(resolve(file.path), file);
  }

  fromDisk(path: string, namedAt?: Place): Buffer {
    this.inputPaths.push(path);
    return readInput(path, namedAt);
  }

  read(path: string, namedAt?: Place): TaggedText {
    const file = this.byPath.get(resolve(path));
    if (!file) return new TaggedText(path, decodeText(this.fromDisk(path, namedAt)));
    this.used.add(file);
    return new TaggedText(
      path,
      file.text((_, index) => ` ${TAG}${index} `),
      file.fields,
    );
  }
}
