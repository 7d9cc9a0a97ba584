// Makes the copies that the programs run on.
import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, join, relative } from "node:path";
import { commonFolder, locate, OPEN_CLOSE, textOf } from "./models.js";

const SOLVERS = ["PCG", "PCGN", "SIP", "DE4", "GMG", "SOR", "LMG"];
/** The listings, which are replaced, and the link to MT3DMS. */
const BESIDE_FLOW = /^(LIST|GLOBAL|LMT\d)$/;
export const LISTING = "model.list";
const SPARE_UNITS = { control: 981, heads: 982, solver: 983, listing: 984 };
const TIGHT_PCG =
  "       500       200         1\n      1e-6      1e-2       1.0         2         0         1       1.0\n";

const write = (path, text) => writeFileSync(path, text, "latin1");
const dataLines = (path) =>
  textOf(path)
    .split("\n")
    .filter((line) => /^\s*[^#\s]/.test(line));

/** The model's files as they are, but for the output control of one that saves no heads. Returns its name file. */
export function copyForAdj(model, target) {
  const nameFile = copyFiles(model, target);
  if (model.family === "older" && !savesHeads(model)) {
    const added = headOutput(model, nameFile.folder).map(entryLine).join("");
    write(nameFile.path, `${textOf(nameFile.path).replace(/^[ \t]*OC\s.*/gim, "#")}\n${added}`);
  }
  return nameFile.path;
}

/**
 * Returns the program's arguments.
 * @param isTight Closes the iteration more tightly than the model's own solver file does.
 */
export function copyForUsgs(model, target, isTight) {
  if (model.family === "older") return [copyFlat(model, target, isTight)];
  copyFiles(model, target);
  for (const path of isTight ? model.defining : []) {
    const tightened = textOf(path)
      .replace(/^(\s*OUTER_(?:DV|H)CLOSE)\s+\S+/gim, "$1 1e-6")
      .replace(/^(\s*INNER_(?:DV|H)CLOSE)\s+\S+/gim, "$1 1e-8")
      .replace(/^(\s*OUTER_MAXIMUM)\s+\S+/gim, "$1 2000");
    if (model.files.includes(path)) write(join(target, relative(model.folder, path)), tightened);
  }
  return [];
}

function copyFiles({ files, folder, nameFile }, target) {
  const root = commonFolder([folder, ...files.map(dirname)]);
  const copyOf = (path) => join(target, relative(root, path));
  rmSync(target, { recursive: true, force: true });
  for (const path of files) {
    mkdirSync(dirname(copyOf(path)), { recursive: true });
    copyFileSync(path, copyOf(path));
  }
  return { path: copyOf(nameFile), folder: copyOf(folder) };
}

/** The older programs take paths literally and make no folders, so their files go into one, under plain names. */
function copyFlat(model, target, isTight) {
  rmSync(target, { recursive: true, force: true });
  mkdirSync(target, { recursive: true });
  const flatName = (path) => `${model.files.indexOf(path)}_${basename(path).replace(/\W/g, "_")}`;
  const renamed = (whole, start, name) => {
    const path = locate(model.folder, name);
    return path ? start + flatName(path) : whole;
  };
  for (const path of model.files) {
    if (model.packages.includes(path)) write(join(target, flatName(path)), textOf(path).replace(OPEN_CLOSE, renamed));
    else copyFileSync(path, join(target, flatName(path)));
  }
  const heads = headUnit(model);
  let entries = model.entries
    .filter(({ type }) => !BESIDE_FLOW.test(type))
    .map(({ type, unit, path }) => ({
      // HUF2 writes the heads of its units there too, in the output control's form.
      type: unit === heads ? "DATA(BINARY)" : type,
      unit,
      name: model.files.includes(path) && unit !== heads ? flatName(path) : `unit${unit}`,
    }));
  entries = [{ type: "LIST", unit: SPARE_UNITS.listing, name: LISTING }, ...entries];
  if (!savesHeads(model)) entries = [...entries.filter(({ type }) => type !== "OC"), ...headOutput(model, target)];
  if (isTight) entries = withTightSolver(entries, target);
  write(join(target, "model.nam"), entries.map(entryLine).join(""));
  return "model.nam";
}

/** True for a file that came with an older model, as the heads of some earlier run may have. */
export const isCopiedInput = (path) => /^\d+_/.test(basename(path));

const entryLine = ({ type, unit, name }) => `${type} ${unit} ${name}\n`;

function withTightSolver(entries, folder) {
  const newton = entries.find(({ type }) => type === "NWT");
  if (newton && existsSync(join(folder, newton.name))) {
    const path = join(folder, newton.name);
    const tighten = (_, head, flow) => `${Math.min(parseFloat(head), 1e-6)} ${parseFloat(flow) / 1000} 2000`;
    write(path, textOf(path).replace(/^[ \t]*([\d.][^\s,]*)[ \t,]+([^\s,]+)[ \t,]+\d+/m, tighten));
    return entries;
  }
  write(join(folder, "tight.pcg"), TIGHT_PCG);
  const others = entries.filter(({ type }) => !SOLVERS.includes(type));
  return [...others, { type: "PCG", unit: SPARE_UNITS.solver, name: "tight.pcg" }];
}

function outputControl({ entries }) {
  const path = entries.find(({ type }) => type === "OC")?.path;
  return path ? dataLines(path).join("\n") : "";
}

const headUnit = (model) => Number(/HEAD\s+SAVE\s+UNIT\s+(\d+)/i.exec(outputControl(model))?.[1]);

function savesHeads(model) {
  const [control, wanted] = [outputControl(model), headUnit(model)];
  if (/HEAD\s+SAVE\s+FORMAT/i.test(control) || !/SAVE\s+HEAD/i.test(control)) return false;
  return model.entries.some(({ type, unit }) => type === "DATA(BINARY)" && unit === wanted);
}

/** Writes an output control that saves the end of each stress period, and returns the entries for the name file. */
function headOutput({ entries }, folder) {
  const path = entries.find(({ type }) => type === "DIS").path;
  const periods = (path ? dataLines(path) : []).flatMap(
    (line) => /^\s*[^\s,]+[\s,]+(\d+)[\s,]+[^\s,]+[\s,]+(?:SS|TR)/i.exec(line)?.[1] ?? [],
  );
  const saves = periods.map((steps, period) => `PERIOD ${period + 1} STEP ${steps}\nSAVE HEAD\n`);
  write(join(folder, "sweep.oc"), `HEAD SAVE UNIT ${SPARE_UNITS.heads}\n${saves.join("")}`);
  return [
    { type: "OC", unit: SPARE_UNITS.control, name: "sweep.oc" },
    { type: "DATA(BINARY)", unit: SPARE_UNITS.heads, name: "sweep.hds" },
  ];
}
