import { InputError } from "@adj/base";
import type { Bathymetry } from "@adj/flow";
import type { Discretization } from "../dis.js";
import { type LakeFace, TOP_FACE } from "./lak-faces.js";
import { type LakeArrays, TABLE_ROWS } from "./lak-file.js";

/** A table that comes from the grid reaches at least this far above the lake's bottom. */
const LEAST_HEIGHT = 40;

/** A cell counts in a row of the table once it is this far under the row's stage. */
const LEAST_DEPTH = 1e-3;

export function areaAt({ shape, rowWidths, columnWidths }: Discretization, position: number): number {
  return rowWidths[Math.floor(position / shape.columns)] * columnWidths[position % shape.columns];
}

/** The level of a lake's floor at a top face. */
export function floorOf({ layer, position, blind }: LakeFace, dis: Discretization): number {
  return dis.layers[blind ? layer : layer - 1].bottom.values[position];
}

/** The lowest floor of each lake, and the area of all its cells. */
export function lakeExtents(
  count: number,
  faces: LakeFace[],
  { place }: LakeArrays,
  dis: Discretization,
): { bottoms: Float64Array; areas: Float64Array } {
  const bottoms = new Float64Array(count).fill(Infinity);
  const areas = new Float64Array(count);
  for (const face of faces) {
    if (face.side !== TOP_FACE) continue;
    bottoms[face.lake] = Math.min(bottoms[face.lake], floorOf(face, dis));
    areas[face.lake] += areaAt(dis, face.position);
  }
  const missing = bottoms.indexOf(Infinity);
  if (missing >= 0) {
    throw new InputError(`lake ${missing + 1} has no connection: LKARR gives it no cell in layer 1`, place);
  }
  return { bottoms, areas };
}

/** The tables that MODFLOW makes of the lakes' cells when none are given. */
export function gridBathymetries(bottoms: Float64Array, { lakes }: LakeArrays, dis: Discretization): Bathymetry[] {
  const tops = bottoms.map((bottom) => bottom + LEAST_HEIGHT);
  const prisms = Array.from(bottoms, (): { floor: number; area: number }[] => []);
  for (let position = 0; position < lakes[0].length; position++) {
    const found: number[] = [];
    for (let layer = 0; layer < lakes.length; layer++) {
      const lake = lakes[layer][position] - 1;
      if (lake < 0 || found.includes(lake)) continue;
      found.push(lake);
      if (layer === 0) tops[lake] = Math.max(tops[lake], dis.layers[0].top.values[position]);
      let last = layer;
      while (last + 1 < lakes.length && lakes[last + 1][position] > 0) last++;
      prisms[lake].push({ floor: dis.layers[last].bottom.values[position], area: areaAt(dis, position) });
    }
  }
  return prisms.map((cells, lake) => {
    const rise = (tops[lake] - bottoms[lake]) / (TABLE_ROWS - 1);
    const [levels, volumes, areas] = [0, 1, 2].map(() => new Float64Array(TABLE_ROWS));
    for (let row = 0; row < TABLE_ROWS; row++) {
      levels[row] = bottoms[lake] + row * rise;
      const least = row === 0 ? -LEAST_DEPTH : LEAST_DEPTH;
      for (const { floor, area } of cells) if (levels[row] - floor > least) areas[row] += area;
      if (row > 0) volumes[row] = volumes[row - 1] + areas[row] * rise;
    }
    return { levels, volumes, areas, endsInWalls: false };
  });
}
