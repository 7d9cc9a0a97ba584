// A package's input is described as data: each keyword or column has a kind, which also gives its TypeScript type.
import { checkLimit, suggestion } from "@adj/base";
import { type Line, quoted } from "@adj/fortran";
import type { FileName, InputFiles } from "./input-files.js";

interface Kinds {
  /** The keyword alone. */
  flag: true;
  /** Takes anything, and has no effect on results. */
  ignored: true;
  integer: number;
  /** A size: 0 or more, and within the limit of list entries. */
  count: number;
  real: number;
  /** As written. */
  word: string;
  /** The rest of the line, in upper case. If the keyword is repeated, the lists are joined. */
  words: string[];
  /** `FILEIN name`. */
  "input-file": FileName;
  /** The same, any number of times. */
  "input-files": FileName[];
  /** `FILEOUT name`. */
  "output-file": FileName;
  /** The rest of the line, for the package to read. */
  line: Line;
}

/** A list holds the upper-case words to choose from. `refused` says why a keyword is an error. */
export type Field = keyof Kinds | readonly string[] | { readonly refused: string };

export type FieldValue<Kind> = Kind extends keyof Kinds
  ? Kinds[Kind]
  : Kind extends readonly (infer Choice)[]
    ? Choice
    : never;

export function readField(line: Line, item: string, field: Field, files: InputFiles): FieldValue<Field> {
  if (typeof field === "object") {
    if ("refused" in field) throw line.error(`${item} is not supported: ${field.refused}`);
    return readChoice(line, item, field);
  }
  switch (field) {
    case "flag":
    case "ignored":
      return true;
    case "integer":
      return line.integer(item);
    case "count":
      return readCount(line, item);
    case "real":
      return line.real(item);
    case "word":
      return line.word(item);
    case "words":
      return remainingWords(line);
    case "line":
      return line;
    default: {
      readChoice(line, `the word after ${item}`, [field === "output-file" ? "FILEOUT" : "FILEIN"]);
      const name = files.name(line);
      return field === "input-files" ? [name] : name;
    }
  }
}

export function readChoice<const Choice extends string>(line: Line, item: string, choices: readonly Choice[]): Choice {
  const word = line.keyword();
  const choice = choices.find((candidate) => candidate === word);
  if (choice !== undefined) return choice;
  const found = word ? quoted(word) : "the end of the line";
  throw line.error(`expected ${choices.join(" or ")} for ${item}, but found ${found}`);
}

function readCount(line: Line, item: string): number {
  const count = line.integer(item);
  if (count < 0) throw line.error(`${item} is ${count}, but cannot be negative`);
  checkLimit("list entries", count, line.place);
  return count;
}

/** The next word in upper case, unless the line has ended or goes on with a remark. */
export function optionalKeyword(line: Line): string | undefined {
  return line.atEnd || /^([#!]|\/\/)/.test(line.peek()) ? undefined : line.keyword();
}

export function remainingWords(line: Line): string[] {
  const words: string[] = [];
  for (let word = optionalKeyword(line); word !== undefined; word = optionalKeyword(line)) words.push(word);
  return words;
}

/** Takes a keyword, which must be one of `known`'s. `what` is its kind, for the error. */
export function readKeyword<Known extends object>(line: Line, what: string, known: Known): keyof Known & string {
  const keyword = line.keyword();
  if (Object.hasOwn(known, keyword)) return keyword as keyof Known & string;
  throw line.error(`unknown ${what} ${quoted(keyword)}.${suggestion(keyword, Object.keys(known))}`);
}
