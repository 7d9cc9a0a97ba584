import { addFeature, Role, type GroundwaterUptake, type StackTable, type TimeStep, type WaveRules } from "@adj/flow";
import { BlockFile } from "../blocks/block-file.js";
import type { PackageReader } from "../package/context.js";
import { PACKAGE_OPTIONS, PackageInput } from "../package/package-input.js";
import { checkAreas, readCells, stacksOf } from "./uzf-cells.js";
import { UzfObservations } from "./uzf-observations.js";
import { uzfOutput } from "./uzf-output.js";
import type { UzfPackage } from "./uzf-package.js";
import { UzfStresses } from "./uzf-periods.js";

const FORMAT = {
  options: {
    ...PACKAGE_OPTIONS,
    AUXMULTNAME: "word",
    WATER_CONTENT: "output-file",
    BUDGET: "output-file",
    BUDGETCSV: "output-file",
    PACKAGE_CONVERGENCE: "ignored",
    MOVER: "flag",
    SIMULATE_ET: "flag",
    LINEAR_GWET: "flag",
    SQUARE_GWET: "flag",
    SIMULATE_GWSEEP: "flag",
    UNSAT_ETWC: "flag",
    UNSAT_ETAE: "flag",
    DEV_NO_FINAL_CHECK: "ignored",
  },
  dimensions: { NUZFCELLS: "count", NTRAILWAVES: "count", NWAVESETS: "count" },
  blocks: ["PACKAGEDATA", "PERIOD"],
} as const;

/** By the number of the time unit. */
const DAY = [1, 86_400, 1440, 24, 1, 1 / 365];
const MOST_TRAILING_WAVES = 10_000;

const GROUNDWATER_UPTAKE: Record<string, GroundwaterUptake | undefined> = {
  SIMULATE_ET: undefined,
  LINEAR_GWET: { isLinear: true, fadeShare: 1e-4 },
  SQUARE_GWET: { isLinear: false, fadeShare: 1e-3 },
};

export const readUzf: PackageReader = (entry, context) => {
  const { model } = context;
  const file = new BlockFile(entry, FORMAT, context.files);
  const { options, dimensions } = file;
  const input = new PackageInput(options, context);
  const [count, trailingWaves, waveSets] = (["NUZFCELLS", "NTRAILWAVES", "NWAVESETS"] as const).map((name) => {
    if (dimensions.required(name) < 1) throw dimensions.error(name, `${name} is 0, but must be at least 1`);
    return dimensions.required(name);
  });
  if (trailingWaves > MOST_TRAILING_WAVES)
    throw dimensions.error("NTRAILWAVES", `NTRAILWAVES cannot be more than ${MOST_TRAILING_WAVES}`);
  const cells = readCells(file.block("PACKAGEDATA"), count, input, model);
  const stacks = stacksOf(cells);
  const nodes = Int32Array.from(cells, ({ node }) => node);
  const conductivity = Float64Array.from(cells, (cell) => cell.conductivity);
  const cellAreas = Float64Array.from(nodes, (node) => model.nodes.area[node]);
  const multiplier =
    options.AUXMULTNAME === undefined ? undefined : input.auxiliaryNames.indexOf(options.AUXMULTNAME.toUpperCase());
  if (multiplier === -1)
    throw options.error("AUXMULTNAME", `${options.AUXMULTNAME} is not among the auxiliary variables`);
  if (multiplier === undefined && new Set(nodes).size < count) checkAreas(cells, cellAreas, model);

  // Each of these options undoes what those before it have said.
  const lastOf = (names: string[]): string | undefined => Object.keys(options).findLast((name) => names.includes(name));
  const uptake = lastOf(["SIMULATE_ET", "UNSAT_ETWC", "UNSAT_ETAE"]);
  const fromGroundwater = GROUNDWATER_UPTAKE[lastOf(Object.keys(GROUNDWATER_UPTAKE)) ?? "SIMULATE_ET"];
  if (uptake === "UNSAT_ETAE")
    context.warn(
      `${file.path}: with UNSAT_ETAE, roots take no more than the potential rate. MODFLOW's own iteration for that can fail and take nothing, so results can differ`,
    );

  const about = { kind: "UZF cell", type: "uzf", name: entry.name, modelName: context.entry.name };
  const port = { role: Role.Port };
  const feature = addFeature(
    (model.features ??= []),
    model.nodes.count,
    about,
    nodes,
    options.MOVER ? { inlet: port, offer: port, taken: port } : {},
  );
  const uzf: UzfPackage = {
    cells,
    unknowns: model.features[feature].unknowns,
    auxiliaryNames: input.auxiliaryNames,
    seeps: Boolean(options.SIMULATE_GWSEEP),
    hasUptake: uptake !== undefined,
    hasGroundwaterEt: fromGroundwater !== undefined,
    moves: Boolean(options.MOVER),
  };
  const waves: WaveRules = {
    scheme: "fronts",
    trailingWaves,
    firstDrop: 1e-9,
    capacity: trailingWaves * waveSets,
    capacitySetting: `NWAVESETS of ${entry.name}`,
    tolerance: 1e-9 / 0.3048 / DAY[context.timeUnit],
  };

  const observations = new UzfObservations(uzf);
  const stresses = new UzfStresses(count, input, multiplier);
  const periods = file.periods();
  let table: StackTable | undefined;
  const tableAt = (step: TimeStep): StackTable => {
    const block = step.indexInPeriod === 0 ? periods.get(step.period) : undefined;
    if (block) stresses.read(block);
    if (!stresses.moveTo(step) && table) return table;
    const { auxiliary } = stresses;
    const areas =
      multiplier === undefined ? cellAreas : cellAreas.map((area, cell) => area * auxiliary[multiplier][cell]);
    if (multiplier !== undefined) checkAreas(cells, areas, model);
    const suction = {
      airEntry: stresses.values("HA"),
      rootPressure: stresses.values("HROOT"),
      rootActivity: stresses.values("ROOTACT"),
    };
    const observed = table ? table.observed : observations.observed;
    return (table = {
      kind: "unsaturated-stacks",
      ...{ feature, nodes, stacks, areas, waves, seeps: uzf.seeps },
      inputs: { infiltration: stresses.values("FINF"), potentialEt: stresses.values("PET"), conductivity },
      roots: {
        extinctionDepth: stresses.values("EXTDP"),
        ...(uptake && { extinctionContent: stresses.values("EXTWC") }),
        ...(uptake === "UNSAT_ETAE" && { suction }),
        ...(fromGroundwater && { fromGroundwater }),
      },
      ...(observed && { observed }),
      ...(auxiliary.length > 0 && { auxiliary }),
    });
  };
  return {
    tableAt,
    observations: Object.assign(observations, { file: options.OBS6 }),
    output: uzfOutput(uzf, options),
    ...(options.MOVER && { mover: { feature } }),
  };
};
