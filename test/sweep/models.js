// Finds the distinct models under some folders, and the files that each is made of.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";

export const textOf = (path) => readFileSync(path, "latin1");

/** The second group is the name of the file. */
export const OPEN_CLOSE = /^([ \t]*OPEN\/CLOSE[ \t]+)('[^'\n]*'|"[^"\n]*"|[^\s,]+)/gim;
const ENTRY = /^[ \t]*([A-Z][\w()]*)[ \t,]+(-?\d+)[ \t,]+('[^'\n]*'|"[^"\n]*"|[^\s,]+)/gim;
const isPackage = ({ type }) => !/^(DATA|LIST|GLOBAL)/.test(type);

export function filesUnder(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return entry.name === ".git" ? [] : filesUnder(path);
    return existsSync(path) && statSync(path).isFile() ? [path] : [];
  });
}

export function commonFolder(folders) {
  let common = folders[0];
  while (folders.some((folder) => relative(common, folder).split(sep)[0] === "..")) common = dirname(common);
  return common;
}

/** The file that a name means on Windows, where most of these models were made. */
export function locate(folder, name) {
  let path = folder;
  for (const part of name.replace(/^['"]|['"]$/g, "").split(/[\\/]+/)) {
    if (!statSync(path).isDirectory()) return undefined;
    const isPart = (other) => other.toLowerCase() === part.toLowerCase();
    const found = existsSync(join(path, part)) ? part : readdirSync(path).find(isPart);
    if (found === undefined) return undefined;
    path = join(path, found);
  }
  return statSync(path).isFile() ? path : undefined;
}

/** Models whose input differs only in comments and blanks count once, under the first name. */
export function findModels(folders) {
  const root = commonFolder(folders);
  const distinct = new Map();
  for (const nameFile of folders.flatMap((folder) => filesUnder(folder).sort())) {
    const isModflow6 = basename(nameFile).toLowerCase() === "mfsim.nam";
    const model = isModflow6 ? modflow6Model(nameFile) : /\.(nam|mfn)$/i.test(nameFile) && olderModel(nameFile);
    if (!model) continue;
    const name = relative(root, isModflow6 ? dirname(nameFile) : nameFile) || basename(root);
    const types = model.entries?.filter(isPackage).map(({ type }) => type) ?? [];
    const key = `${types.sort()} ${fingerprint(model.defining)}`;
    if (!distinct.has(key)) distinct.set(key, { ...model, nameFile, name, id: name.split(sep).join("__") });
  }
  return [...distinct.values()];
}

function modflow6Model(nameFile) {
  const folder = dirname(nameFile);
  const defining = new Set([nameFile]);
  for (const path of defining) {
    for (const [, name] of textOf(path).matchAll(/^[ \t]*(?:\w+6|OPEN\/CLOSE)[ \t]+(?:FILEIN[ \t]+)?(\S+)/gim)) {
      const found = locate(folder, name);
      if (found) defining.add(found);
    }
  }
  return { family: "MODFLOW 6", program: "mf6", folder, defining: [...defining], files: filesUnder(folder) };
}

function olderModel(nameFile) {
  const listed = [...textOf(nameFile).matchAll(ENTRY)].map(([, type, unit, name]) => ({
    type: type.toUpperCase(),
    unit: Number(unit),
    name,
  }));
  const entryOf = (type) => listed.find((entry) => entry.type === type);
  if (!entryOf("BAS6") || !entryOf("DIS")) return undefined;
  // Some are meant to be run from a folder above their own.
  const own = dirname(nameFile);
  const folder = [own, dirname(own), dirname(dirname(own))].find((from) => locate(from, entryOf("DIS").name)) ?? own;
  const entries = listed.map((entry) => ({ ...entry, path: locate(folder, entry.name) }));
  const packages = entries.filter((entry) => isPackage(entry) && entry.path).map(({ path }) => path);
  const opened = packages.flatMap((path) =>
    [...textOf(path).matchAll(OPEN_CLOSE)].flatMap(([, , name]) => locate(folder, name) ?? []),
  );
  const data = entries.filter(({ type, path }) => type.startsWith("DATA") && path).map(({ path }) => path);
  const defining = [...new Set([...packages, ...opened])];
  return {
    family: "older",
    program: entryOf("NWT") || entryOf("UPW") ? "mfnwt" : "mf2005",
    folder,
    entries,
    packages,
    defining: defining.length ? defining : [nameFile],
    files: [...new Set([nameFile, ...defining, ...data])],
  };
}

function fingerprint(paths) {
  const essence = (path) => textOf(path).replace(/^#.*/gm, "").replace(/\s+/g, " ").trim().toLowerCase();
  return paths
    .map((path) => createHash("sha1").update(essence(path)).digest("hex"))
    .sort()
    .join();
}
