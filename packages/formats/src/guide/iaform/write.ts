import { InputError } from "@adj/base";
import type { ByteSink } from "../../io/bytes.js";
import { rowSummaries, type Sensitivities, type SensitivityHeader } from "../../sensitivities.js";
import { BlockWriter } from "../../io/block-writer.js";
import { cellMaps } from "../../cell-maps.js";
import { fitNames } from "../../fit-names.js";
import { iaformWriter2007 } from "../like-2007/write-iaform.js";
import { misfitsOrZeros, writeRows, type RowWriter } from "../row-writer.js";
import { OBSERVATION_WIDTH, PARAMETER_WIDTH, type Form } from "./layout.js";
import { cellValuesOf, type IaformOptions } from "./options.js";
import { PairWriter } from "./pair-writer.js";

function checkOptions({ distributed }: SensitivityHeader, { form, cutoff, withValues }: IaformOptions): void {
  if (![1, 2, 3, 4].includes(form)) throw new InputError(`IAFORM is ${form}, but must be from 1 to 4`);
  if (!(cutoff >= 0 && cutoff < Infinity)) throw new InputError(`the cutoff is ${cutoff}, but must be 0 or more`);
  if (!withValues) return;
  if (form % 2 === 0) throw new InputError(`IAFORM ${form} has no place for cell values (PVALUEOUT): use 1 or 3`);
  distributed.forEach(cellValuesOf);
}

/** `written` is told how many of a pair's values went into the file. */
async function openWriter(
  sink: ByteSink,
  header: SensitivityHeader,
  options: IaformOptions,
  written?: (values: Float64Array, count: number) => void,
): Promise<RowWriter> {
  if (options.like2007 && options.form < 4) return iaformWriter2007(sink, header, options);
  checkOptions(header, options);
  if (options.like2007) options.warn("the 2007 program refuses IAFORM 4, so the file has the guide's layout");
  const { form, binary, cutoff: threshold, withValues, warn } = options;
  const format = `${binary ? "binary " : ""}IAFORM ${form}`;
  const { grid, cells } = cellMaps(header, format);
  const fit = (named: { name: string }[], what: string, width: number): string[] =>
    fitNames(named, { what, format, warn, ...(binary && { width, remedy: "rename one, or write the file as text" }) });
  const parameters = fit(header.distributed, "parameter", PARAMETER_WIDTH);
  const observations = fit(rowSummaries(header), "observation", OBSERVATION_WIDTH);
  const misfits = form === 3 ? misfitsOrZeros(rowSummaries(header), format, warn) : [];

  const out = new BlockWriter(sink);
  const pairs = new PairWriter(
    out,
    { form: form as Form, withValues, threshold, parameters, observations },
    grid,
    binary,
  );
  await pairs.writeHeader();
  let row = 0;
  return {
    async row({ distributed }) {
      for (const [index, values] of distributed.entries()) {
        const count = await pairs.write({
          observation: observations[row],
          parameter: parameters[index],
          misfit: misfits[row],
          values,
          cells: cells[index],
          cellValues: withValues ? header.distributed[index].cellValues : undefined,
        });
        written?.(values, count);
      }
      row++;
    },
    end: () => out.end(),
  };
}

export function iaformWriter(sink: ByteSink, header: SensitivityHeader, options: IaformOptions): Promise<RowWriter> {
  return openWriter(sink, header, options);
}

/** Unlike `iaformWriter`, it tells how many values the cutoff left out. */
export async function writeIaform(sink: ByteSink, data: Sensitivities, options: IaformOptions): Promise<void> {
  let [nonZeros, kept] = [0, 0];
  const tally = (values: Float64Array, count: number): void => {
    for (let at = 0; at < values.length; at++) nonZeros += +(values[at] !== 0);
    kept += count;
  };
  const cuts = options.form >= 3 && options.cutoff > 0;
  await writeRows(await openWriter(sink, data.header, options, cuts ? tally : undefined), data.rows);
  if (kept < nonZeros)
    options.warn(`the cutoff ${options.cutoff} left out ${nonZeros - kept} of ${nonZeros} non-zero values`);
}
