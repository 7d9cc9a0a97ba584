import { InputError, type Warn } from "@adj/base";
import { cellCount, type GridShape } from "@adj/simulation";
import type { ByteSource } from "../../io/bytes.js";
import type { Sensitivities, SensitivityGrid, SensitivityRow } from "../../sensitivities.js";
import type { Body } from "./body.js";
import { denseBody } from "./dense-body.js";
import type { ItemReader } from "./item-reader.js";
import type { IaformHeader } from "./layout.js";
import { listedBody } from "./listed-body.js";
import { matrixBody } from "./matrix-body.js";
import { checkGrid, describeGrid, openItems, readHeader } from "./read-header.js";
import { TextItemReader } from "./text-reader.js";

export interface IaformReadOptions {
  /** Forms 3 and 4 do not store it. */
  grid?: SensitivityGrid;
  /**
   * What the caller takes from the grid; by default its `size`. Form 3 gives `addresses` (layer, row and column) and
   * form 4 `positions` (cells in order, and layers) with no `grid`. The header's grid then serves that purpose alone.
   */
  needs?: "size" | "addresses" | "positions" | "nothing";
  warn: Warn;
}

function openBody(items: ItemReader, header: IaformHeader, { grid, needs }: IaformReadOptions): Promise<Body> {
  const { form, grid: stored } = header;
  if (grid) checkGrid(items, header, grid);
  if (stored) {
    if (grid && describeGrid(grid) !== describeGrid(stored)) {
      throw items.error(`the file has ${describeGrid(stored)}, but the grid given has ${describeGrid(grid)}`);
    }
    return denseBody(items, header, grid ?? stored);
  }
  if (!grid && needs !== "nothing" && needs !== (form === 3 ? "addresses" : "positions")) {
    const fault = `IAFORM ${form} does not store the size of the grid, which this conversion needs`;
    throw new InputError(`${fault}: give --grid or --model`, { file: items.place.file });
  }
  return form === 3 ? listedBody(items, header, grid) : matrixBody(items, header, grid);
}

async function* readRows(
  items: ItemReader,
  header: IaformHeader,
  body: Body,
  warn: Warn,
): AsyncGenerator<SensitivityRow> {
  const { parameters, observations } = header;
  const row: SensitivityRow = { lumped: new Float64Array(0), distributed: [] };
  try {
    for (let pair = 0; pair < parameters.length * observations.length; pair++) {
      const index = pair % parameters.length;
      row.distributed[index] = row.distributed[index]?.fill(0) ?? new Float64Array(cellCount(body.grid as GridShape));
      await body.fill(pair, row.distributed[index]);
      if (index === parameters.length - 1) yield row;
    }
    if (!(await items.atEnd())) {
      throw items.error(
        `more follows the ${observations.length} observations × ${parameters.length} parameters of the header`,
      );
    }
    if (items instanceof TextItemReader && items.endsInWord) {
      warn(`${items.place.file} has no line end after its last number, which may have been cut`);
    }
  } finally {
    body.close?.();
  }
}

/** Any of the four forms, as text, as a binary stream or as Fortran sequential records. The caller closes `source`. */
export async function readIaform(source: ByteSource, options: IaformReadOptions): Promise<Sensitivities> {
  const items = await openItems(source);
  const header = await readHeader(items);
  const body = await openBody(items, header, options);
  if (header.form >= 3 && header.threshold > 0) {
    const share = `${Number(header.threshold.toPrecision(7))} of each pair's largest`;
    options.warn(`${source.name} leaves out sensitivities below ${share}: they are read as 0`);
  }
  return {
    header: {
      ...(body.grid && { grid: body.grid }),
      observations: header.observations.map((name, index) => ({
        number: index + 1,
        name,
        ...(body.misfits && { misfit: body.misfits[index] }),
      })),
      observationCount: header.observations.length,
      lumped: [],
      distributed: header.parameters.map((name, index) => ({ name, ...body.cellValues?.[index] })),
    },
    rows: readRows(items, header, body, options.warn),
  };
}
