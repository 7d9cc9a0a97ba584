import type { Parameter, ParameterPart } from "@adj/adjoint";
import { PROBE_WELL_RATE, type NodeInputs, type StressTable, type Unit } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";

type Parts = (flow: FlowModel) => ParameterPart[];
type Where = (unit: Unit, index: number, flow: FlowModel) => boolean;

const inBcf: Where = (_unit, _index, { flowPackage }) => flowPackage === "BCF6";
const notInBcf: Where = (...at) => !inBcf(...at);
const hasYield: Where = (unit) => unit.storage !== "confined";
const isTransient: Where = (_unit, _index, { model }) => model.periods.some(({ steady }) => !steady);

/** The inputs that `--wrt` can name, and where the model keeps each. */
const INPUTS: Record<string, Parts> = {
  hk: nodeInput("conductivity", (unit) => unit.thickness !== "one"),
  tran: nodeInput("conductivity", (unit) => unit.thickness === "one"),
  hani: nodeInput("anisotropy", notInBcf),
  vka: nodeInput("verticalConductivity"),
  vkcb: nodeInput("bedConductivity", (unit) => unit.bedBelow),
  vcont: nodeInput("leakance", (_unit, index, { model }) => index < model.units.length - 1),
  ss: nodeInput("storage", notInBcf, isTransient),
  sy: nodeInput("specificYield", notInBcf, isTransient, hasYield),
  sf1: nodeInput("storage", inBcf, isTransient),
  sf2: nodeInput("specificYield", inBcf, isTransient, hasYield),
  strt: nodeInput("initialHead"),
  recharge: tableInput(["recharge"], "rate"),
  "evt-rate": tableInput(["evapotranspiration", "segmented-evapotranspiration"], "rate"),
  "wel-q": wellRates,
  "riv-cond": tableInput(["river"], "conductance"),
  "riv-stage": tableInput(["river"], "stage"),
  "ghb-cond": tableInput(["general-head"], "conductance"),
  "ghb-head": tableInput(["general-head"], "head"),
  "drn-cond": tableInput(["drain"], "conductance"),
  "drn-elev": tableInput(["drain"], "elevation"),
  "chd-head": tableInput(["specified-head"], "startHead", "endHead"),
};

export const INPUT_NAMES = Object.keys(INPUTS);

/** A multiplier, now 1, on all of an input's values; undefined when the model has no such input. */
export function inputParameter(flow: FlowModel, name: string): Parameter | undefined {
  const parts = INPUTS[name](flow).filter(({ entries }) => entries.length > 0);
  return parts.length ? { name, type: name, value: 1, parts } : undefined;
}

/** The entries of `values` whose cell is not -1. */
function partOf(values: Float64Array, cellOf: (entry: number) => number): Omit<ParameterPart, "input"> {
  const entries = new Int32Array(values.length);
  const cells = new Int32Array(values.length);
  const multipliers = new Float64Array(values.length);
  let count = 0;
  for (let entry = 0; entry < values.length; entry++) {
    const cell = cellOf(entry);
    if (cell < 0) continue;
    entries[count] = entry;
    cells[count] = cell;
    multipliers[count++] = values[entry];
  }
  return { entries: entries.slice(0, count), cells: cells.slice(0, count), multipliers: multipliers.slice(0, count) };
}

function nodeInput(input: keyof NodeInputs, ...conditions: Where[]): Parts {
  return (flow) => {
    const { inputs, units, nodes } = flow.model;
    const values = inputs[input];
    if (!values) return [];
    const exists = units.map((unit, index) => conditions.every((where) => where(unit, index, flow)));
    return [{ input, ...partOf(values, (node) => (exists[nodes.unit[node]] ? flow.grid.cellOfNode[node] : -1)) }];
  };
}

function tableInput(kinds: StressTable["kind"][], ...names: string[]): Parts {
  return ({ model, grid: { cellOfNode, rows, columns } }) =>
    model.tables.flatMap((table, index) => {
      if (!kinds.includes(table.kind)) return [];
      const { nodes } = table;
      const inputs: Record<string, Float64Array> = table.inputs;
      const areal = "highestWet" in table;
      const cellOf = (entry: number): number => {
        if (nodes[entry] < 0) return -1;
        return areal ? cellOfNode[nodes[entry]] % (rows * columns) : cellOfNode[nodes[entry]];
      };
      return names.map((input) => ({ table: index, input, ...partOf(inputs[input], cellOf) }));
    });
}

/** The lumped value scales the wells that exist. The map is that of a new well in each cell. */
function wellRates(flow: FlowModel): ParameterPart[] {
  const { cellOfNode } = flow.grid;
  const wells = tableInput(["well"], "rate")(flow).map((part): ParameterPart => ({ ...part, only: "lumped" }));
  const probes = partOf(new Float64Array(cellOfNode.length), (node) => cellOfNode[node]);
  return [...wells, { input: PROBE_WELL_RATE, ...probes, only: "distributed" }];
}
