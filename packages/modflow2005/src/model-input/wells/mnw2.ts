import { InputError, suggestion } from "@adj/base";
import { addWells, columnsOf, FREE_WELL, WellStatus, type MultiNodeWellTable, type WellControl } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import type { AuxiliaryColumn } from "../settings.js";
import { readListOptions } from "../stresses/list-periods.js";
import type { StressContext, StressPackage } from "../stresses/stress-package.js";
import { layOutWells } from "./mnw2-screens.js";
import { readLimit, readWell, wellName, type Limit, type WellDefinition } from "./mnw2-wells.js";
import { reportWells } from "./mnwi.js";

const MOST_AUXILIARY = 5;

export const readMnw2: StressPackage = (reader, context) => {
  const header = reader.line("MNWMAX IWL2CB MNWPRNT");
  const count = header.integer("MNWMAX");
  if (count < 0) header.integer("NODTOT");
  context.budgetUnits.MNW2 = header.integer("IWL2CB", 0);
  header.integer("MNWPRNT", 0);
  const auxiliaryNames = readListOptions(header, context.note).auxiliary.slice(0, MOST_AUXILIARY);
  const wells = readWells(reader, Math.abs(count), context);
  if (wells.length === 0) return () => [];

  const { cells, nodes, firstScreen, screens, skinConductivity } = layOutWells(wells, context);
  const about = { type: "mnw", name: "MNW2", labels: wells.map(({ name }) => name), goesByLabel: true };
  const initial = wells.map((well) => context.basic.startingHeads[well.nodes[0].cell]);
  const feature = addWells(context.features, context.numbering.status.length, about, { nodes, firstScreen, initial });
  reportWells({ wells, cells, firstScreen, feature, auxiliaryNames }, context);

  const readRates = rateReader(reader, wells, auxiliaryNames, context);
  const heldLevel = new Float64Array(wells.length);
  let last: { table: MultiNodeWellTable; index: number } | undefined;
  return (period) => {
    const active = reader.list(`ITMP of stress period ${period + 1}`).integer(`ITMP of stress period ${period + 1}`);
    if (active < 0 && last) return [last.index];
    const { rate, controls, auxiliary } = readRates(active, period);
    const table: MultiNodeWellTable = {
      kind: "multi-node-well",
      feature,
      nodes,
      firstScreen,
      screens,
      controls: columnsOf(controls, FREE_WELL, last?.table.controls),
      inputs: { rate, heldLevel, skinConductivity },
    };
    last = { table, index: context.tables.push(table) - 1 };
    if (auxiliary.length) context.auxiliary.set(last.index, auxiliary);
    return [last.index];
  };
};

function readWells(reader: TextReader, count: number, context: StressContext): WellDefinition[] {
  reader.checkRoom(count, "wells", 20);
  const wells = new Map<string, WellDefinition>();
  while (wells.size < count) {
    const well = readWell(reader, context);
    const twin = wells.get(well.name);
    if (twin) throw new InputError(`well ${well.name} is already defined, on line ${twin.place.line}`, well.place);
    wells.set(well.name, well);
  }
  return [...wells.values()];
}

interface PeriodRates {
  rate: Float64Array;
  controls: WellControl[];
  /** With a value for each well. */
  auxiliary: AuxiliaryColumn[];
}

/** Data sets 4a and 4b. */
function rateReader(
  reader: TextReader,
  wells: WellDefinition[],
  auxiliaryNames: string[],
  { note }: StressContext,
): (count: number, period: number) => PeriodRates {
  const indexOfName = new Map(wells.map(({ name }, index) => [name, index]));
  return (count, period) => {
    const rate = new Float64Array(wells.length);
    const controls = wells.map((): WellControl => ({ ...FREE_WELL, status: WellStatus.Closed }));
    const auxiliary = auxiliaryNames.map((name) => ({ name, values: new Float64Array(wells.length) }));
    for (let read = 0; read < count; read++) {
      const fields = reader.list(`${count} wells in stress period ${period + 1}`);
      const name = wellName(fields.word("WELLID"));
      const well = indexOfName.get(name);
      if (well === undefined) throw fields.error(`no well is called ${name}.${suggestion(name, indexOfName.keys())}`);
      rate[well] = fields.real(`Qdes of well ${name}`);
      for (const column of auxiliary) column.values[well] = fields.real(`${column.name} of well ${name}`);
      const { limit, place } = wells[well];
      controls[well] = controlOf(limit === "each period" ? readLimit(reader, name) : limit, rate[well]);
      if (controls[well].stopBelow > 0)
        note(
          place,
          "with QCUT, a pump stops below Qfrcmn and starts again above Qfrcmx, as the manual says. MODFLOW decides this from unfinished iterations, so its rates can differ once a well is at Hlim",
        );
    }
    return { rate, controls, auxiliary };
  };
}

function controlOf(limit: Limit | undefined, rate: number): WellControl {
  if (!limit || rate === 0) return { ...FREE_WELL, limit: limit?.level ?? NaN };
  const size = (given: number): number => (limit.cut > 0 ? Math.abs(given) : Math.max(given, 0) * Math.abs(rate));
  return { ...FREE_WELL, limit: limit.level, stopBelow: size(limit.stopBelow), restartAbove: size(limit.restartAbove) };
}
