import type { Parameter, ParameterPart } from "@adj/adjoint";
import { PROBE_WELL_RATE } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { nodeInput, partOf, tableInput, type Parts, type Where } from "./parts.js";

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
  recharge: tableInput(["recharge"], ["rate"]),
  "evt-rate": tableInput(["evapotranspiration", "segmented-evapotranspiration"], ["rate"]),
  "wel-q": wellRates,
  "riv-cond": tableInput(["river"], ["conductance"]),
  "riv-stage": tableInput(["river"], ["stage"]),
  "ghb-cond": tableInput(["general-head"], ["conductance"]),
  "ghb-head": tableInput(["general-head"], ["head"]),
  "drn-cond": tableInput(["drain"], ["conductance"]),
  "drn-elev": tableInput(["drain"], ["elevation"]),
  "chd-head": tableInput(["specified-head"], ["startHead", "endHead"]),
};

export const INPUT_NAMES = Object.keys(INPUTS);

/** A multiplier, now 1, on all of an input's values; undefined when the model has no such input. */
export function inputParameter(flow: FlowModel, name: string): Parameter | undefined {
  const parts = INPUTS[name](flow).filter(({ entries }) => entries.length > 0);
  return parts.length ? { name, type: name, value: 1, parts } : undefined;
}

/** The lumped value scales the wells that exist. The map is that of a new well in each cell. */
function wellRates(flow: FlowModel): ParameterPart[] {
  const { cellOfNode } = flow.grid;
  const wells = tableInput(["well"], ["rate"])(flow).map((part): ParameterPart => ({ ...part, only: "lumped" }));
  const probes = partOf(new Float64Array(cellOfNode.length), (node) => cellOfNode[node]);
  return [...wells, { input: PROBE_WELL_RATE, ...probes, only: "distributed" }];
}
