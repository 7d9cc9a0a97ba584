import {
  addWells,
  columnsOf,
  FREE_WELL,
  WellStatus,
  type MultiNodeWellTable,
  type TimeStep,
  type WellControl,
} from "@adj/flow";
import { mayShareTable } from "@adj/simulation";
import { BlockFile } from "../blocks/block-file.js";
import type { PackageReader } from "../package/context.js";
import { PACKAGE_OPTIONS, PackageInput } from "../package/package-input.js";
import { valueAt } from "../series/time-series.js";
import { mawObservations } from "./maw-observations.js";
import { mawOutput } from "./maw-output.js";
import { firstSettings, readSettings, type WellSettings } from "./maw-settings.js";
import { layOutWells, readConnections, readWells } from "./maw-wells.js";
import type { MawPackage } from "./maw-package.js";

const FORMAT = {
  options: {
    ...PACKAGE_OPTIONS,
    PRINT_HEAD: "ignored",
    HEAD: "output-file",
    BUDGET: "output-file",
    BUDGETCSV: "output-file",
    MAW_FLOW_REDUCE_CSV: "output-file",
    NO_WELL_STORAGE: "flag",
    FLOW_CORRECTION: "flag",
    FLOWING_WELLS: "flag",
    SHUTDOWN_THETA: "ignored",
    SHUTDOWN_KAPPA: "ignored",
    MOVER: "flag",
    DEV_PEACEMAN_EFFECTIVE_RADIUS: "flag",
    DEV_NO_NEWTON: { refused: "it would give the wells another formulation than their model" },
  },
  dimensions: { NMAWWELLS: "count" },
  blocks: ["PACKAGEDATA", "CONNECTIONDATA", "PERIOD"],
} as const;

const NO_SPILL = { spillLevel: NaN, spillConductance: 0 };

export const readMaw: PackageReader = (entry, context) => {
  const { model, cells } = context;
  const file = new BlockFile(entry, FORMAT, context.files);
  const { options } = file;
  const input = new PackageInput(options, context);
  const wells = readWells(file.block("PACKAGEDATA"), file.dimensions.required("NMAWWELLS"), input);
  readConnections(file.block("CONNECTIONDATA"), wells, input, context);
  const peaceman = Boolean(options.DEV_PEACEMAN_EFFECTIVE_RADIUS) && cells.shape.length === 3;
  const layout = layOutWells(wells, { seeps: Boolean(options.FLOW_CORRECTION), peaceman }, context);
  const { nodes, firstScreen, screens, skinConductivity } = layout;

  const outset = { ...context.steps[0], index: -2, length: 0, periodTime: 0, totalTime: 0 };
  const initial = wells.map(({ start }) => valueAt(start, outset));
  const about = {
    type: "maw",
    name: entry.name,
    modelName: context.entry.name,
    labels: wells.map(({ name }) => name ?? ""),
  };
  const feature = addWells((model.features ??= []), model.nodes.count, about, {
    nodes,
    firstScreen,
    initial,
    hasPorts: options.MOVER,
  });
  const maw: MawPackage = {
    ...layout,
    name: entry.name,
    modelName: context.entry.name,
    model,
    wells,
    unknowns: model.features[feature].unknowns,
    settings: wells.map(firstSettings),
    auxiliaryNames: input.auxiliaryNames,
    auxiliaryHistory: [{ period: 0, values: wells.map(({ auxiliary }) => auxiliary) }],
    stores: !options.NO_WELL_STORAGE,
    spills: Boolean(options.FLOWING_WELLS),
    moves: Boolean(options.MOVER),
  };

  const periods = file.periods();
  const notes = new Set<string>();
  const note = (message: string): void => {
    if (!notes.has(message)) context.warn(`${file.path}: ${message}`);
    notes.add(message);
  };
  const tableAt = (step: TimeStep): MultiNodeWellTable => {
    const block = step.indexInPeriod === 0 ? periods.get(step.period) : undefined;
    if (block) readSettings(block, maw.settings, input);
    if (block && input.auxiliaryNames.length)
      maw.auxiliaryHistory.push({ period: step.period, values: maw.settings.map(({ auxiliary }) => auxiliary) });
    const last = maw.table;
    const rate = shared(
      maw.settings.map((well) => valueAt(well.rate, step)),
      last?.inputs.rate,
    );
    const heldLevel = shared(
      maw.settings.map(({ control, head }) => (control.status === WellStatus.Held ? valueAt(head, step) : 0)),
      last?.inputs.heldLevel,
    );
    const rows = maw.settings.map((settings, well) => controlAt(step, well, settings, rate[well], maw, note));
    const controls = columnsOf(rows, FREE_WELL, last?.controls);
    if (controls === last?.controls && rate === last.inputs.rate && heldLevel === last.inputs.heldLevel) return last;
    const inputs = { rate, heldLevel, skinConductivity };
    return (maw.table = { kind: "multi-node-well", feature, nodes, firstScreen, screens, controls, inputs });
  };
  if (options.MAW_FLOW_REDUCE_CSV) note("the file of MAW_FLOW_REDUCE_CSV is not written");
  return {
    tableAt,
    observations: { file: options.OBS6, ...mawObservations(maw) },
    output: mawOutput(maw, options),
    ...(options.MOVER && { mover: { feature } }),
  };
};

function shared(values: number[], earlier?: Float64Array): Float64Array {
  const array = Float64Array.from(values);
  return earlier && mayShareTable(earlier, array) ? earlier : array;
}

function controlAt(
  step: TimeStep,
  well: number,
  settings: WellSettings,
  rate: number,
  { wells, table, stores, spills }: MawPackage,
  note: (message: string) => void,
): WellControl {
  const control = { ...settings.control, ...(!spills && NO_SPILL) };
  if (!spills && settings.control.spillConductance > 0)
    note("FLOWING_WELL has no effect without the option FLOWING_WELLS, as in MODFLOW");
  if (stores) control.storageArea = Math.PI * wells[well].radius ** 2;
  if (rate >= 0 || Number.isNaN(control.limit)) control.stopBelow = 0;
  const before = table?.controls[step.indexInPeriod === 0 ? "spillLevel" : "earlierSpillLevel"];
  control.earlierSpillLevel = before?.[well] ?? control.spillLevel;

  if (control.stopBelow > 0)
    note(
      "with SHUT_OFF, a pump stops and starts by its solved rate. MODFLOW decides this from unfinished iterations, so its rates can differ",
    );
  if (stores && !step.steady && rate !== 0 && !Number.isNaN(control.limit))
    note(
      "a well at its HEAD_LIMIT stands at that level. MODFLOW counts the well's storage with the opposite sign there, so it differs while the level moves",
    );
  if (stores && !step.steady && control.spillConductance > 0)
    note(
      "a FLOWING_WELL stores water up to its own level. MODFLOW takes it to be full at the start of every step, so it differs while the well does not flow",
    );
  return control;
}
