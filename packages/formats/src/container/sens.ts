import { checkLimit, InputError } from "@adj/base";
import { cellCount, gridFault, mapFeatureFault } from "@adj/simulation";
import type { ByteSink, ByteSource } from "../io/bytes.js";
import { rowSummaries, type Sensitivities, type SensitivityHeader, type SensitivityRow } from "../sensitivities.js";
import { readContainer, writeContainer } from "./container.js";
import type { ContainerReader, Document } from "./types.js";

/** All that checking the rows needs, so that a merge of many shards can let their headers go. */
interface RowShape {
  count: number;
  lumped: number;
  distributed: (number | undefined)[];
}

export async function writeSens(sink: ByteSink, data: Sensitivities, options?: { json?: boolean }): Promise<void> {
  const writer = await writeContainer(sink, "sens", data.header, options);
  for await (const { lumped, distributed } of data.rows) await writer.frame({ lumped, distributed });
  await writer.end();
}

/** Reads a .sens file or its JSON form. */
export async function readSens(source: ByteSource): Promise<Sensitivities> {
  const container = await readContainer(source, "sens");
  try {
    return sensitivitiesIn(container, source.name);
  } catch (error) {
    await source.close();
    throw error;
  }
}

function sensitivitiesIn(container: ContainerReader, file: string): Sensitivities {
  const header = container.header as SensitivityHeader;
  const fault = headerFault(header, file);
  if (fault) throw new InputError(`its header does not hold together: ${fault}`, { file });
  const everyCell = header.grid && cellCount(header.grid);
  const shape = {
    count: rowSummaries(header).length,
    lumped: header.lumped.length,
    distributed: header.distributed.map(({ cells }) => cells?.length ?? everyCell),
  };
  return { header, rows: checkedRows(container.frames, shape, file) };
}

function headerFault(header: SensitivityHeader, file: string): string | undefined {
  const { grid, observations, observationCount, shard, lumped, distributed } = header;
  if (![observations, lumped, distributed].every(Array.isArray)) return "it lacks its observations or parameters";
  checkLimit("observations", observationCount, { file });
  checkLimit("parameters", Math.max(lumped.length, distributed.length), { file });
  if (shard && shard.index > shard.count) return `there is no shard ${shard.index}/${shard.count}`;
  const beyond = observations.find(({ number }) => !(number >= 1 && number <= observationCount));
  if (beyond) return `${beyond.name} is observation ${beyond.number} of ${observationCount}`;

  const cellsInGrid = grid ? cellCount(grid) : Infinity;
  if (grid) {
    checkLimit("cells", cellsInGrid, { file });
    const fault = gridFault(grid) ?? grid.features?.map((one) => mapFeatureFault(one, cellsInGrid)).find(Boolean);
    if (fault) return fault;
    const misfit = (["active", "tops", "bottoms"] as const).find(
      (name) => grid[name] && grid[name].length !== cellsInGrid,
    );
    if (misfit) return `${misfit} does not fit the grid`;
  }
  for (const { name, cells, cellValues } of distributed) {
    if (cells?.some((cell, at) => cell >= cellsInGrid || cell <= (at > 0 ? cells[at - 1] : -1))) {
      return `the cells of ${name} do not ascend within the grid`;
    }
    const count = cells?.length ?? cellsInGrid;
    if (cellValues && count < Infinity && cellValues.length !== count) {
      return `${name} has ${cellValues.length} cell values for ${count} cells`;
    }
  }
  return undefined;
}

async function* checkedRows(
  frames: AsyncIterable<Document>,
  shape: RowShape,
  file: string,
): AsyncGenerator<SensitivityRow> {
  let count = 0;
  for await (const frame of frames) {
    const fault = ++count > shape.count ? `it lists ${shape.count}` : rowFault(frame, shape);
    if (fault) throw new InputError(`row ${count} does not fit its header: ${fault}`, { file });
    yield frame as SensitivityRow;
  }
  if (count < shape.count) throw new InputError(`it has ${count} rows, but its header lists ${shape.count}`, { file });
}

function rowFault({ lumped, distributed }: Partial<SensitivityRow>, shape: RowShape): string | undefined {
  const fits = (values: unknown, length: number | undefined): boolean =>
    values instanceof Float64Array && values.length === (length ?? values.length);
  if (!fits(lumped, shape.lumped)) return `it should have ${shape.lumped} lumped values`;
  if (!Array.isArray(distributed) || distributed.length !== shape.distributed.length) {
    return `it should have ${shape.distributed.length} distributed parameters`;
  }
  const misfit = shape.distributed.findIndex((length, at) => !fits(distributed[at], length));
  return misfit < 0 ? undefined : `distributed parameter ${misfit + 1} should have ${shape.distributed[misfit]} values`;
}
