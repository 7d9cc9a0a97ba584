// Cuts HUF2's units into slices, one for each cell that a unit reaches into.
import { THINNEST_SLICE } from "@adj/flow";
import type { Context } from "../context.js";
import type { HufFile, Stratum } from "./huf-file.js";

/** In the order of their cells. */
export interface Slices {
  cells: Int32Array;
  /** Index into `HufFile.strata`. */
  stratum: Int32Array;
  top: Float64Array;
  bottom: Float64Array;
  /** The first slice of each cell, and last the number of slices. */
  first: Int32Array;
}

export function cutSlices({ strata, thresholds }: HufFile, { dis, basic }: Context): Slices {
  const size = dis.shape.rows * dis.shape.columns;
  const first = new Int32Array(basic.ibound.length + 1);
  const [cells, stratum, tops, bottoms]: number[][] = [[], [], [], []];
  basic.ibound.forEach((bound, cell) => {
    const [layer, position] = [Math.floor(cell / size), cell % size];
    const { top, bottom } = dis.layers[layer];
    for (let index = 0; index < strata.length && (bound !== 0 || thresholds[layer]?.[position]); index++) {
      const { top: unitTop, thickness } = strata[index];
      const high = Math.min(unitTop[position], top.values[position]);
      const low = Math.max(unitTop[position] - thickness[position], bottom.values[position]);
      if (thickness[position] < THINNEST_SLICE || high <= low) continue;
      cells.push(cell);
      stratum.push(index);
      tops.push(high);
      bottoms.push(low);
    }
    first[cell + 1] = cells.length;
  });
  return {
    cells: Int32Array.from(cells),
    stratum: Int32Array.from(stratum),
    top: Float64Array.from(tops),
    bottom: Float64Array.from(bottoms),
    first,
  };
}

/** The slice of a unit in a cell, or -1. */
export function sliceOf({ first, stratum }: Slices, cell: number, index: number): number {
  for (let slice = first[cell]; slice < first[cell + 1]; slice++) if (stratum[slice] === index) return slice;
  return -1;
}

export const stratumOf = ({ strata }: HufFile, { stratum }: Slices, slice: number): Stratum => strata[stratum[slice]];
