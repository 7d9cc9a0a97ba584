import { InputError, listNames } from "@adj/base";
import { cellCount, describeCell } from "@adj/simulation";
import { cellMaps } from "../../cell-maps.js";
import { fitNames } from "../../fit-names.js";
import { BlockWriter } from "../../io/block-writer.js";
import type { ByteSink } from "../../io/bytes.js";
import { rowSummaries, type SensitivityGrid, type SensitivityHeader } from "../../sensitivities.js";
import { OBSERVATION_WIDTH, PARAMETER_WIDTH } from "../iaform/layout.js";
import { cellValuesOf, type IaformOptions } from "../iaform/options.js";
import type { RowWriter } from "../row-writer.js";
import { Blocks, isAreal, outsideZones, type Block, type Field } from "./blocks.js";
import { firstOfKinds } from "./conventions.js";
import { writtenMisfits } from "./misfits.js";
import { PairWriter2007 } from "./pair-writer.js";

const PER_LINE = { areal: 20, layered: 200 };

function scatter(values: Float64Array, cells: Int32Array, into: Float64Array): Float64Array {
  for (let at = 0; at < cells.length; at++) into[cells[at]] = values[at];
  return into;
}

function blocksOf(
  header: SensitivityHeader,
  grid: SensitivityGrid,
  fields: Field[],
  options: IaformOptions,
): Block[][] {
  const { form, withValues, warn } = options;
  if (form !== 1 && form !== 3) return fields.map(() => []);
  const finder = new Blocks(grid, header.like2007);
  const lacking = fields.filter((field) => finder.lacksClusters(field)).map(({ name }) => name);
  if (lacking.length) {
    warn(`the source lacks the clusters of ${listNames(lacking)}, so each layer counts as one: --model supplies them`);
  }
  return fields.map((field, index) => {
    const blocks = finder.of(field);
    if (!withValues || blocks.every(({ valueAt }) => valueAt)) return blocks;
    const known = scatter(cellValuesOf(header.distributed[index]), field.cells, new Float64Array(cellCount(grid)));
    return blocks.map((block) => ({ ...block, valueAt: (cell) => known[cell] }));
  });
}

/** Forms 1 to 3. A form below 1 has the header alone. */
export async function iaformWriter2007(
  sink: ByteSink,
  header: SensitivityHeader,
  options: IaformOptions,
): Promise<RowWriter> {
  const { form, warn } = options;
  const format = `IAFORM ${form}`;
  const { grid, cells } = cellMaps(header, format);
  const summaries = rowSummaries(header);
  const parameters = fitNames(header.distributed, { what: "parameter", format, width: PARAMETER_WIDTH, warn });
  const observations = fitNames(summaries, { what: "observation", format, width: OBSERVATION_WIDTH, warn });
  const misfits = form === 3 ? writtenMisfits(summaries, format, warn) : [];
  const fields = header.distributed.map(({ name }, index) => ({
    ...header.lumped.find((other) => other.name === name),
    name,
    cells: cells[index],
  }));
  const blocks = blocksOf(header, grid, fields, options);
  const unlisted = cells.map((own, n) => (form === 1 || form === 3 ? outsideZones(own, blocks[n], grid) : []));
  const echo = header.like2007 ?? {};
  const openers = new Set(echo.firstOfKinds ?? firstOfKinds(summaries));
  // Only OPERATION 4 may leave the grid's size out altogether.
  if (!echo.isOneObservation) openers.add(summaries[0]?.number);

  const out = new BlockWriter(sink);
  const pairs = new PairWriter2007(out, grid, options);
  await pairs.writeHeader(echo.distributedLength || fields.length, parameters, observations, !!echo.isOneObservation);
  const everyCell = new Float64Array(cellCount(grid));
  let row = 0;
  return {
    async row({ distributed }) {
      for (const [index, values] of distributed.entries()) {
        const lost = unlisted[index].find((at) => values[at] !== 0);
        if (lost !== undefined) {
          const where = `${parameters[index]} in ${describeCell(grid, cells[index][lost])}`;
          throw new InputError(`${observations[row]} is sensitive to ${where}, which the model's clusters leave out`);
        }
        await pairs.write({
          observation: observations[row],
          parameter: parameters[index],
          misfit: misfits[row],
          values: scatter(values, cells[index], everyCell.fill(0)),
          blocks: blocks[index],
          perLine: isAreal(fields[index]) ? PER_LINE.areal : PER_LINE.layered,
          opensKind: openers.has(summaries[row].number),
        });
      }
      row++;
    },
    end: () => out.end(),
  };
}
