import { tableInput, type Parts } from "./parts.js";

function ofWells(type: string, input: string): Parts {
  return tableInput(["multi-node-well"], [input], {
    where: (table, { model }) => "feature" in table && model.features![table.feature].type === type,
    lumpedOnly: true,
  });
}

/** The inputs of multi-node wells, and of flows and heads that follow time series. */
export const WELL_INPUTS: Record<string, Parts> = {
  "mnw-q": ofWells("mnw", "rate"),
  "mnw-skin-k": ofWells("mnw", "skinConductivity"),
  "maw-q": ofWells("maw", "rate"),
  "maw-skin-k": ofWells("maw", "skinConductivity"),
  "fhb-q": tableInput(["specified-flow"], ["rate"]),
  "fhb-head": tableInput(["specified-head"], ["startHead", "endHead"], { where: (table) => "isTabulated" in table }),
};
