import { InputError } from "@adj/base";
import { cellCount, gridModels, meshOf, type Mesh, type ModelGrid } from "@adj/simulation";
import type { CellMaps } from "../cell-maps.js";

export interface DrawnCells {
  cells: number[];
  /** For each: the cell whose elevations it takes. */
  holders: number[];
}

/** The active cells. Recharge is reported in layer 1, active or not: such a cell rests on the highest active one below. */
export function drawnCells({ grid, cells: valued }: CellMaps): DrawnCells {
  const { active } = grid;
  const drawn: DrawnCells = { cells: [], holders: [] };
  for (const model of gridModels(grid)) {
    const { firstCell } = model;
    const [plane, end] = [model.rows * model.columns, firstCell + cellCount(model)];
    const reported = new Uint8Array(plane);
    for (const places of valued) {
      for (let at = 0; places[at] < firstCell + plane; at++)
        if (places[at] >= firstCell) reported[places[at] - firstCell] = 1;
    }
    for (let cell = firstCell; cell < end; cell++) {
      let holder = cell;
      while (cell - firstCell < plane && reported[cell - firstCell] && holder < end && active?.[holder] === 0)
        holder += plane;
      if (holder >= end || active?.[holder] === 0) continue;
      drawn.cells.push(cell);
      drawn.holders.push(holder);
    }
  }
  return drawn;
}

/** In the model's own frame. */
export function meshFor(format: string, model: ModelGrid, { grid }: CellMaps): Mesh {
  const mesh = meshOf(model);
  if (mesh && grid.tops && grid.bottoms) return mesh;
  throw new InputError(
    grid.tops && model.kind === "unstructured"
      ? `${format} needs the cells' vertices, which the DISU file of model ${model.name} does not give`
      : `${format} needs the cells' sizes and elevations, which the source does not hold: give --model`,
  );
}

/** The vertices around a cell of a model, clockwise. */
export function cornersOf({ cornerStart, corners }: Mesh, { firstCell }: ModelGrid, cell: number): Int32Array {
  const place = (cell - firstCell) % (cornerStart.length - 1);
  return corners.subarray(cornerStart[place], cornerStart[place + 1]);
}
