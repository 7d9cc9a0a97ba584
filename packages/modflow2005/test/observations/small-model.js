import { readSimulation } from "@adj/modflow2005";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

// Two layers of three rows and four columns. Column 1 of layer 1 has constant heads, and cell (1, 3, 4) is inactive.
// A steady period of length 1 is followed by a transient one with steps of 2 and 8.
const BASE = {
  DIS: `2 3 4 2 4 2
0 0
INTERNAL 1 (FREE) 0
10 20 30 40
INTERNAL 1 (FREE) 0
10 10 30
CONSTANT 20
CONSTANT 0
CONSTANT -10
1 1 1 SS
10 2 4 TR`,
  BAS6: `FREE
INTERNAL 1 (FREE) 0
-1 1 1 1
-1 1 1 1
-1 1 1 0
CONSTANT 1
-999
CONSTANT 15
CONSTANT 14`,
  LPF: `50 -888 2
1 0
0 0
1 1
0 0
0 0
Sand HK 3 1
1 NONE ALL
Clay HK 0.5 1
2 NONE ALL
0
CONSTANT 0.1
CONSTANT 1e-4
CONSTANT 0.2
0
CONSTANT 0.1
CONSTANT 1e-4`,
  PCG: "50 30 1\n1e-6 1e-6 1 2 0 1 1",
  RIV: `4 50 AUX IFACE
4 0
1 1 3 12 5 10 6
1 3 4 12 6 10 5
1 1 3 13 7 10 4
1 2 3 12 8 10 3
1 0
1 2 3 11 9 10 2`,
};

/** Writes the model, with `packages` by file type and `data` by unit as [type, file name, text], and gives its name file. */
export function writeModel(t, packages = {}, data = {}) {
  const folder = mkdtempSync(join(tmpdir(), "adj-test-"));
  t.teardown(() => rmSync(folder, { recursive: true }));
  const files = Object.entries({ ...BASE, ...packages }).filter(([, text]) => text !== undefined);
  const entries = [
    ...files.map(([type, text], index) => [11 + index, [type, `model.${type.toLowerCase()}`, text]]),
    ...Object.entries(data),
  ];
  for (const [, [, name, text]] of entries) if (text !== undefined) writeFileSync(join(folder, name), `${text}\n`);
  const path = join(folder, "model.nam");
  writeFileSync(path, entries.map(([unit, [type, name]]) => `${type} ${unit} ${name}\n`).join(""));
  return path;
}

export function loadModel(t, packages, data) {
  const warnings = [];
  const path = writeModel(t, packages, data);
  return { ...readSimulation(path, (message) => warnings.push(message)), warnings, folder: join(path, "..") };
}

export const cellNumber = (layer, row, column) => (layer - 1) * 12 + (row - 1) * 4 + column - 1;
export const nodeAt = ({ grid }, ...address) => grid.cellOfNode.indexOf(cellNumber(...address));
export const rounded = (value) => Number(value.toPrecision(12));
export { BASE };
