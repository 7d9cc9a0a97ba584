import { LEAST_FADE } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { readParameterCount } from "../parameters.js";
import { readListHeader } from "./boundaries.js";
import { listPeriods } from "./list-periods.js";
import type { ListKind } from "./list-tables.js";
import type { StressPackage } from "./stress-package.js";

const NWT_KEYWORDS = ["OPTIONS", "SPECIFY", "PHIRAMP", "TABFILES", "END"];

export const readWel: StressPackage = (reader, context) => {
  let fadeFraction = readNwtOptions(reader, LEAST_FADE);
  const parameterCount = readParameterCount(reader);
  fadeFraction = readNwtOptions(reader, fadeFraction);
  const header = readListHeader(reader, context, "WEL");
  if (reader.peek()?.peek() === "SPECIFY" || reader.peek()?.peek() === "TABFILES")
    fadeFraction = readNwtOptions(reader, fadeFraction);
  const kind: ListKind = {
    kind: "well",
    columns: [{ name: "Q", input: "rate", scaled: true }],
    complete: () => (context.newton ? { fadeFraction } : {}),
    ...header,
  };
  return listPeriods(reader, context, kind, "WEL", parameterCount);
};

/** Takes the lines of options that stand next, in a block or not, and returns PHIRAMP. */
function readNwtOptions(reader: TextReader, fadeFraction: number): number {
  let inBlock = false;
  while (inBlock || NWT_KEYWORDS.includes(reader.peek()?.peek() ?? "")) {
    const line = reader.line("END, after the options");
    const keyword = line.keyword();
    if (!NWT_KEYWORDS.includes(keyword))
      throw line.error(`expected SPECIFY, TABFILES or END among the options, but found ${line.excerpt}`);
    if (keyword === "OPTIONS" || keyword === "END") inBlock = keyword === "OPTIONS";
    if (keyword === "SPECIFY" || keyword === "PHIRAMP") fadeFraction = Math.max(line.real("PHIRAMP"), LEAST_FADE);
    if (keyword === "TABFILES" && line.integer("NUMTAB") > 0) {
      throw line.error("unsupported option of WEL: TABFILES (rates that change within a stress period)");
    }
  }
  return fadeFraction;
}
