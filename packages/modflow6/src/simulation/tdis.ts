import { checkLimit } from "@adj/base";
import type { Period } from "@adj/flow";
import type { OnProblem } from "@adj/simulation";
import { BlockFile } from "../blocks/block-file.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";

const TIME_UNITS = ["SECONDS", "MINUTES", "HOURS", "DAYS", "YEARS"];

const FORMAT = {
  options: {
    TIME_UNITS: "word",
    START_DATE_TIME: "word",
    ATS6: "input-file",
  },
  dimensions: { NPER: "count" },
  blocks: ["PERIODDATA"],
} as const;

export interface Timing {
  periods: Pick<Period, "length" | "steps" | "stepMultiplier">[];
  /** From 1 for seconds to 5 for years, or 0. */
  unit: number;
  start?: string;
  file: BlockFile;
}

export function readTiming(name: FileName, files: InputFiles, onProblem: OnProblem): Timing {
  const file = new BlockFile(name, FORMAT, files);
  if (file.options.ATS6) onProblem(file.options.error("ATS6", "ATS, for adaptive time steps, is not supported"));
  const count = file.dimensions.required("NPER");
  if (count === 0) throw file.dimensions.error("NPER", "NPER must be at least 1");
  checkLimit("stress periods", count, { file: file.path });
  const block = file.block("PERIODDATA");
  const periods: Timing["periods"] = [];
  let total = 0;
  for (const line of block.lines()) {
    if (periods.length === count) break;
    const [length, steps, stepMultiplier] = [line.real("PERLEN"), line.integer("NSTP"), line.real("TSMULT")];
    if (length < 0) throw line.error(`PERLEN is ${length}, but cannot be negative`);
    if (steps < 1) throw line.error(`NSTP is ${steps}, but must be at least 1`);
    if (stepMultiplier <= 0) throw line.error(`TSMULT is ${stepMultiplier}, but must be above 0`);
    const ratio = stepMultiplier ** steps;
    if (ratio < 1e-300 || ratio > 1e300) throw line.error("with this TSMULT and NSTP, a time step has no length");
    checkLimit("time steps", (total += steps), line.place);
    periods.push({ length, steps, stepMultiplier });
  }
  if (periods.length < count) throw block.error(`NPER is ${count}, but the block has ${periods.length}`);
  return {
    periods,
    unit: TIME_UNITS.indexOf(file.options.TIME_UNITS?.toUpperCase() ?? "") + 1,
    start: file.options.START_DATE_TIME,
    file,
  };
}
