import type { Parameter, ParameterPart } from "@adj/adjoint";
import { PROBE_WELL_RATE } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { AQUIFER_INPUTS } from "./aquifer-inputs.js";
import { INTERBED_INPUTS, orOfStrata } from "./strata-inputs.js";
import { STREAM_INPUTS } from "./stream-inputs.js";
import { UNSATURATED_INPUTS } from "./unsaturated-inputs.js";
import { WELL_INPUTS } from "./well-inputs.js";
import { LAKE_INPUTS, lakeBarriers, outletRoughness } from "./lake-inputs.js";
import { allOf, partOf, tableInput, type Parts } from "./parts.js";

/** The inputs that `--wrt` can name, and where the model keeps each. */
const INPUTS: Record<string, Parts> = {
  ...AQUIFER_INPUTS,
  hk: orOfStrata(AQUIFER_INPUTS.hk, "conductivity"),
  hani: orOfStrata(AQUIFER_INPUTS.hani, "anisotropy"),
  vka: orOfStrata(AQUIFER_INPUTS.vka, "verticalConductivity"),
  ss: orOfStrata(AQUIFER_INPUTS.ss, "storage"),
  sy: orOfStrata(AQUIFER_INPUTS.sy, "specificYield"),
  vkcb: allOf(AQUIFER_INPUTS.vkcb, lakeBarriers(false)),
  vcont: allOf(AQUIFER_INPUTS.vcont, lakeBarriers(true)),
  recharge: tableInput(["recharge"], ["rate"]),
  "evt-rate": tableInput(["evapotranspiration", "segmented-evapotranspiration"], ["rate"]),
  "wel-q": wellRates,
  "riv-cond": tableInput(["river"], ["conductance"]),
  "riv-stage": tableInput(["river"], ["stage"]),
  "ghb-cond": tableInput(["general-head"], ["conductance"]),
  "ghb-head": tableInput(["general-head"], ["head"]),
  "drn-cond": tableInput(["drain"], ["conductance"]),
  "drn-elev": tableInput(["drain"], ["elevation"]),
  ...STREAM_INPUTS,
  "sfr-roughness": allOf(STREAM_INPUTS["sfr-roughness"], outletRoughness),
  ...LAKE_INPUTS,
  "chd-head": tableInput(["specified-head"], ["startHead", "endHead"], { where: (table) => !("isTabulated" in table) }),
  ...WELL_INPUTS,
  ...UNSATURATED_INPUTS,
  ...INTERBED_INPUTS,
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
  const wells = tableInput(["well"], ["rate"])(flow);
  for (const part of wells) part.only = "lumped";
  const probes = partOf(new Float64Array(cellOfNode.length), (node) => cellOfNode[node]);
  return [...wells, { input: PROBE_WELL_RATE, ...probes, only: "distributed" }];
}
