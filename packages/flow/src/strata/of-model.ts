import { resident } from "@adj/base";
import type { Model } from "../model.js";
import type { Strata, StrataTable } from "./table.js";

export function strataOf({ tables }: Model): Strata | undefined {
  const index = tables.findIndex(({ kind }) => kind === "strata");
  return index < 0 ? undefined : { ...(resident(tables[index]) as StrataTable), index };
}

/** A node whose head lies in one slice in the first state, and in another in the second. */
export function strataKink(
  model: Model,
  before: Float64Array,
  after: Float64Array,
): { what: string; node: number } | undefined {
  const strata = strataOf(model);
  const node = strata?.nodes.find((node, slice) => {
    const passes = (level: number): boolean => before[node] < level !== after[node] < level;
    const isConvertible = model.units[model.nodes.unit[node]].thickness === "convertible";
    return isConvertible && (passes(strata.top[slice]) || passes(strata.bottom[slice]));
  });
  return node === undefined ? undefined : { what: "the head passes into another hydrogeologic unit", node };
}
