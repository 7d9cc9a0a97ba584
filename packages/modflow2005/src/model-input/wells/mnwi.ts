import { WellStatus, type MultiNodeWellTable, type StressFlows } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { addressOf } from "@adj/simulation";
import type { ReportFile, SolvedStep } from "../package-report.js";
import type { AuxiliaryColumn } from "../settings.js";
import type { StressContext } from "../stresses/stress-package.js";
import { wellName, type WellDefinition } from "./mnw2-wells.js";
import { nodeTable, rateTable, wellHistory, welFile, type WellState } from "./mnwi-files.js";

export interface ReportedWells {
  wells: WellDefinition[];
  cells: Int32Array;
  firstScreen: Int32Array;
  feature: number;
  auxiliaryNames: string[];
}

/** Adds MNW2's term of the budget, and the files that MNWI asks for. */
export function reportWells(reported: ReportedWells, context: StressContext): void {
  const { firstScreen, cells } = reported;
  const flowsOf = ({ flows }: SolvedStep): StressFlows =>
    flows.stresses.find(({ table }) => context.tables[table].kind === "multi-node-well")!;
  const auxiliary = (solved: SolvedStep): AuxiliaryColumn[] =>
    (context.auxiliary.get(flowsOf(solved).table) ?? []).map(({ name, values }) => {
      const ofScreens = new Float64Array(cells.length);
      values.forEach((value, well) => ofScreens.fill(value, firstScreen[well], firstScreen[well + 1]));
      return { name, values: ofScreens };
    });
  const stateOf = (solved: SolvedStep, well: number): WellState =>
    wellState(reported, context, solved, flowsOf(solved), well);
  const reader = context.nameFile.open("MNWI");
  context.reports.push({
    budget: [{ type: "MNW2", label: "MNW2", form: "list", flows: (solved) => [flowsOf(solved)], auxiliary }],
    files: reader ? readMnwi(reader, reported, context, stateOf) : [],
  });
}

function wellState(
  { wells, cells, firstScreen, feature }: ReportedWells,
  { tables, features, dis, auxiliary }: StressContext,
  { state }: SolvedStep,
  { table, nodes, flows }: StressFlows,
  well: number,
): WellState {
  const level = state.heads[features[feature].unknowns.head + well];
  const size = dis.shape.rows * dis.shape.columns;
  return {
    name: wells[well].name,
    intake: wells[well].intake,
    isActive: (tables[table] as MultiNodeWellTable).controls.status[well] !== WellStatus.Closed,
    level,
    auxiliary: auxiliary.get(table)?.map(({ values }) => values[well]) ?? [],
    nodes: wells[well].nodes.map((_, n) => {
      const entry = firstScreen[well] + n;
      const address = addressOf(dis.shape, cells[entry]);
      const bottom = dis.layers[address.layer - 1].bottom.values[cells[entry] % size];
      const seepsAt = flows[entry] !== 0 && level < bottom ? bottom : undefined;
      return { ...address, flow: flows[entry], head: state.heads[nodes[entry]] ?? bottom, seepsAt };
    }),
  };
}

function readMnwi(
  reader: TextReader,
  { wells, cells, auxiliaryNames }: ReportedWells,
  { dis }: StressContext,
  stateOf: (solved: SolvedStep, well: number) => WellState,
): ReportFile[] {
  const all = (solved: SolvedStep): WellState[] => wells.map((_, well) => stateOf(solved, well));
  const flags = reader.list("Wel1flag QSUMflag BYNDflag");
  const endsPeriod = ({ step }: SolvedStep): boolean => step.indexInPeriod === dis.periods[step.period].steps - 1;
  const files: ReportFile[] = [
    {
      unit: flags.integer("Wel1flag"),
      what: "the WEL file of MNWI",
      text: (solved) =>
        welFile(solved.step, cells.length, auxiliaryNames, endsPeriod(solved) ? all(solved) : undefined),
    },
    {
      unit: flags.integer("QSUMflag"),
      what: "MNWI's table of wells",
      text: (solved) => rateTable(solved.step, all(solved)),
    },
    {
      unit: flags.integer("BYNDflag"),
      what: "MNWI's table of nodes",
      text: (solved) => nodeTable(solved.step, all(solved)),
    },
  ];
  const count = reader.atEnd ? 0 : reader.list("MNWOBS").integer("MNWOBS");
  reader.checkRoom(count, "wells to observe", 7);
  for (let n = 0; n < count; n++) {
    const fields = reader.list(`${count} wells to observe`);
    const name = wellName(fields.word("WELLID"));
    const well = wells.findIndex((candidate) => candidate.name === name);
    if (well < 0) throw fields.error(`MNW2 has no well called ${name}`);
    const [unit, byNode, inBore] = ["UNIT", "QNDflag", "QBHflag"].map((item) => fields.integer(item));
    const isLong = wells[well].nodes.length > 1;
    const history = wellHistory(isLong && byNode !== 0, isLong && inBore !== 0);
    files.push({
      unit,
      what: `MNWI's file for well ${name}`,
      text: (solved) => history(solved.step, stateOf(solved, well)),
    });
  }
  return files;
}
