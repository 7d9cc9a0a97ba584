// IBS and SUB describe the same beds in two layouts.
import { InputError } from "@adj/base";
import { addFeature, NodeStatus } from "@adj/flow";
import { InputFormat, type TextReader } from "@adj/fortran";
import { describeCell } from "@adj/simulation";
import type { Plane } from "./arrays.js";
import type { PeriodReader, StressContext, StressPackage } from "./stresses/stress-package.js";

const UNWRITTEN = "subsidence, compaction and preconsolidation heads are not written";

export const readIbs: StressPackage = (reader, context) => {
  if (context.nameFile.entry("SUB")) throw reader.error("a model cannot have both IBS and SUB");
  const fields = reader.line("IIBSCB IIBSOC").fixed();
  context.budgetUnits.IBS = fields.integer("IIBSCB");
  if (fields.integer("IIBSOC") > 0) context.note(fields.place, UNWRITTEN);
  const flags = new Int32Array(context.dis.shape.layers);
  InputFormat.parse("(40I2)")!.read(reader, flags, "IBQ");
  const layers = [...flags.keys()].filter((layer) => flags[layer] > 0);
  return readSystems(reader, layers, context, { type: "IBS", label: "INTERBED STORAGE", endsAtBottom: false });
};

export const readSub: StressPackage = (reader, context) => {
  const line = reader.line("ISUBCB ISUBOC NNDB NDB");
  const [budgetUnit, outputs, count, delayed] = ["ISUBCB", "ISUBOC", "NNDB", "NDB"].map((item) => line.integer(item));
  if (delayed > 0)
    throw line.error(
      `unsupported option of SUB: delay beds (NDB is ${delayed}). They change the flow, so cannot be left out`,
    );
  if (count < 1) throw line.error(`NNDB is ${count} and NDB is ${delayed}, but SUB needs a system of interbeds`);
  context.budgetUnits.SUB = budgetUnit;
  if (outputs > 0) context.note(line.place, UNWRITTEN);
  reader.checkRoom(count, "systems of interbeds");
  const list = reader.list("LN");
  const layers = Array.from({ length: count }, (_, system) => {
    const [layer, most] = [list.integer("LN"), context.dis.shape.layers];
    if (layer < 1 || layer > most)
      throw list.error(`system ${system + 1} is in layer ${layer}, but the grid has ${most}`);
    return layer - 1;
  });
  return readSystems(reader, layers, context, { type: "SUB", label: "INST. IB STORAGE", endsAtBottom: context.newton });
};

function readSystems(
  reader: TextReader,
  layers: number[],
  context: StressContext,
  { type, label, endsAtBottom }: { type: string; label: string; endsAtBottom: boolean },
): PeriodReader {
  const { dis, features, tables, numbering, properties } = context;
  const steady = dis.periods.findLastIndex((period) => period.steady);
  if (steady > 0)
    throw reader.error(`with ${type}, only the first stress period can be steady, but period ${steady + 1} is`);
  const entries = layers.flatMap((layer) => readSystem(reader, layer, context));
  const column = (name: keyof Entry): Float64Array => Float64Array.from(entries, (entry) => entry[name]);
  const nodes = Int32Array.from(column("node"));
  const about = { kind: "interbed", type: type.toLowerCase(), name: type };
  const table = tables.length;
  tables.push({
    kind: "interbeds",
    feature: addFeature(features, numbering.status.length, about, nodes, {}),
    nodes,
    inputs: { elastic: column("elastic"), inelastic: column("inelastic") },
    preconsolidationHeads: column("lowest"),
    dryHead: asLimit(properties.dryHead),
    endsAtBottom,
  });
  context.reports.push({
    budget: [{ type, label, form: "grid", flows: ({ flows }) => flows.stresses.filter((own) => own.table === table) }],
  });
  return () => [table];
}

/** MODFLOW takes the marker of a cell without a head for a head. NaN is lower than nothing. */
const asLimit = (marker: number): number => (Number.isNaN(marker) ? Number.MAX_VALUE : marker);

type Entry = Record<"node" | "lowest" | "elastic" | "inelastic", number>;

function readSystem(reader: TextReader, layer: number, { arrays, basic, dis, numbering }: StressContext): Entry[] {
  const { grid, layerStarts, status } = numbering;
  const [lowest, elastic, inelastic] = ["HC", "Sfe", "Sfv", "COM"].map((item) =>
    arrays.reals(reader, `${item} of layer ${layer + 1}`, dis.shape, { layers: [layer] }),
  );
  return Array.from(grid.cellOfNode.subarray(layerStarts[layer], layerStarts[layer + 1]), (cell, n) => {
    const [node, position] = [layerStarts[layer] + n, cell % (grid.rows * grid.columns)];
    const storage = ({ values, item, place }: Plane): number => {
      if (values[position] >= 0 || status[node] === NodeStatus.Fixed) return values[position];
      throw new InputError(
        `at ${describeCell(grid, cell)}, ${item} is ${values[position]}, but cannot be negative`,
        place,
      );
    };
    const limit = status[node] === NodeStatus.Dormant ? asLimit(basic.inactiveHead) : Infinity;
    return {
      node,
      lowest: Math.min(lowest.values[position], limit),
      elastic: storage(elastic),
      inelastic: storage(inelastic),
    };
  });
}
