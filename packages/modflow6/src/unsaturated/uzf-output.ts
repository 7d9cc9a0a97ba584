import type { StackResult, StackTable } from "@adj/flow";
import type { FileName } from "../blocks/input-files.js";
import type { BudgetRecord, PackageOutput, SolvedStep } from "../package/flow-package.js";
import type { UzfPackage } from "./uzf-package.js";

/** MODFLOW sets these two to the right, unlike the names of the user's own variables. */
const [FLOW_AREA, VOLUME] = ["FLOW-AREA", "VOLUME"].map((name) => name.padStart(16));

interface OutputOptions {
  readonly SAVE_FLOWS?: true;
  readonly WATER_CONTENT?: FileName;
  readonly BUDGET?: FileName;
  readonly BUDGETCSV?: FileName;
}

export function uzfOutput(uzf: UzfPackage, options: OutputOptions): PackageOutput {
  return {
    savesFlows: options.SAVE_FLOWS ?? false,
    budget: (solved) => aquiferBudget(uzf, solved),
    arrays: [
      { file: options.WATER_CONTENT, text: "WATER-CONTENT", values: (solved) => valuesOf(solved, "waterContent") },
    ],
    ownBudget: { file: options.BUDGET, csvFile: options.BUDGETCSV, records: (solved) => ownBudget(uzf, solved) },
  };
}

const valuesOf = ({ flows }: SolvedStep, group: StackResult): Float64Array => flows!.groups![group].flows;

const lost = (values: Float64Array): Float64Array => values.map((value) => 0 - value);

function auxiliaryOf({ auxiliaryNames }: UzfPackage, { table }: SolvedStep): BudgetRecord["auxiliary"] {
  return auxiliaryNames.map((name, n) => ({ name, values: (table as StackTable).auxiliary![n] }));
}

/** A mover takes the same share of a cell's seepage and of its rejected infiltration. */
function split(
  { unknowns, moves }: UzfPackage,
  solved: SolvedStep,
  group: "seepage" | "rejected",
): { kept: Float64Array; moved: Float64Array } {
  const [seepage, rejected] = [valuesOf(solved, "seepage"), valuesOf(solved, "rejected")];
  const whole = valuesOf(solved, group);
  const moved = whole.map((flow, cell) =>
    moves && flow > 0 ? (flow * solved.state.heads[unknowns.taken + cell]) / (seepage[cell] + rejected[cell]) : 0,
  );
  return { kept: lost(whole.map((flow, cell) => Math.max(0, flow - moved[cell]))), moved: lost(moved) };
}

function aquiferBudget(uzf: UzfPackage, solved: SolvedStep): BudgetRecord[] {
  const shared = { ids: solved.table!.nodes, auxiliary: auxiliaryOf(uzf, solved) };
  const seepage = uzf.seeps && split(uzf, solved, "seepage");
  return [
    { text: "UZF-GWRCH", flows: valuesOf(solved, "recharge"), ...shared },
    seepage && { text: "UZF-GWD", flows: seepage.kept, ...shared },
    seepage && uzf.moves && { text: "UZF-GWD TO-MVR", flows: seepage.moved, ...shared },
    uzf.hasGroundwaterEt && { text: "UZF-GWET", flows: lost(valuesOf(solved, "groundwaterEt")), ...shared },
  ].filter((record) => record !== false);
}

function ownBudget(uzf: UzfPackage, solved: SolvedStep): BudgetRecord[] {
  const { cells, unknowns, moves } = uzf;
  const { nodes, areas } = solved.table as StackTable;
  const ids = cells.map((_, cell) => cell + 1);
  const rejected = split(uzf, solved, "rejected");
  const record = (text: string, flows: ArrayLike<number>): BudgetRecord => ({ text, ids, flows });
  return [
    cells.some(({ below }) => below >= 0) && betweenCells(uzf, solved),
    {
      ...record("GWF", lost(valuesOf(solved, "recharge"))),
      otherIds: nodes,
      toNodes: true,
      auxiliary: [{ name: FLOW_AREA, values: areas }],
    },
    record("INFILTRATION", valuesOf(solved, "applied")),
    record("REJ-INF", rejected.kept),
    uzf.hasUptake && record("UZET", lost(valuesOf(solved, "uptake"))),
    {
      ...record("STORAGE", lost(valuesOf(solved, "storage"))),
      auxiliary: [{ name: VOLUME, values: valuesOf(solved, "stored") }],
    },
    moves && record("FROM-MVR", solved.state.heads.subarray(unknowns.inlet, unknowns.inlet + cells.length)),
    moves && record("REJ-INF-TO-MVR", rejected.moved),
    uzf.auxiliaryNames.length > 0 && {
      ...record("AUXILIARY", new Float64Array(cells.length)),
      auxiliary: auxiliaryOf(uzf, solved),
    },
  ].filter((entry) => entry !== false);
}

/** Each pair is listed from both sides. */
function betweenCells({ cells }: UzfPackage, solved: SolvedStep): BudgetRecord {
  const passed = valuesOf(solved, "passedDown");
  const { areas } = solved.table as StackTable;
  const uppers = [...cells.keys()].filter((cell) => cells[cell].below >= 0);
  return {
    text: "FLOW-JA-FACE",
    ids: uppers.flatMap((cell) => [cell + 1, cells[cell].below + 1]),
    otherIds: uppers.flatMap((cell) => [cells[cell].below + 1, cell + 1]),
    flows: uppers.flatMap((cell) => [0 - passed[cell], passed[cell]]),
    auxiliary: [{ name: FLOW_AREA, values: uppers.flatMap((cell) => [areas[cell], areas[cell]]) }],
  };
}
