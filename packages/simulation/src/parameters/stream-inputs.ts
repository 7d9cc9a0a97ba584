import type { StressTable } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { tableInput, type Parts } from "./parts.js";

const ofType =
  (type: string) =>
  (table: StressTable, { model }: FlowModel): boolean =>
    "feature" in table && model.features![table.feature].type === type;

export const STREAM_INPUTS = {
  "sfr-k": tableInput(["stream"], ["conductivity"], { where: ofType("sfr") }),
  "sfr-roughness": tableInput(["stream"], ["roughness", "bankRoughness"], { where: ofType("sfr") }),
  "sfr-inflow": tableInput(["stream"], ["inflow"], { where: ofType("sfr") }),
  "str-cond": tableInput(["stream"], ["conductivity"], { where: ofType("str") }),
  "res-k": tableInput(["reservoir"], ["conductivity"]),
} satisfies Record<string, Parts>;
