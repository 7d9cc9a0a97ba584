import { addLakes, lakeBed, type LakeRules, type LakeTable, type OutletLaw, type TimeStep } from "@adj/flow";
import { mayShareTable } from "@adj/simulation";
import { BlockFile } from "../blocks/block-file.js";
import type { ModelContext, PackageReader } from "../package/context.js";
import { PackageInput } from "../package/package-input.js";
import { readBasins } from "./lak-basins.js";
import { type ConnectionRow, readConnections } from "./lak-connections.js";
import { LAK_FORMAT, type LakFile, type OutletRow, readLakeRows, readOutletRows } from "./lak-file.js";
import { lakeObservations } from "./lak-observations.js";
import { lakeOutput } from "./lak-output.js";
import { LakePeriods, type LakeSetting } from "./lak-periods.js";

/** In metres and seconds. */
const GRAVITY = 9.80665;
const WEIR_COEFFICIENT = 0.61;

const RULES: LakeRules = {
  newStageWeight: 1,
  smoothing: 1e-6,
  drawsOn: "larger",
  passesFixedNodes: false,
  aquiferGets: "lost",
  covers: "all",
};

const SETTING_OF_INPUT = {
  stage: "STAGE",
  rainfall: "RAINFALL",
  evaporation: "EVAPORATION",
  runoff: "RUNOFF",
  inflow: "INFLOW",
  withdrawal: "WITHDRAWAL",
  outletRate: "RATE",
  sill: "INVERT",
  width: "WIDTH",
  roughness: "ROUGH",
  slope: "SLOPE",
} as const satisfies Record<string, LakeSetting>;

type TimedInput = keyof typeof SETTING_OF_INPUT;

export const readLak: PackageReader = (entry, context) => {
  const file = new BlockFile(entry, LAK_FORMAT, context.files);
  const { options } = file;
  const input = new PackageInput(options, context);
  const lakes = readLakeRows(file, input);
  const byLake = readConnections(file, input, lakes, context);
  const basins = readBasins(file, input, byLake, context);
  const outlets = readOutletRows(file, input, lakes.length);
  const connections = byLake.flat();

  const features = (context.model.features ??= []);
  const feature = addLakes(
    features,
    context.model.nodes.count,
    {
      name: entry.name,
      modelName: context.entry.name,
      ...(input.hasNames && { labels: lakes.map(({ name }) => name ?? "") }),
    },
    byLake.map(([{ node }]) => node),
    lakes.map(({ stage }) => stage),
    { movedOutlets: options.MOVER && outlets.map(({ lake }) => lake) },
  );
  const { inlet } = features[feature].unknowns;
  const layout = {
    kind: "lake",
    feature,
    nodes: Int32Array.from(connections, ({ node }) => node),
    members: Int32Array.from(connections, ({ lake }) => lake),
    bed: lakeBed(connections),
    basins,
    outlets: outlets.map(({ lake, target, type }) => ({
      lake,
      target: target < 0 ? -1 : inlet + target,
      law: outletLaw(type, file),
    })),
    rules: RULES,
  } as const;
  const constants = {
    leakance: Float64Array.from(connections, ({ leakance }) => leakance),
    barrierConductivity: new Float64Array(0),
    bankRoughness: new Float64Array(0),
    catchment: new Float64Array(lakes.length),
  };

  const periods = new LakePeriods(file, input, lakes, outlets);
  const refuseChanges = conductivityGuard(connections, context);
  let table: LakeTable | undefined;
  return {
    tableAt(step) {
      refuseChanges();
      periods.enter(step);
      const timed = timedInputs(periods, step, table);
      const isSame =
        table?.status === periods.status &&
        Object.entries(timed).every(([name, values]) => table!.inputs[name as TimedInput] === values);
      if (!isSame) table = { ...layout, status: periods.status, inputs: { ...constants, ...timed } };
      return table;
    },
    observations: lakeObservations(options.OBS6, features[feature], layout, () => table!),
    output: lakeOutput(file, features[feature], new LakePeriods(file, input, lakes, outlets)),
    ...(options.MOVER && { mover: { feature, providers: outlets.length, members: outlets.map(({ lake }) => lake) } }),
  };
};

/** Arrays that have not changed are those of the last table. */
function timedInputs(
  periods: LakePeriods,
  step: TimeStep,
  last: LakeTable | undefined,
): Record<TimedInput, Float64Array> {
  const inputs = {} as Record<TimedInput, Float64Array>;
  for (const name of Object.keys(SETTING_OF_INPUT) as TimedInput[]) {
    const given = periods.valuesAt(SETTING_OF_INPUT[name], step);
    const values = name === "outletRate" ? given.map((rate) => -rate) : given;
    inputs[name] = last && mayShareTable(last.inputs[name], values) ? last.inputs[name] : values;
  }
  return inputs;
}

function outletLaw(type: OutletRow["type"], { options }: LakFile): OutletLaw {
  if (type === "SPECIFIED") return { kind: "pumped" };
  const { LENGTH_CONVERSION: length = 1, TIME_CONVERSION: time = 1, DEV_MAXIMUM_OUTLET_DEPTH: depth = 0 } = options;
  if (length < 0) throw options.error("LENGTH_CONVERSION", `LENGTH_CONVERSION is ${length}, but cannot be negative`);
  const limit = depth > 0 && { greatestDepth: depth };
  if (type === "MANNING") return { kind: "channel", coefficient: Math.cbrt(length) * time, ...limit };
  return {
    kind: "weir",
    coefficient: (2 / 3) * WEIR_COEFFICIENT * Math.sqrt(2 * GRAVITY * length * time ** 2),
    ...limit,
  };
}

/** MODFLOW keeps a lake's conductances at the first conductivities, which a step with TVK no longer has. */
function conductivityGuard(connections: ConnectionRow[], { model }: ModelContext): () => void {
  const connectionAt = new Map(connections.map((connection) => [connection.node, connection]));
  let checked = 0;
  return () => {
    for (; checked < model.tables.length; checked++) {
      const { kind, nodes, inputs } = model.tables[checked];
      if (kind !== "property" || !("conductivity" in inputs || "verticalConductivity" in inputs)) continue;
      const changed = connectionAt.get(nodes.find((node) => connectionAt.has(node)) ?? -1);
      if (changed)
        throw changed.line.error(`TVK changes this cell of lake ${changed.lake + 1}, which is not supported`);
    }
  };
}
