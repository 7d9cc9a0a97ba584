import type { ParameterPart } from "@adj/adjoint";
import type { NodeInputs } from "@adj/flow";
import { lateralFaces, verticalFaces } from "@adj/simulation";
import type { Cluster } from "../clusters.js";
import type { Context } from "../context.js";
import { type Aquifer, checkBeds, checkInputs, checkThicknesses } from "./checks.js";
import { buildNodes, gather, type Numbering } from "./nodes.js";
import type { AquiferProperties, Layer } from "./properties.js";

const OPTIONAL_INPUTS = ["verticalConductivity", "bedConductivity", "leakance", "storage", "specificYield"] as const;

/** Turns a flow package's planes into nodes, faces and inputs, and gives its parameters their parts. */
export function buildAquifer(context: Context, properties: AquiferProperties, numbering: Numbering): Aquifer {
  const { layers, wetting, smoothing } = properties;
  const size = numbering.grid.rows * numbering.grid.columns;
  const collect = (source: (layer: Layer, index: number) => Float64Array | number): Float64Array =>
    gather(numbering, layers.map(source));
  const inputs: NodeInputs = {
    initialHead: collect((_, layer) => context.basic.startingHeads.subarray(layer * size, (layer + 1) * size)),
    conductivity: collect(({ planes }) => planes.conductivity.values),
    anisotropy: collect(({ planes, anisotropy }) => planes.anisotropy?.values ?? anisotropy),
  };
  for (const input of OPTIONAL_INPUTS) {
    if (layers.some(({ planes }) => planes[input])) inputs[input] = collect(({ planes }) => planes[input]?.values ?? 0);
  }
  for (const { parameter, input, cluster, actsIn = cluster.layer } of properties.clusters) {
    const nodes = numbering.nodeOfCell.subarray(actsIn * size, (actsIn + 1) * size);
    parameter.parts.push({ input, ...entriesOf(cluster, cluster.layer * size, nodes) });
  }

  const aquifer: Aquifer = {
    nodes: buildNodes(context, numbering),
    lateral: lateralFaces(numbering.grid, numbering.nodeOfCell),
    vertical: verticalFaces(numbering.grid, numbering.nodeOfCell),
    units: layers.map(({ unit }) => unit),
    inputs,
  };
  if (smoothing !== undefined) aquifer.smoothing = smoothing;
  if (wetting && layers.some((layer) => layer.wetting)) {
    aquifer.wetting = { threshold: collect((layer) => layer.wetting ?? 0), ...wetting };
  }
  return aquifer;
}

export function checkAquifer(
  aquifer: Aquifer,
  context: Context,
  properties: AquiferProperties,
  numbering: Numbering,
): void {
  const { ibound } = context.basic;
  context.arrays.gaps.setCells(numbering.grid, (cell) => ibound[cell] !== 0 || numbering.nodeOfCell[cell] >= 0);
  checkInputs(aquifer, properties.layers, numbering);
  checkThicknesses(aquifer, context, numbering, properties.smoothing !== undefined);
  checkBeds(aquifer, context, numbering);
}

function entriesOf(cluster: Cluster, firstCell: number, nodeAt: Int32Array): Omit<ParameterPart, "input"> {
  const count = countNodes(cluster.positions, nodeAt);
  const multipliers = count === cluster.positions.length ? cluster.multipliers : new Float64Array(count);
  const part = { entries: new Int32Array(count), multipliers, cells: new Int32Array(count) };
  listNodes(cluster, firstCell, nodeAt, part);
  return part;
}

function countNodes(positions: Int32Array, nodeAt: Int32Array): number {
  let count = 0;
  for (let index = 0; index < positions.length; index++) if (nodeAt[positions[index]] >= 0) count++;
  return count;
}

function listNodes(
  cluster: Cluster,
  firstCell: number,
  nodeAt: Int32Array,
  { entries, multipliers, cells }: Omit<ParameterPart, "input">,
): void {
  const { positions } = cluster;
  for (let index = 0, entry = 0; entry < entries.length; index++) {
    const position = positions[index];
    if (nodeAt[position] < 0) continue;
    if (multipliers !== cluster.multipliers) multipliers[entry] = cluster.multipliers[index];
    entries[entry] = nodeAt[position];
    cells[entry++] = firstCell + position;
  }
}
