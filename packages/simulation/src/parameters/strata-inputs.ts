import type { StratumInput } from "@adj/flow";
import { tableInput, type Parts } from "./parts.js";

/** An input of the aquifer that hydrogeologic units hold in place of the nodes, in a model that has them. */
export const orOfStrata =
  (ofNodes: Parts, input: StratumInput): Parts =>
  (flow) => {
    const { tables, periods, units } = flow.model;
    if (!tables.some(({ kind }) => kind === "strata")) return ofNodes(flow);
    const isStorage = input === "storage" || input === "specificYield";
    if (isStorage && periods.every(({ steady }) => steady)) return [];
    if (input === "specificYield" && units.every(({ storage }) => storage === "confined")) return [];
    return tableInput(["strata"], [input])(flow);
  };

export const INTERBED_INPUTS: Record<string, Parts> = {
  "interbed-elastic": tableInput(["interbeds"], ["elastic"]),
  "interbed-inelastic": tableInput(["interbeds"], ["inelastic"]),
};
