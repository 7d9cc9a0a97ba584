import { InputError, type Place, type Warn } from "@adj/base";
import { decodeText, parseNumber } from "@adj/fortran";
import { attempt, isFile, readInput, type ObservationSpec, type TracedFile } from "@adj/simulation";
import { follow, lastDigitOf, wordsOf } from "./follow.js";
import type { Instructions } from "./instructions.js";

/** An observation that an instruction reads. */
export interface ReadObservation {
  spec: ObservationSpec;
  /** The number as the file shows it, and how far that may be from the simulated value. */
  shown: number;
  rounding: number;
  place: Place;
}

const linesOf = (text: string): string[] => text.replace(/\n+$/, "").split("\n");

/** The same words and the same count of numbers on every line. Headings in quotes may be worded otherwise. */
function isAlike(ours: string[], theirs: string[]): boolean {
  const patternOf = (line: string): string =>
    /^\s*"/.test(line)
      ? '"'
      : wordsOf(line.toLowerCase())
          .map((word) => (Number.isNaN(parseNumber(word)) ? word : "0"))
          .join(" ");
  return ours.length === theirs.length && ours.every((line, n) => patternOf(line) === patternOf(theirs[n]));
}

/**
 * Follows instructions over the text that the model would write. Builds of MODFLOW differ in their columns, so where
 * the user's own has left a file with the same words, its layout is tried first.
 */
export function readOutput(instructions: Instructions, file: TracedFile, text: string, warn: Warn): ReadObservation[] {
  const { path } = file;
  const ours = linesOf(text);
  const left = isFile(path) ? decodeText(readInput(path)) : "";
  const theirs = left.trim() ? linesOf(left) : undefined;
  const isUsable = theirs !== undefined && isAlike(ours, theirs);
  if (theirs && !isUsable) {
    warn(
      `${path} on disk has other lines or columns than the model would write, and is passed over. ` +
        "If a script changes it, define its observations in --obs",
    );
  }
  const landed =
    (isUsable &&
      attempt(
        () => follow(instructions, theirs, path),
        () => {},
      )) ||
    follow(instructions, ours, path);
  let [wordsLine, words] = [-1, [] as string[]];
  return landed.map(({ name, line, word, place }) => {
    if (line !== wordsLine) [wordsLine, words] = [line, wordsOf(ours[line])];
    const shown = parseNumber(words[word] ?? "");
    if (Number.isNaN(shown)) throw new InputError(`${name} reads a heading of ${path}`, place);
    const spec = file.simulatedAt(line, word) ?? { kind: "fixed-number", cells: [], terms: [], constant: shown };
    return { spec: { ...spec, name, weight: 1 }, shown, rounding: lastDigitOf(words[word]), place };
  });
}
