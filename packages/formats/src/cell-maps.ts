import { InputError, sequence } from "@adj/base";
import { cellCount } from "@adj/simulation";
import type { SensitivityGrid, SensitivityHeader } from "./sensitivities.js";

export interface CellMaps {
  grid: SensitivityGrid;
  /** For each distributed parameter, the cell of each value in a row. */
  cells: Int32Array[];
}

/** What a format of distributed sensitivities needs from a header. */
export function cellMaps({ grid, distributed }: SensitivityHeader, format: string): CellMaps {
  if (!distributed.length)
    throw new InputError(`${format} is for distributed sensitivities, but the source holds none`);
  if (!grid)
    throw new InputError(
      `${format} needs the size of the grid, which the source does not hold: give --grid or --model`,
    );
  let everyCell: Int32Array | undefined;
  const all = (): Int32Array => (everyCell ??= sequence(cellCount(grid)));
  return { grid, cells: distributed.map(({ cells }) => cells ?? all()) };
}
