import { InputError } from "@adj/base";
import { cellCount } from "@adj/simulation";
import { BlockWriter } from "../io/block-writer.js";
import { cellMaps } from "../cell-maps.js";
import type { ByteSink } from "../io/bytes.js";
import { rowSummaries, type Sensitivities } from "../sensitivities.js";
import { gridValues } from "./grid-values.js";

/** FloPy's HeadFile looks for the word HEAD unless it is told otherwise. */
const LABEL = "HEAD SENSITIVITY";
const HEADER_BYTES = 44;
/** TOTIM numbers the pairs, in single precision. */
const MOST_PAIRS = 2 ** 24;

/** Distributed sensitivities in the layout of a binary head file: KPER numbers the observation, KSTP the parameter. */
export async function writeModflowArrays(sink: ByteSink, { header, rows }: Sensitivities): Promise<void> {
  const { grid, cells } = cellMaps(header, "a MODFLOW array file");
  const pairs = rowSummaries(header).length * cells.length;
  if (pairs > MOST_PAIRS)
    throw new InputError(`a MODFLOW array file can number ${MOST_PAIRS} arrays, but not ${pairs}`);
  const plane = grid.rows * grid.columns;
  const out = new BlockWriter(sink);
  for await (const { row, parameter, values } of gridValues(rows, cells, new Float32Array(cellCount(grid)))) {
    for (let layer = 0; layer < grid.layers; layer++) {
      await out.reserve(HEADER_BYTES);
      out.int32(parameter + 1);
      out.int32(row + 1);
      out.float32(parameter + 1);
      out.float32(row * cells.length + parameter + 1);
      out.characters(LABEL, LABEL.length);
      for (const value of [grid.columns, grid.rows, layer + 1]) out.int32(value);
      await out.copy(values.subarray(layer * plane, (layer + 1) * plane));
    }
  }
  await out.end();
}
