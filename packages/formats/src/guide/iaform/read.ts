import type { Warn } from "@adj/base";
import { cellCount, type GridShape } from "@adj/simulation";
import type { ByteSource } from "../../io/bytes.js";
import type { Sensitivities, SensitivityRow } from "../../sensitivities.js";
import { openIaform2007 } from "../like-2007/read-iaform.js";
import type { OpenIaform } from "./body.js";
import { denseBody } from "./dense-body.js";
import { countedPairs, listedBody } from "./listed-body.js";
import { matrixBody } from "./matrix-body.js";
import type { IaformReadOptions } from "./options.js";
import { openItems, readHeader, settleGrid } from "./read-header.js";

async function openGuideLayout(source: ByteSource, options: IaformReadOptions): Promise<OpenIaform> {
  const input = await openItems(source);
  const header = await readHeader(input);
  const grid = settleGrid(input, header, options);
  const body = await (header.form <= 2
    ? denseBody(input, header, grid!)
    : header.form === 3
      ? listedBody(input, countedPairs(input, header), header, grid)
      : matrixBody(input, header, grid));
  return { input, header, body, observationFacts: body.misfits?.map((misfit) => ({ misfit })) };
}

async function* readRows({ input: items, header, body }: OpenIaform, warn: Warn): AsyncGenerator<SensitivityRow> {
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
    if (items.endsInWord) {
      warn(`${items.place.file} has no line end after its last number, which may have been cut`);
    }
  } finally {
    body.close?.();
  }
}

/** Any form, text or binary, in the guide's layout or the 2007 program's. The caller closes `source`. */
export async function readIaform(source: ByteSource, options: IaformReadOptions): Promise<Sensitivities> {
  const file = (await openIaform2007(source, options)) ?? (await openGuideLayout(source, options));
  const { header, body, observationFacts, parameterFacts } = file;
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
        ...observationFacts?.[index],
      })),
      observationCount: header.observations.length,
      lumped: [],
      distributed: header.parameters.map((name, index) => ({
        name,
        ...parameterFacts?.[index],
        ...body.cellValues?.[index],
      })),
    },
    rows: readRows(file, options.warn),
  };
}
