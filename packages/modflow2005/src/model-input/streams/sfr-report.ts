import type { FlowList, ReachValue } from "@adj/flow";
import { formatNumber } from "@adj/fortran";
import { addressOf } from "@adj/simulation";
import type { PackageReport, SolvedStep } from "../package-report.js";
import type { StressContext } from "../stresses/stress-package.js";
import type { SfrStreams } from "./sfr-streams.js";
import { groupsIn, streamBudget } from "./stream-budget.js";

/** Programs that read the table count on these very lines. */
const HEADING =
  " LAYER ROW COL. STREAM  RCH.  FLOW INTO     FLOW TO   FLOW OUT OF   OVRLND.     DIRECT     STREAM       STREAM" +
  "     STREAM     STREAM   STREAMBED  STREAMBED\n" +
  `${" ".repeat(16)}SEG.NO.  NO.  STRM. RCH.    AQUIFER    STRM. RCH.    RUNOFF     PRECIP       ET          HEAD` +
  "       DEPTH      WIDTH   CONDCTNC.   GRADIENT\n\n";

const COLUMNS: [groups: ReachValue[], width: number, format: string][] = [
  [["inflow"], 14, "1PE11.4"],
  [["leakage"], 12, "1PE11.4"],
  [["outflow"], 13, "1PE11.4"],
  [["runoff", "portRunoff"], 11, "1PE10.3"],
  [["rain"], 11, "1PE10.3"],
  [["evaporation"], 11, "1PE10.3"],
  [["stage"], 13, "1PE12.5"],
  [["depth"], 11, "1PE10.3"],
  [["width"], 11, "1PE10.3"],
  [["conductance"], 11, "1PE10.3"],
  [["gradient"], 11, "1PE10.3"],
];

/** A negative ISTCB2 saves the reaches' flows cell by cell, and a positive one prints a table of the reaches. */
export function sfrReport(streams: SfrStreams, context: StressContext): PackageReport {
  const { leakageUnit, flowUnit } = streams.header;
  const groups = (solved: SolvedStep): Record<string, FlowList> => groupsIn(solved, streams.tableAt(solved.step));
  Object.assign(context.budgetUnits, { SFR: leakageUnit, "SFR flows": -flowUnit });
  const text = (solved: SolvedStep): string =>
    streams.printedPeriods[solved.step.period] ? reachTable(solved, groups(solved), streams, context) : "";
  return {
    budget: streamBudget("SFR", "STREAMFLOW OUT", groups),
    files: flowUnit > 0 ? [{ unit: flowUnit, what: "the table of stream reaches", withBudget: true, text }] : [],
  };
}

function reachTable(
  { step }: SolvedStep,
  groups: Record<string, FlowList>,
  { reaches }: SfrStreams,
  { numbering: { grid } }: StressContext,
): string {
  const pad = (value: number, width: number): string => `${value}`.padStart(width);
  let text = `\n\n\n STREAM LISTING     PERIOD ${pad(step.period + 1, 6)}   STEP ${pad(step.indexInPeriod + 1, 8)}\n\n${HEADING}`;
  for (let reach = 0, segment = 0; reach < reaches.cells.length; reach++) {
    if (reach === reaches.starts[segment + 1]) segment++;
    const { layer, row, column } = addressOf(
      grid,
      grid.cellOfNode[groups.leakage.nodes[reach]] ?? reaches.cells[reach],
    );
    text +=
      pad(layer, 4) + pad(row, 5) + pad(column, 5) + pad(segment + 1, 6) + pad(reach - reaches.starts[segment] + 1, 6);
    for (const [names, width, format] of COLUMNS) {
      const value = names.reduce((sum, name) => sum + groups[name].flows[reach], 0);
      text += formatNumber(value, format).padStart(width);
    }
    text += "\n";
  }
  return text;
}
