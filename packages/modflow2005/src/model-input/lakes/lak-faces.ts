import type { GridShape } from "@adj/simulation";
import type { LakeArrays } from "./lak-file.js";

/** IFACE of a connection through the top of its cell. 1 and 2 lie across a row, 3 and 4 across a column. */
export const TOP_FACE = 6;

/** A face between a lake's cell and a cell of the aquifer. */
export interface LakeFace {
  lake: number;
  /** Of the aquifer's cell. */
  layer: number;
  position: number;
  side: number;
  leakance: number;
  /** The lake fills the last layer, so that this face is its cell's bottom, and carries nothing. */
  blind: boolean;
}

/** In MODFLOW's order, column by column, which decides who goes short when a lake runs dry. */
export function lakeFaces({ lakes, leakances }: LakeArrays, { layers, rows, columns }: GridShape): LakeFace[] {
  const faces: LakeFace[] = [];
  for (let column = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++) {
      const position = row * columns + column;
      let depth = 0;
      while (depth < layers && lakes[depth][position] > 0) depth++;
      if (depth > 0) {
        const blind = depth === layers;
        const leakance = blind ? 0 : leakances[depth - 1].values[position];
        const lake = lakes[depth - 1][position] - 1;
        faces.push({ lake, layer: Math.min(depth, layers - 1), position, side: TOP_FACE, leakance, blind });
      }
      const neighbours = [
        [1, column > 0 ? position - 1 : -1],
        [2, column < columns - 1 ? position + 1 : -1],
        [4, row > 0 ? position - columns : -1],
        [3, row < rows - 1 ? position + columns : -1],
      ];
      let underLake = depth > 0;
      for (let layer = depth; layer < layers; layer++) {
        const leakance = leakances[underLake ? layer : 0].values[position];
        for (const [side, other] of neighbours) {
          const lake = other < 0 ? -1 : lakes[layer][other] - 1;
          if (lake >= 0) faces.push({ lake, layer, position, side, leakance, blind: false });
        }
        underLake ||= lakes[layer][position] > 0;
      }
    }
  }
  return faces;
}
