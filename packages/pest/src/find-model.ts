import { readdirSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { InputError, listNames } from "@adj/base";
import { decodeText } from "@adj/fortran";
import { attempt, isFile, overlaidNamesIn, readInput, resolvePath, withExtension } from "@adj/simulation";
import type { PestControl } from "./control/control.js";
import type { ModelInterface } from "./control/model-interface.js";
import type { WrittenFiles } from "./files/written-files.js";

const NAME_FILE = /\.(nam|mfn)$/i;
const SCRIPT = /\.(bat|cmd|sh|py|ps1)$/i;

const textOf = (path: string): string =>
  attempt(
    () => decodeText(readInput(path)),
    () => {},
  ) ?? "";

/** That of a simulation of MODFLOW 6, or of an older flow model. */
const isNameFile = (path: string): boolean => /^\s*(BEGIN\s+MODELS\b|BAS6\s+\d)/im.test(textOf(path));

function namesIn(folder: string): string[] {
  try {
    return [...readdirSync(folder), ...overlaidNamesIn(folder)];
  } catch {
    return overlaidNamesIn(folder);
  }
}

/** The control file's folder, and each that holds a file of the set-up, with those above it as far as the first. */
function foldersOf(own: string, paths: string[]): string[] {
  const folders = new Set([resolve(own)]);
  for (const path of paths) {
    let folder = dirname(resolve(path));
    for (; !folders.has(folder); folder = dirname(folder)) {
      folders.add(folder);
      if (relative(folder, own).split(/[\\/]/)[0] !== ".." || folder === dirname(folder)) break;
    }
  }
  return [...folders].map((folder) => join(own, relative(own, folder)));
}

/**
 * The set-up's name file. Of several, it is the one that its commands name, or else the one that reads the most of
 * its files. Call it with those files overlaid.
 */
export function findModel(
  control: PestControl,
  { commandWords, instructions }: ModelInterface,
  files: WrittenFiles,
  inputsOf: (model: string) => string[],
): string {
  const own = dirname(control.path);
  const commanded = commandWords.map((word) => withExtension(resolvePath(own, word), ".nam")).filter(isFile);
  const folders = foldersOf(own, [...files.byPath.keys(), ...instructions.map(({ modelFile }) => modelFile)]);
  const listed = folders.flatMap((folder) => namesIn(folder).map((name) => join(folder, name)));
  const possible = [
    ...commanded.filter((path) => !/\.exe$/i.test(path)),
    ...listed.filter((path) => NAME_FILE.test(path)),
  ];
  let models = [...new Map(possible.map((path) => [resolve(path), path])).values()].filter(isNameFile);
  if (!models.length)
    throw new InputError("no name file of MODFLOW is near its files: give --model", { file: control.path });

  const scripts = commanded.filter((path) => SCRIPT.test(path)).map(textOf);
  const words = new Set(
    [...commandWords, ...scripts]
      .join(" ")
      .toLowerCase()
      .match(/[\w.+-]+/g),
  );
  const named = models.filter((path) => words.has(basename(path).toLowerCase()) || commanded.includes(path));
  if (named.length) models = named;
  if (models.length === 1) return models[0];

  const scores = models.map(
    (model) =>
      attempt(
        () => inputsOf(model),
        () => {},
      )?.filter((path) => files.byPath.has(resolve(path))).length ?? -1,
  );
  const best = models.filter((_, index) => scores[index] === Math.max(...scores));
  if (best.length === 1) return best[0];
  throw new InputError(`the model could be any of ${listNames(best)}: give --model`, { file: control.path });
}
