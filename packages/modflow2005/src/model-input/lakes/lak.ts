import { addLakes, type Basin, type LakeRules, LakeStatus, type LakeTable, type OutletInput } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import type { LakeOutlet as StreamOutlet } from "../streams/sfr-streams.js";
import { type PeriodReader, readFlags, type StressContext } from "../stresses/stress-package.js";
import { LakFile, type LakeRates } from "./lak-file.js";
import { lakeLayout, type LakeLayout } from "./lak-layout.js";
import { lakeOutlets, releaseWatch } from "./lak-outlets.js";
import { LakeReport } from "./lak-report.js";

type LakeInputs = Omit<LakeTable["inputs"], OutletInput>;

export function readLak(reader: TextReader, context: StressContext): PeriodReader {
  const file = new LakFile(reader, context);
  const { count, theta } = file.header;
  const { stages, tables: bathymetries } = file.readStart();
  const nodeCount = context.numbering.status.length;
  const feature = addLakes(context.features, nodeCount, { name: "LAK" }, new Int32Array(count).fill(-1), stages, {
    recounts: !context.newton,
  });
  const report = new LakeReport(context, feature);
  const rules: LakeRules = {
    newStageWeight: theta,
    smoothing: 0,
    drawsOn: "start",
    passesFixedNodes: true,
    aquiferGets: "driven",
    covers: "descending",
  };
  const zeros = new Float64Array(count);
  let rates: LakeRates = { rainfall: zeros, evaporation: zeros, runoff: zeros, withdrawal: zeros };
  let layout: LakeLayout | undefined;
  let isOff = false;
  const watched = releaseWatch(context.note);
  let base: { steady: boolean; tableWith: TableWith } | undefined;

  return (period) => {
    const [arraysFlag, ratesFlag] = readFlags(reader, context, ["ITMP", "ITMP1"], period);
    if (arraysFlag >= 0) isOff = arraysFlag === 0;
    if (arraysFlag > 0) {
      layout = lakeLayout(file.readArrays(period), file.header, bathymetries, context);
      placeLakes(context, feature, layout);
    }
    if (!layout) throw reader.error(`ITMP is ${arraysFlag}, but the first stress period must give the lakes' cells`);
    if (arraysFlag !== 0 && ratesFlag >= 0) rates = file.readRates(period);

    report.layouts[period] = isOff ? undefined : layout;

    const { steady, steps } = context.dis.periods[period];
    if (arraysFlag >= 0 || ratesFlag >= 0 || base?.steady !== steady) {
      const table = {
        kind: "lake",
        feature,
        nodes: layout.nodes,
        members: layout.members,
        bed: layout.bed,
        ...(layout.columns && { columns: layout.columns }),
        basins: basinsOf(layout, steady),
        status: new Uint8Array(count).fill(isOff ? LakeStatus.Inactive : LakeStatus.Active),
        rules,
        inputs: inputsOf(layout, rates),
      } as const;
      base = { steady, tableWith: tablesByOutlets(table, layout, context) };
    }
    const bySteps = Array.from({ length: steps }, (_, step) =>
      base!.tableWith(watched(context.streams?.lakeOutlets(period, step) ?? [])),
    );
    return new Set(bySteps).size === 1 ? [bySteps[0]] : { bySteps: bySteps.map((table) => [table]) };
  };
}

type TableWith = (segments: StreamOutlet[]) => number;

/** Adds a table whenever the streams that leave the lakes are not as they were. */
function tablesByOutlets(
  base: Omit<LakeTable, "outlets" | "inputs"> & { inputs: LakeInputs },
  layout: LakeLayout,
  context: StressContext,
): TableWith {
  let last: { key: string; table: number } | undefined;
  return (segments) => {
    const key = JSON.stringify(segments);
    if (last?.key === key) return last.table;
    const { outlets, inputs } = lakeOutlets(segments, layout.bottoms, context.newton);
    last = { key, table: context.tables.push({ ...base, outlets, inputs: { ...base.inputs, ...inputs } }) - 1 };
    addBarrierParts(context, last.table, layout);
    return last.table;
  };
}

/** A transient stage comes from a volume, so it is never under the table. */
function basinsOf({ bottoms, bathymetries }: LakeLayout, steady: boolean): Basin[] {
  return bathymetries.map((bathymetry, lake) => ({
    bottom: steady ? bottoms[lake] : Math.max(bottoms[lake], bathymetry.levels[0]),
    bathymetry,
  }));
}

/** A negative RNF is the share of the rain on the lake's cells that runs into it besides. */
function inputsOf({ leakance, barrierConductivity, areas }: LakeLayout, rates: LakeRates): LakeInputs {
  const zeros = new Float64Array(areas.length);
  return {
    ...rates,
    leakance,
    barrierConductivity,
    runoff: rates.runoff.map((runoff) => Math.max(runoff, 0)),
    catchment: rates.runoff.map((runoff, lake) => Math.max(-runoff, 0) * areas[lake]),
    inflow: zeros,
    stage: zeros,
  };
}

/** The feature is made before its cells are known, because other packages need its ports. */
function placeLakes({ features }: StressContext, feature: number, { nodes, members }: LakeLayout): void {
  const { cells, near, count } = features[feature];
  nodes.forEach((node, entry) => {
    if (cells[members[entry]] < 0) cells[members[entry]] = node;
  });
  for (let start = 0; start < near.length; start += count) near.set(cells, start);
}

/** A confining bed under a lake belongs to the lake's cell, which is no node, so its parameters are tied to the table. */
function addBarrierParts({ properties, dis }: StressContext, table: number, { faces, bed }: LakeLayout): void {
  const size = dis.shape.rows * dis.shape.columns;
  const entryOfCell = new Map<number, number>();
  faces.forEach(({ layer, position }, entry) => {
    if (bed.barrierThickness[entry] > 0) entryOfCell.set((layer - 1) * size + position, entry);
  });
  for (const { parameter, input, cluster, actsIn = cluster.layer } of properties.clusters) {
    if (input !== "bedConductivity") continue;
    const entryAt = (position: number): number => entryOfCell.get(actsIn * size + position) ?? -1;
    const positions = cluster.positions.filter((position) => entryAt(position) >= 0);
    if (positions.length === 0) continue;
    parameter.parts.push({
      table,
      input: "barrierConductivity",
      entries: positions.map(entryAt),
      multipliers: cluster.multipliers.filter((_, n) => entryAt(cluster.positions[n]) >= 0),
      cells: positions.map((position) => cluster.layer * size + position),
    });
  }
}
