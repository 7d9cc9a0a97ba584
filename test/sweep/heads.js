import { basename } from "node:path";
import { InputError } from "@adj/base";
import { HeadFile } from "../../packages/simulation/dist/head-file.js";
import { filesUnder } from "./models.js";

/** What writing a head in single precision can do to it. */
const ROUNDING = 2e-7;

/** The head files under a folder, whatever they are called. */
export function headFilesIn(folder) {
  return filesUnder(folder).flatMap((path) => {
    try {
      return [new HeadFile(path)];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** The largest difference and where it is. A cell that is dry in one run alone differs by its marker. */
export function largestDifference(ours, theirs) {
  let largest = { size: ours.length ? 0 : Infinity, where: "no heads were written" };
  for (const file of ours) {
    const twin = theirs.find(({ path }) => basename(path) === basename(file.path)) ?? theirs[0];
    const found = differenceOf(file, twin);
    if (!(found.size < largest.size)) largest = found;
  }
  return largest;
}

function differenceOf(ours, theirs) {
  const keyOf = ({ period, step, layer }) => `period ${period}, step ${step}, layer ${layer}`;
  const records = new Map(ours.records.map((record) => [keyOf(record), record]));
  let largest = { size: 0, where: "" };
  for (const record of theirs.records) {
    const own = records.get(keyOf(record));
    if (!own) return { size: Infinity, where: `${keyOf(record)} was not written` };
    const heads = ours.values(own);
    theirs.values(record).forEach((head, n) => {
      const gap = Math.abs(heads[n] - head) - ROUNDING * Math.abs(head);
      const size = Number.isNaN(gap) ? Infinity : gap;
      if (size <= largest.size) return;
      const cell = `row ${Math.floor(n / record.columns) + 1}, column ${(n % record.columns) + 1}`;
      largest = { size, where: `${keyOf(record)}, ${cell}: ${heads[n].toPrecision(7)} for ${head.toPrecision(7)}` };
    });
  }
  return largest;
}
