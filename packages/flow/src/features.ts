// Streams, lakes, wells and movers have unknowns of their own, which follow the cells' heads in every state.
import type { Feature, Model, Role } from "./model.js";

export function unknownCount({ nodes, features }: Pick<Model, "nodes" | "features">): number {
  const last = features?.at(-1);
  return last ? last.first + last.roles.length : nodes.count;
}

/** One unknown for each member of a feature: each reach, say. */
export interface UnknownBlock {
  role: Role;
  /** By default the feature's count. */
  count?: number;
  /** By default 0. */
  initial?: ArrayLike<number>;
  /** A cell near each, or -1. By default that of the member at the same place in the feature's list. */
  cells?: ArrayLike<number>;
}

/**
 * Appends a feature, and returns its index. `blocks` become `feature.unknowns`, each a run of unknowns under its name.
 * @param cells A node near each member, or -1, which guides the solver's ordering.
 */
export function addFeature(
  features: Feature[],
  nodeCount: number,
  about: Omit<Feature, "first" | "roles" | "initial" | "near" | "unknowns" | "count" | "cells">,
  cells: ArrayLike<number>,
  blocks: Record<string, UnknownBlock>,
): number {
  const last = features.at(-1);
  const first = last ? last.first + last.roles.length : nodeCount;
  const size = Object.values(blocks).reduce((sum, { count = cells.length }) => sum + count, 0);
  const [roles, initial, near] = [new Uint8Array(size), new Float64Array(size), new Int32Array(size).fill(-1)];
  const unknowns: Feature["unknowns"] = {};
  let start = 0;
  for (const [name, block] of Object.entries(blocks)) {
    const { count = cells.length } = block;
    roles.fill(block.role, start, start + count);
    if (block.initial) initial.set(block.initial, start);
    if (block.cells || count === cells.length) near.set(block.cells ?? cells, start);
    unknowns[name] = first + start;
    start += count;
  }
  return (
    features.push({
      ...about,
      count: cells.length,
      cells: Int32Array.from(cells),
      first,
      roles,
      initial,
      near,
      unknowns,
    }) - 1
  );
}

/** `count` unknowns in a row, as a flow group lists them. */
export function unknownRun(first: number, count: number): Int32Array {
  return Int32Array.from({ length: count }, (_, n) => first + n);
}

export function unknownsWithRole({ features = [] }: Pick<Model, "features">, role: Role): Int32Array {
  return Int32Array.from(
    features.flatMap(({ first, roles }) => [...roles.keys()].filter((n) => roles[n] === role).map((n) => first + n)),
  );
}

/** Such as "the stage of reach 4 of SFR". */
export function describeUnknown({ features = [] }: Pick<Model, "features">, unknown: number): string {
  const { kind, name, unknowns } = features.findLast(({ first }) => first <= unknown)!;
  const [block, first] = Object.entries(unknowns).findLast(([, start]) => start <= unknown)!;
  return `the ${block} of ${kind} ${unknown - first + 1} of ${name}`;
}

/** Gives each feature's unknowns the place of a cell near them, or else that of the unknown before. */
export function withFeatureCoordinates(model: Model, coordinates: readonly Float64Array[]): readonly Float64Array[] {
  if (!model.features?.length) return coordinates;
  return coordinates.map((ofNodes) => {
    const axis = new Float64Array(unknownCount(model));
    axis.set(ofNodes);
    for (const { first, near } of model.features!)
      near.forEach((node, n) => (axis[first + n] = axis[node < 0 ? first + n - 1 : node]));
    return axis;
  });
}
