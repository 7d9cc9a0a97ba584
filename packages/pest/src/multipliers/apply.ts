import { append } from "@adj/base";
import { isFile, resolvePath } from "@adj/simulation";
import type { WrittenFiles } from "../files/written-files.js";
import { ArrayMaker } from "./arrays.js";
import { INFO_FILE, readInfo, type InfoRow } from "./info.js";
import { makeList } from "./lists.js";

const orderOf = (row: InfoRow): number => (row.text("apply_order") ? row.number("apply_order") : Infinity);

/** Adds the files that PstFrom's multipliers make, if the folder has any. A later turn may read what an earlier made. */
export function applyMultipliers(folder: string, files: WrittenFiles): void {
  const path = resolvePath(folder, INFO_FILE);
  if (!isFile(path)) return;
  const rows = readInfo(path, files);
  for (const order of [...new Set(rows.map(orderOf))].sort((a, b) => a - b)) {
    const [lists, arrays] = [new Map<string, InfoRow[]>(), new Map<string, InfoRow[]>()];
    for (const row of rows)
      if (Object.is(orderOf(row), order)) append(row.text("index_cols") ? lists : arrays, row.path("model_file"), row);
    for (const ofFile of lists.values()) files.add(makeList(ofFile, files));
    const maker = new ArrayMaker(files);
    for (const ofFile of arrays.values()) files.add(maker.make(ofFile));
  }
}
