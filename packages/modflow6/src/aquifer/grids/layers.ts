import type { VerticalFaces } from "@adj/flow";
import { readArrays, type ArrayFormat, type Arrays } from "../../blocks/arrays.js";
import type { Block } from "../../blocks/block.js";
import { cellArray, checkThicknesses, numberCells, type Discretization, type Numbering } from "./discretization.js";

type Layers = Numbering & Pick<Discretization, "top" | "bottom" | "domain"> & { vertical: VerticalFaces };

/** Reads the GRIDDATA block of DIS or DISV, with any further arrays that it holds. */
export function readLayers<const More extends Record<string, ArrayFormat>>(
  block: Block,
  shape: number[],
  firstNode: number,
  more: More,
): { layers: Layers; arrays: Arrays<More> } {
  const formats = {
    TOP: cellArray("real", shape.with(0, 1)),
    BOTM: cellArray("real", shape),
    IDOMAIN: cellArray("integer", shape),
  };
  const all = readArrays(block, { ...more, ...formats });
  const arrays = all as Arrays<typeof formats>;
  const [surface, bottom, domain] = [arrays.required("TOP"), arrays.required("BOTM"), arrays.IDOMAIN];
  const top = new Float64Array(bottom.length);
  top.set(surface);
  top.set(bottom.subarray(0, bottom.length - surface.length), surface.length);
  const numbering = numberCells(shape, domain, firstNode, (reason) => arrays.error("IDOMAIN", reason));
  checkThicknesses(numbering, top, bottom, (reason) => arrays.error("BOTM", reason));
  const vertical = verticalFaces(numbering, surface.length);
  return { layers: { ...numbering, top, bottom, domain, vertical }, arrays: all as Arrays<More> };
}

function verticalFaces({ cells, cellOfNode, firstNode }: Numbering, layerSize: number): VerticalFaces {
  const { nodeOfCell, passesThrough } = cells;
  const [upper, lower] = [0, 1].map(() => new Int32Array(cellOfNode.length));
  let count = 0;
  for (let node = 0; node < cellOfNode.length; node++) {
    let below = cellOfNode[node] + layerSize;
    while (below < nodeOfCell.length && passesThrough?.[below]) below += layerSize;
    if (below >= nodeOfCell.length || nodeOfCell[below] < 0) continue;
    upper[count] = firstNode + node;
    lower[count++] = nodeOfCell[below];
  }
  return { upper: upper.slice(0, count), lower: lower.slice(0, count) };
}
