import { readFlowModel, readNameFile } from "@adj/modflow2005";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const lines = (...parts) => `${parts.flat().join("\n")}\n`;

/**
 * Two layers of two rows and three columns, over two stress periods. Cell 2 is inactive, so the nodes are
 *
 *     0 1 -     5 6  7
 *     2 3 4     8 9 10
 */
export const SAMPLE = {
  dis: lines(
    "2 2 3 2 4 2",
    "0 0",
    "INTERNAL 1 (FREE) 0",
    "10 20 30",
    "INTERNAL 1 (FREE) 0",
    "4 6",
    "CONSTANT 50",
    "CONSTANT 20",
    "CONSTANT 0",
    "1 1 1 SS",
    "10 2 1.5 TR",
  ),
  bas6: lines("FREE", "INTERNAL 1 (FREE) 0", "-1 1 0", "1 1 1", "CONSTANT 1", "-999", "CONSTANT 40", "CONSTANT 39"),
  mult: lines(2, "M", "INTERNAL 0.5 (FREE) 0", "2 4 6", "8 0 12", "F FUNCTION", "M + M * M"),
  zone: lines(1, "Z", "INTERNAL 1 (FREE) 0", "1 1 2", "3 2 2"),
  lpf: lines(
    "53 -888 2",
    "1 0",
    "0 0",
    "1 0.5",
    "0 1",
    "0 0",
    "KA HK 2.5 2",
    "1 NONE ALL",
    "2 NONE ALL",
    "KB HK 10 1",
    "1 M Z 2 3",
    0,
    "CONSTANT 0.1",
    "CONSTANT 1.5E-4",
    "CONSTANT 0.2",
    0,
    "CONSTANT 10",
    "CONSTANT 2.5E-4",
  ),
  wel: lines(
    "PARAMETER 1 2",
    "2 54 AUX IFACE",
    "QP Q -10 1 INSTANCES 2",
    "WET",
    "2 1 1 1.5 0",
    "DRY",
    "2 2 3 4.5 6",
    "2 1",
    "1 2 2 -7.5 1",
    "1 1 3 -1.25 2",
    "QP DRY",
    "-1 1",
    "QP WET",
  ),
  rch: lines("PARAMETER 1", "3 0", "RP RCH 0.5 1", "F Z 1", 1, "RP", -1),
  pcg: lines("50 30 1", "1.5E-3 1 1 0 0 0 0.75"),
};

/** Writes files into a new folder, gives `use` the folder, and removes it. */
export function inFolder(files, use) {
  const folder = mkdtempSync(join(tmpdir(), "adj-input-"));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The sample's files. A key without a point is a file type, and null removes it; `nam` adds to the name file. */
export function filesOf({ nam = "", ...changes } = {}) {
  const files = { "m.nam": "LIST 7 m.lst\n" };
  Object.entries({ ...SAMPLE, ...changes }).forEach(([key, content], index) => {
    if (content === null) return;
    if (!key.includes(".")) files["m.nam"] += `${key.toUpperCase()} ${11 + index} m.${key}\n`;
    files[key.includes(".") ? key : `m.${key}`] = content;
  });
  files["m.nam"] += nam;
  return files;
}

export function readFiles(files, options = {}, name = "m.nam") {
  return inFolder(files, (folder) => {
    const warnings = [];
    const warn = (message) => warnings.push(message);
    return { ...readFlowModel(readNameFile(join(folder, name)), { warn, ...options }), warnings };
  });
}

export const read = (changes, options) => readFiles(filesOf(changes), options);

/** The sample with one piece of one file replaced. */
export function edit(type, from, to) {
  if (!SAMPLE[type].includes(from)) throw new Error(`${type} has no ${from}`);
  return { [type]: SAMPLE[type].replace(from, to) };
}

/** Typed arrays as plain ones, for comparing with literals. */
export const plain = (value) =>
  JSON.parse(JSON.stringify(value, (_, item) => (ArrayBuffer.isView(item) ? [...item] : item)));
