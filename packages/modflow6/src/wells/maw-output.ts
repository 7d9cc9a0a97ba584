import { Real, WellStatus, wettedShare, type MultiNodeWellTable, type WellGroup } from "@adj/flow";
import type { FileName } from "../blocks/input-files.js";
import type { BudgetRecord, PackageOutput, SolvedStep } from "../package/flow-package.js";
import { valueAt } from "../series/time-series.js";
import type { MawPackage } from "./maw-package.js";

const [INACTIVE, DRY] = [1e30, -1e30];

interface OutputOptions {
  readonly SAVE_FLOWS?: true;
  readonly HEAD?: FileName;
  readonly BUDGET?: FileName;
  readonly BUDGETCSV?: FileName;
}

export function mawOutput(maw: MawPackage, options: OutputOptions): PackageOutput {
  const otherIds = maw.wellOfScreen.map((well) => well + 1);
  return {
    savesFlows: options.SAVE_FLOWS ?? false,
    budget: (solved) => [
      {
        text: "MAW",
        ids: maw.nodes,
        otherIds,
        flows: solved.flows!.flows,
        auxiliary: auxiliaryOf(maw, solved, maw.wellOfScreen),
      },
    ],
    arrays: [{ file: options.HEAD, text: "HEAD", values: (solved) => heads(maw, solved) }],
    ownBudget: { file: options.BUDGET, csvFile: options.BUDGETCSV, records: (solved) => ownBudget(maw, solved) },
  };
}

const controlsOf = ({ table }: SolvedStep): MultiNodeWellTable["controls"] => (table as MultiNodeWellTable).controls;

function heads({ wells, unknowns }: MawPackage, solved: SolvedStep): number[] {
  return wells.map(({ bottom }, well) => {
    const head = solved.state.heads[unknowns.head + well];
    return controlsOf(solved).status[well] === WellStatus.Closed ? INACTIVE : head <= bottom ? DRY : head;
  });
}

function auxiliaryOf(maw: MawPackage, { step }: SolvedStep, wells: Iterable<number>): BudgetRecord["auxiliary"] {
  const given = maw.auxiliaryHistory.findLast(({ period }) => period <= step.period)!.values;
  return maw.auxiliaryNames.map((name, n) => ({
    name,
    values: Array.from(wells, (well) => valueAt(given[well][n], step)),
  }));
}

function ownBudget(maw: MawPackage, solved: SolvedStep): BudgetRecord[] {
  const { name, modelName, wells, unknowns, spills, moves } = maw;
  const ids = wells.map((_, well) => well + 1);
  const groups = solved.flows!.groups!;
  const record = (text: string, group?: WellGroup, less?: WellGroup): BudgetRecord => ({
    text,
    ids,
    flows: ids.map((_, well) => (group ? groups[group].flows[well] : 0) - (less ? groups[less].flows[well] : 0)),
  });
  const volumes = wells.map(({ radius, bottom }, well) => {
    const [head, rim] = [solved.state.heads[unknowns.head + well], controlsOf(solved).spillLevel[well]];
    return Math.PI * radius ** 2 * Math.max((head > rim ? rim : head) - bottom, 0);
  });
  return [
    aquiferRecord(maw, solved),
    record("RATE", "pump", "pumpMoved"),
    spills && record("FW-RATE", "spill", "spillMoved"),
    {
      ...record("STORAGE", "storage"),
      names: [modelName, name, modelName, modelName] as const,
      auxiliary: [{ name: "VOLUME".padStart(16), values: volumes }],
    },
    record("CONSTANT", "held"),
    moves && record("FROM-MVR", "received"),
    moves && record("RATE-TO-MVR", "pumpMoved"),
    moves && record("CONSTANT-TO-MVR"),
    moves && spills && record("FW-RATE-TO-MVR", "spillMoved"),
    maw.auxiliaryNames.length > 0 && { ...record("AUXILIARY"), auxiliary: auxiliaryOf(maw, solved, wells.keys()) },
  ].filter((entry) => entry !== false);
}

function aquiferRecord(
  { model, nodes, screens, wellOfScreen, unknowns }: MawPackage,
  { state, flows }: SolvedStep,
): BudgetRecord {
  const { radius, top, bottom } = screens.openings;
  const areas = Float64Array.from(nodes, (node, entry) => {
    const [head, level] = [node, unknowns.head + wellOfScreen[entry]].map((unknown) => Real.of(state.heads[unknown]));
    return (
      2 *
      Math.PI *
      radius[entry] *
      (top[entry] - bottom[entry]) *
      wettedShare(model, screens, entry, node, head, level).value
    );
  });
  return {
    text: "GWF",
    ids: wellOfScreen.map((well) => well + 1),
    otherIds: nodes,
    toNodes: true,
    flows: flows!.flows.map((flow) => -flow),
    auxiliary: [{ name: "FLOW-AREA".padStart(16), values: areas }],
  };
}
