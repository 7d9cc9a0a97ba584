import { byLake, type Feature, type LakeGroup, LakeStatus, type LakeTable } from "@adj/flow";
import type { BudgetRecord, PackageOutput, SolvedStep } from "../package/flow-package.js";
import type { LakFile } from "./lak-file.js";
import { heldInflow } from "./lak-observations.js";
import type { LakePeriods } from "./lak-periods.js";

const NO_FLOW = 1e30;
const DRY = -1e30;

const valuesOf = ({ flows }: SolvedStep, group: LakeGroup): Float64Array => flows!.groups![group].flows;

/** @param periods One of its own, for the auxiliary values, which are in no table. */
export function lakeOutput({ options }: LakFile, { unknowns }: Feature, periods: LakePeriods): PackageOutput {
  return {
    savesFlows: options.SAVE_FLOWS ?? false,
    budget(solved) {
      periods.enter(solved.step);
      const { members } = solved.table as LakeTable;
      const auxiliary = periods
        .auxiliaryAt(solved.step)
        .map(({ name, values }) => ({ name, values: Array.from(members, (lake) => values[lake]) }));
      const flows = valuesOf(solved, "seepage");
      return [{ text: "LAK", ids: fedNodes(solved), otherIds: members.map((lake) => lake + 1), flows, auxiliary }];
    },
    arrays: [{ file: options.STAGE, text: "STAGE", values: stages }],
    ownBudget: {
      file: options.BUDGET,
      csvFile: options.BUDGETCSV,
      records: (solved) => ownRecords(solved, unknowns, periods.auxiliaryAt(solved.step)),
    },
  };
}

function fedNodes({ table, flows }: SolvedStep): Int32Array {
  return flows!.nodes.map((node, entry) => (node < 0 ? table!.nodes[entry] : node));
}

function stages(solved: SolvedStep): Float64Array {
  const { status, basins } = solved.table as LakeTable;
  return valuesOf(solved, "stage").map((stage, lake) =>
    status[lake] === LakeStatus.Inactive ? NO_FLOW : stage > basins[lake].bottom ? stage : DRY,
  );
}

function ownRecords(
  solved: SolvedStep,
  { inlet: firstInlet, offer }: Feature["unknowns"],
  auxiliary: BudgetRecord["auxiliary"] = [],
): BudgetRecord[] {
  const table = solved.table as LakeTable;
  const { members, outlets, bed } = table;
  const of = (group: LakeGroup): Float64Array => valuesOf(solved, group);
  const lakes = table.basins.map((_, lake) => lake + 1);
  const perLake = (text: string, flows: ArrayLike<number>): BudgetRecord => ({ text, ids: lakes, flows });
  const passed = of("outflow").map((flow, outlet) => flow + of("moved")[outlet]);
  const leaving = byLake(
    lakes.length,
    outlets.map(({ lake }) => lake),
  ).map((own) => own.reduce((sum, outlet) => sum - (outlets[outlet].target < 0 ? passed[outlet] : 0), 0));
  const held = lakes.map((_, lake) =>
    heldInflow(table, lake).reduce((sum, { group, entry, weight }) => sum + weight * of(group)[entry], 0),
  );
  const wetted = of("wettedArea").map((area, entry) => (bed.bottom[entry] > of("stage")[members[entry]] ? 0 : area));
  const sources = outlets.map(({ lake }) => lake + 1);
  return [
    ...betweenLakes(outlets, firstInlet, passed),
    {
      text: "GWF",
      ids: members.map((lake) => lake + 1),
      otherIds: fedNodes(solved),
      toNodes: true,
      flows: of("seepage").map((flow) => -flow),
      auxiliary: [{ name: "FLOW-AREA".padStart(16), values: wetted }],
    },
    perLake("RAINFALL", of("rainfall")),
    perLake("EVAPORATION", of("evaporation")),
    perLake("RUNOFF", of("runoff")),
    perLake("EXT-INFLOW", of("inflow")),
    perLake("WITHDRAWAL", of("withdrawal")),
    perLake("EXT-OUTFLOW", leaving),
    { ...perLake("STORAGE", of("storage")), auxiliary: [{ name: "VOLUME".padStart(16), values: of("volume") }] },
    perLake("CONSTANT", held),
    ...(offer !== undefined
      ? [perLake("FROM-MVR", of("received")), { text: "TO-MVR", ids: sources, otherIds: sources, flows: of("moved") }]
      : []),
    ...(auxiliary.length
      ? [
          {
            ...perLake(
              "AUXILIARY",
              lakes.map(() => 0),
            ),
            auxiliary,
          },
        ]
      : []),
  ];
}

function betweenLakes(outlets: LakeTable["outlets"], firstInlet: number, passed: Float64Array): BudgetRecord[] {
  const [ids, otherIds, flows]: number[][] = [[], [], []];
  outlets.forEach(({ lake, target }, outlet) => {
    if (target < 0) return;
    ids.push(lake + 1, target - firstInlet + 1);
    otherIds.push(target - firstInlet + 1, lake + 1);
    flows.push(-passed[outlet], passed[outlet]);
  });
  return ids.length ? [{ text: "FLOW-JA-FACE", ids, otherIds, flows }] : [];
}
