import { addFeature } from "../features.js";
import { Role, type Feature } from "../model.js";

export interface WellPlaces {
  nodes: Int32Array;
  firstScreen: Int32Array;
  /** Each well's level at the start. */
  initial: ArrayLike<number>;
  hasPorts?: boolean;
}

/** Appends the feature of some multi-node wells, and returns its index. */
export function addWells(
  features: Feature[],
  nodeCount: number,
  about: Pick<Feature, "type" | "name" | "modelName" | "labels" | "goesByLabel">,
  { nodes, firstScreen, initial, hasPorts }: WellPlaces,
): number {
  const cells = firstScreen
    .slice(0, -1)
    .map((first, well) => nodes.subarray(first, firstScreen[well + 1]).find((node) => node >= 0) ?? -1);
  const quantities = { head: [{ unknowns: "head" }], rate: [{ group: "pump" }] };
  const port = { role: Role.Port };
  return addFeature(features, nodeCount, { ...about, kind: "well", quantities }, cells, {
    head: { role: Role.Level, initial },
    stop: { role: Role.Rate },
    ...(hasPorts && { inlet: port, offer: port, taken: port }),
  });
}
