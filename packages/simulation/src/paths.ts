import { InputError, type Place, suggestion } from "@adj/base";
import type { Line } from "@adj/fortran";
import { readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { basename, dirname, extname, join, resolve, sep } from "node:path";
import { overlaid, overlaidNamesIn } from "./overlay.js";

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string[] {
  try {
    return [...new Set([...readdirSync(folder), ...overlaidNamesIn(folder)])];
  } catch {
    return overlaidNamesIn(folder);
  }
}

export const isFile = (path: string): boolean => overlaid(path) !== undefined || (statOf(path)?.isFile() ?? false);

/** The same for every path to one file, links included. Undefined if there is no such file. */
export function fileIdentity(path: string): string | undefined {
  if (!isFile(path)) return undefined;
  if (!statOf(path)) return resolve(path);
  const { dev, ino } = statSync(path, { bigint: true });
  return ino === 0n ? path : `${dev}:${ino}`;
}

/** A drive or a network share, on a system that has neither. */
export const isForeignPath = (written: string): boolean =>
  process.platform !== "win32" && /^([A-Za-z]:[\\/]|\\\\)/.test(written);

/** Finds a path as Windows would: with either slash and in any letter case. Parts that do not exist stay as written. */
export function resolvePath(folder: string, written: string, place?: Place): string {
  const parts = written.split(/[\\/]+/);
  if (isForeignPath(written)) {
    // The model was moved here from elsewhere, so only the end of the path can still hold.
    const tails = parts.slice(1).map((_, index) => resolveParts(folder, parts.slice(index + 1), place));
    return tails.find(isFile) ?? tails[tails.length - 1];
  }
  if (parts[0] === "") return resolveParts("/", parts, place);
  return /^[A-Za-z]:$/.test(parts[0]) ? written : resolveParts(folder, parts, place);
}

function resolveParts(folder: string, parts: string[], place: Place | undefined): string {
  const fold = (name: string): string => name.normalize().toUpperCase();
  return parts.reduce((parent, part) => {
    if (statOf(join(parent, part)) || overlaid(join(parent, part))) return join(parent, part);
    const matches = namesIn(parent).filter((name) => fold(name) === fold(part));
    if (matches.length > 1) {
      throw new InputError(`${part} could be ${matches.sort().join(" or ")}: write it in the same letter case`, place);
    }
    return join(parent, matches[0] ?? part);
  }, folder);
}

/**
 * The folder that a name file's paths start from: its own, unless a path leads back into it only from a folder above,
 * as where the model is run from there.
 */
export function startingFolder(own: string, written: string): string {
  if (isFile(resolvePath(own, written))) return own;
  const leadsBack = (folder: string): boolean => {
    const path = resolvePath(folder, written);
    return isFile(path) && resolve(path).startsWith(resolve(own) + sep);
  };
  return ["..", "../..", "../../.."].map((up) => join(own, up)).find(leadsBack) ?? own;
}

const MOST_WORDS_IN_PATH = 12;

/** Takes a path from a line. Without quotes it may still hold blanks, if that names a file or completes a name. */
export function takePath(line: Line, folder: string): string {
  const start = line.at;
  const first = line.word("a file name");
  const textSoFar = (): string => line.bytes.toString("utf8", start, line.at).replace(/^[\s,]+/, "");
  const exists = (written: string): boolean => isFile(resolvePath(folder, written, line.place));
  if (textSoFar() !== first || exists(first)) return first;

  const choices = [{ written: first, end: line.at }];
  while (choices.length < MOST_WORDS_IN_PATH && !line.atEnd && !/^([#!]|(OLD|REPLACE|UNKNOWN)$)/.test(line.peek())) {
    line.optionalWord();
    choices.push({ written: textSoFar(), end: line.at });
  }
  const { written, end } =
    choices.find((choice) => exists(choice.written)) ??
    choices.find((choice) => /\.[A-Za-z_]\w*$/.test(choice.written)) ??
    choices[0];
  line.at = end;
  return written;
}

/** The path itself, unless only that with the extension added is a file. */
export function withExtension(path: string, extension: string): string {
  const longer = [extension, extension.toUpperCase()].map((end) => path + end).find(isFile);
  return isFile(path) ? path : (longer ?? path);
}

/** A file of another kind is no misspelling, however like its name is. */
function suggestFile(path: string, taken: string[]): string {
  const isOfKind = (name: string): boolean => suggestion(extname(path), [extname(name)]) !== "";
  const isFree = (name: string): boolean => !taken.includes(join(dirname(path), name));
  return suggestion(basename(path), namesIn(dirname(path)).filter(isOfKind).filter(isFree));
}

/** `place` is where the file is named. Paths that are `taken` for other files are not suggested in its stead. */
export function checkInputFile(path: string, place?: Place, taken: string[] = []): void {
  if (overlaid(path)) return;
  const stats = statOf(path);
  if (!stats) {
    throw new InputError(`cannot find the file ${path}.${suggestFile(path, taken)}`, place);
  }
  if (!stats.isFile()) throw new InputError(`${path} is not a file`, place);
}

export function readInput(path: string, place?: Place, taken: string[] = []): Buffer {
  checkInputFile(path, place, taken);
  const inMemory = overlaid(path);
  if (inMemory) return inMemory();
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${(error as Error).message}`, place);
  }
}
