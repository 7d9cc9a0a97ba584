// HUF2 wets cells and works out elastic storage once before the first step, from the starting heads.
import { THINNEST_SLICE } from "@adj/flow";
import type { Context } from "../context.js";
import type { HufFile } from "./huf-file.js";
import { stratumOf, type Slices } from "./slices.js";

/** Makes the inactive cells that the starting heads can wet active, in BAS6's arrays. */
export function wetAtStart({ wetting, thresholds, place }: HufFile, { basic, dis, note }: Context): void {
  const { ibound, startingHeads: heads } = basic;
  const { rows, columns } = dis.shape;
  const size = rows * columns;
  thresholds.forEach((plane, layer) => {
    const wetted = new Map<number, number>();
    plane?.forEach((threshold, position) => {
      const cell = layer * size + position;
      if (threshold === 0 || ibound[cell] !== 0) return;
      const [column, bottom, height] = [
        position % columns,
        dis.layers[layer].bottom.values[position],
        Math.abs(threshold),
      ];
      const beside = [
        column > 0 ? cell - 1 : -1,
        column < columns - 1 ? cell + 1 : -1,
        position >= columns ? cell - columns : -1,
        position < size - columns ? cell + columns : -1,
      ];
      const source = [cell + size, ...(threshold > 0 ? beside : [])].find(
        (other) => ibound[other] > 0 && heads[other] >= bottom + height,
      );
      if (source === undefined) return;
      wetted.set(cell, bottom + wetting!.factor * (wetting!.startsFromThreshold ? height : heads[source] - bottom));
    });
    for (const [cell, head] of wetted) [ibound[cell], heads[cell]] = [1, head];
    if (wetted.size && !dis.periods[0].steady)
      note(
        place,
        "as in MODFLOW, some inactive cells wet before the first step. The heads that they get count as their STRT",
      );
  });
}

/** The level of the water in a cell at the start: its top if it is full or confined, and -Infinity if it is not wet. */
export function startingLevel({ convertible }: HufFile, { basic, dis }: Context, cell: number): number {
  const size = dis.shape.rows * dis.shape.columns;
  const layer = Math.floor(cell / size);
  const { top, bottom } = dis.layers[layer];
  const level = Math.min(top.values[cell % size], convertible[layer] ? basic.startingHeads[cell] : Infinity);
  return basic.ibound[cell] !== 0 && level > bottom.values[cell % size] ? level : -Infinity;
}

/** The highest cell of each stack that is wet at the start, or -1. */
export function highestCells(file: HufFile, context: Context): Int32Array {
  const size = context.dis.shape.rows * context.dis.shape.columns;
  const highest = new Int32Array(size).fill(-1);
  for (let cell = context.basic.ibound.length - 1; cell >= 0; cell--)
    if (startingLevel(file, context, cell) > -Infinity) highest[cell % size] = cell;
  return highest;
}

/**
 * A cell that starts dry has no elastic storage, nor has a unit that starts above the water, for the whole run.
 * @param hasSurfaceYield SYTP takes its place in the highest cells.
 */
export function storingThicknesses(
  file: HufFile,
  slices: Slices,
  hasSurfaceYield: boolean,
  context: Context,
): Float64Array {
  const highest = highestCells(file, context);
  const size = highest.length;
  const isUnderWater = (slice: number): boolean => {
    const position = slices.cells[slice] % size;
    const { top, thickness } = stratumOf(file, slices, slice);
    // The search is for the first wet cell whose bottom is below the unit's top.
    for (const [layer, { bottom }] of context.dis.layers.entries()) {
      const level = startingLevel(file, context, layer * size + position);
      if (level > -Infinity && top[position] > bottom.values[position])
        return level > top[position] - thickness[position];
    }
    return false;
  };
  return slices.top.map((top, slice) => {
    const [cell, thickness] = [slices.cells[slice], top - slices.bottom[slice]];
    if (thickness < THINNEST_SLICE || (hasSurfaceYield && highest[cell % size] === cell)) return 0;
    return startingLevel(file, context, cell) > -Infinity && isUnderWater(slice) ? thickness : 0;
  });
}
