import type { LakeTable } from "@adj/flow";
import { partOf, tableInput, type Parts } from "./parts.js";

export const LAKE_INPUTS: Record<string, Parts> = {
  "lak-leakance": tableInput(["lake"], ["leakance"]),
  "lak-rainfall": tableInput(["lake"], ["rainfall"], { lumpedOnly: true }),
  "lak-evaporation": tableInput(["lake"], ["evaporation"], { lumpedOnly: true }),
};

/** VKCB or Vcont under the lakes. It belongs to the lake's own cells, one layer up from the connections' nodes. */
export const lakeBarriers =
  (isLeakance: boolean): Parts =>
  ({ model, grid, flowPackage }) =>
    model.tables.flatMap((table, index) => {
      if (table.kind !== "lake" || isLeakance !== (flowPackage === "BCF6")) return [];
      const { nodes, bed, inputs } = table;
      const cellOf = (entry: number): number =>
        nodes[entry] >= 0 && bed.barrierThickness[entry] > 0
          ? grid.cellOfNode[nodes[entry]] - grid.rows * grid.columns
          : -1;
      return [{ table: index, input: "barrierConductivity", ...partOf(inputs.barrierConductivity, cellOf) }];
    });

/** The roughness of a stream also sets the flow into it from a lake. That part is reported at its first reach. */
export const outletRoughness: Parts = tableInput(["lake"], ["roughness", "bankRoughness"], {
  where: (table) => table.kind === "lake" && table.outlets.some(({ law }) => law.kind === "stream"),
  nodes: (table, { model }) =>
    (table as LakeTable).outlets.map(({ target }) => {
      const { first, near } = model.features!.findLast(({ first }) => first <= target)!;
      return near[target - first];
    }),
});
