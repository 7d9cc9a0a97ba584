import { addFeature, REACH_QUANTITIES, Role, type StreamRules } from "@adj/flow";
import { BlockFile } from "../blocks/block-file.js";
import type { PackageReader } from "../package/context.js";
import { PACKAGE_OPTIONS, PackageInput } from "../package/package-input.js";
import { readConnections } from "./connections.js";
import { CrossSections } from "./cross-sections.js";
import { Network, type NetworkParts } from "./network.js";
import { sfrObservations } from "./observations.js";
import { SfrOutput } from "./output.js";
import { readReaches } from "./reaches.js";

const FORMAT = {
  options: {
    ...PACKAGE_OPTIONS,
    STORAGE: "flag",
    MOVER: "flag",
    STAGE: "output-file",
    BUDGET: "output-file",
    BUDGETCSV: "output-file",
    UNIT_CONVERSION: "real",
    LENGTH_CONVERSION: "real",
    TIME_CONVERSION: "real",
    PRINT_STAGE: "ignored",
    PACKAGE_CONVERGENCE: "ignored",
    MAXIMUM_PICARD_ITERATIONS: "ignored",
    MAXIMUM_ITERATIONS: "ignored",
    MAXIMUM_DEPTH_CHANGE: "ignored",
    DEV_NO_CHECK: "ignored",
    DEV_NO_FINAL_CHECK: "ignored",
    DEV_STORAGE_WEIGHT: "ignored",
  },
  dimensions: { NREACHES: "count" },
  blocks: ["PACKAGEDATA", "CROSSSECTIONS", "CONNECTIONDATA", "DIVERSIONS", "INITIALSTAGES", "PERIOD"],
} as const;

export const readSfr: PackageReader = (entry, context) => {
  const { model, files, warn } = context;
  const file = new BlockFile(entry, FORMAT, files);
  const { options } = file;
  if (options.STORAGE && context.steps.some(({ steady }) => !steady))
    throw options.error(
      "STORAGE",
      "STORAGE is not supported: reaches store no water here. It changes the flow, so cannot be left out",
    );
  const input = new PackageInput(options, context);
  const reaches = readReaches(file.block("PACKAGEDATA"), file.dimensions.required("NREACHES"), input, warn);
  const connections = readConnections(file, reaches);

  const labels = input.hasNames && { labels: reaches.map(({ name }) => name ?? "") };
  const about = {
    kind: "reach",
    type: "sfr",
    name: entry.name,
    modelName: context.entry.name,
    quantities: REACH_QUANTITIES,
    ...labels,
  };
  const port = { role: Role.Port };
  const ports = { inlet: port, ...(options.MOVER && { received: port, offer: port, taken: port }) };
  const index = addFeature(
    (model.features ??= []),
    model.nodes.count,
    about,
    reaches.map(({ node }) => node),
    ports,
  );
  const feature = model.features[index];

  const detailed = Boolean(options.OBS6 ?? options.STAGE ?? options.BUDGET ?? options.BUDGETCSV);
  const common = { feature: index, rules: rulesOf(options), detailed };
  const parts: NetworkParts = {
    reaches,
    connections,
    input,
    sections: new CrossSections(files),
    firstInlet: feature.unknowns.inlet,
    common,
    warn,
  };
  const network = new Network(parts);
  for (const block of file.blocks("CROSSSECTIONS")) network.readSections(block);
  const periods = file.periods();
  const output = new SfrOutput(parts, feature);
  return {
    tableAt(step) {
      const table = network.tableAt(step, step.indexInPeriod === 0 ? periods.get(step.period) : undefined);
      if (step.indexInPeriod === 0) output.keepAuxiliary(step.period);
      return table;
    },
    observations: { file: options.OBS6, ...sfrObservations(network, parts, feature) },
    output: {
      savesFlows: options.SAVE_FLOWS ?? false,
      budget: (solved) => output.aquiferBudget(solved),
      arrays: [{ file: options.STAGE, text: "STAGE", values: (solved) => output.stages(solved) }],
      ownBudget: { file: options.BUDGET, csvFile: options.BUDGETCSV, records: (solved) => output.ownBudget(solved) },
    },
    ...(options.MOVER && { mover: { feature: index } }),
  };
};

function rulesOf(options: BlockFile<typeof FORMAT>["options"]): StreamRules {
  const names = ["UNIT_CONVERSION", "LENGTH_CONVERSION", "TIME_CONVERSION"] as const;
  const [unit, length, time] = names.map((name) => {
    const factor = options[name] ?? 1;
    if (factor <= 0) throw options.error(name, `${name} is ${factor}, but must be above 0`);
    return factor;
  });
  if (unit !== 1 && (options.LENGTH_CONVERSION ?? options.TIME_CONVERSION) !== undefined)
    throw options.error("UNIT_CONVERSION", "UNIT_CONVERSION cannot be given with LENGTH_CONVERSION or TIME_CONVERSION");
  return {
    manningFactor: unit * Math.cbrt(length) * time,
    needInflow: "none",
    rainsOnBanks: true,
    seeksWetCell: true,
  };
}
