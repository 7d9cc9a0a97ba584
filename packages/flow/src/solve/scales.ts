import { Role, type Model } from "../model.js";

const SAMPLED_CELLS = 500;

/** Of a saturated cell. */
export function transmissivity({ nodes, units, inputs }: Model, node: number): number {
  const thickness = units[nodes.unit[node]].thickness === "one" ? 1 : Math.abs(nodes.top[node] - nodes.bottom[node]);
  return inputs.conductivity[node] * thickness;
}

/** The positive value below which this share of a sample of the cells lies. */
export function quantileOfCells(
  { nodes }: Model,
  share: number,
  valueOf: (node: number) => number,
): number | undefined {
  const sample: number[] = [];
  for (let node = 0; node < nodes.count; node += Math.ceil(nodes.count / SAMPLED_CELLS)) sample.push(valueOf(node));
  const sorted = sample.filter((value) => value > 0 && value < Infinity).sort((a, b) => a - b);
  return sorted[Math.floor(share * sorted.length)];
}

/** The size of each of the features' unknowns, for a unit of head. That of a rate depends on the user's units. */
export function featureScales(model: Model): Float64Array | undefined {
  if (!model.features?.length) return undefined;
  const rate = quantileOfCells(model, 0.5, (node) => transmissivity(model, node)) ?? 1;
  return Float64Array.from(
    model.features.flatMap(({ roles }) => Array.from(roles, (role) => (role === Role.Level ? 1 : rate))),
  );
}
