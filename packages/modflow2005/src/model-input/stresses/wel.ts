import { LEAST_FADE } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { readParameterCount } from "../parameters.js";
import { tabulatedWells } from "../wells/tabulated-wells.js";
import { readListHeader } from "./boundaries.js";
import { listPeriods } from "./list-periods.js";
import type { ListKind } from "./list-tables.js";
import type { StressPackage } from "./stress-package.js";

const NWT_KEYWORDS = ["OPTIONS", "SPECIFY", "PHIRAMP", "TABFILES", "END"];

export const readWel: StressPackage = (reader, context) => {
  const options = { fadeFraction: LEAST_FADE, tabulated: 0 };
  readNwtOptions(reader, options);
  const parameterCount = readParameterCount(reader);
  readNwtOptions(reader, options);
  const header = readListHeader(reader, context, "WEL");
  if (reader.peek()?.peek() === "SPECIFY" || reader.peek()?.peek() === "TABFILES") readNwtOptions(reader, options);
  const fading = context.newton ? { fadeFraction: options.fadeFraction } : {};
  if (options.tabulated > 0) {
    if (parameterCount > 0)
      throw reader.error("WEL has both parameters and TABFILES, and MODFLOW would use the files alone");
    return tabulatedWells(reader, context, options.tabulated, fading);
  }
  const kind: ListKind = {
    kind: "well",
    columns: [{ name: "Q", input: "rate", scaled: true }],
    complete: () => fading,
    ...header,
  };
  return listPeriods(reader, context, kind, "WEL", parameterCount);
};

/** Takes the lines of options that stand next, in a block or not. */
function readNwtOptions(reader: TextReader, options: { fadeFraction: number; tabulated: number }): void {
  let inBlock = false;
  while (inBlock || NWT_KEYWORDS.includes(reader.peek()?.peek() ?? "")) {
    const line = reader.line("END, after the options");
    const keyword = line.keyword();
    if (!NWT_KEYWORDS.includes(keyword))
      throw line.error(`expected SPECIFY, TABFILES or END among the options, but found ${line.excerpt}`);
    if (keyword === "OPTIONS" || keyword === "END") inBlock = keyword === "OPTIONS";
    if (keyword === "SPECIFY" || keyword === "PHIRAMP")
      options.fadeFraction = Math.max(line.real("PHIRAMP"), LEAST_FADE);
    if (keyword === "TABFILES") options.tabulated = line.integer("NUMTAB");
  }
}
