import { addFeature } from "../features.js";
import { Role, type Feature } from "../model.js";
import type { LakeBed } from "./table.js";

const QUANTITIES: Feature["quantities"] = {
  stage: [{ group: "stage" }],
  leakage: [{ group: "seepage", members: "table" }],
};

export interface LakeOptions {
  /** The lake of each outlet, if a mover can take from them. Each then has the ports `offer` and `taken`. */
  movedOutlets?: readonly number[];
  /** A step ends with a recount, whose stage is the further unknown `end`. Every lake then needs a bathymetry. */
  recounts?: boolean;
}

/**
 * A lake has four unknowns. `stage` sinks under the bottom of a dry lake, by what the lake cannot give, so the stage to
 * report is the law's flow of that name. The port `inlet` takes water from streams and other lakes, and `received`
 * that from movers and overland flow. `rest` is what a transient step leaves after the seepage that it can serve in
 * full: through it, a connection that goes short depends on one unknown instead of on the heads at all the others.
 * @param nodes A node near each lake, or -1.
 */
export function addLakes(
  features: Feature[],
  nodeCount: number,
  about: Pick<Feature, "name" | "modelName" | "labels">,
  nodes: ArrayLike<number>,
  stages: ArrayLike<number>,
  { movedOutlets, recounts }: LakeOptions = {},
): number {
  const port = movedOutlets && {
    role: Role.Port,
    count: movedOutlets.length,
    cells: movedOutlets.map((lake) => nodes[lake]),
  };
  return addFeature(features, nodeCount, { kind: "lake", type: "lak", quantities: QUANTITIES, ...about }, nodes, {
    stage: { role: Role.Level, initial: stages },
    inlet: { role: Role.Port },
    received: { role: Role.Port },
    rest: { role: Role.Port },
    ...(recounts && { end: { role: Role.Level, initial: stages } }),
    ...(port && { offer: port, taken: port }),
  });
}

export type LakeConnection = Record<keyof LakeBed, number>;

export function lakeBed(connections: readonly LakeConnection[]): LakeBed {
  const reals = (key: keyof LakeBed): Float64Array => Float64Array.from(connections, (row) => row[key]);
  const codes = (key: keyof LakeBed): Uint8Array => Uint8Array.from(connections, (row) => row[key]);
  return {
    contact: codes("contact"),
    through: codes("through"),
    wetTo: codes("wetTo"),
    bare: codes("bare"),
    bottom: reals("bottom"),
    top: reals("top"),
    area: reals("area"),
    length: reals("length"),
    barrierThickness: reals("barrierThickness"),
  };
}

/** The entries that belong to each lake, in order. */
export function byLake(count: number, lakeOfEntry: ArrayLike<number>): number[][] {
  const lists = Array.from({ length: count }, (): number[] => []);
  for (let entry = 0; entry < lakeOfEntry.length; entry++) lists[lakeOfEntry[entry]].push(entry);
  return lists;
}
