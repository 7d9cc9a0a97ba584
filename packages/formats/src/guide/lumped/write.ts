import { InputError } from "@adj/base";
import { formatNumber, NumberFormat } from "@adj/fortran";
import type { ByteSink } from "../../io/bytes.js";
import {
  rowSummaries,
  type ParameterSummary,
  type Sensitivities,
  type SensitivityHeader,
} from "../../sensitivities.js";
import { BlockWriter } from "../../io/block-writer.js";
import { fitNames } from "../../fit-names.js";
import { lumpedWriter2007 } from "../like-2007/write-lumped.js";
import { misfitsOrZeros, writeRows, type RowWriter } from "../row-writer.js";
import { LABEL_WIDTH, labelOf, lineFormat } from "./layout.js";
import { LUMPED_FILE, Overflows, valueToScaleBy, type LumpedFileOptions } from "./options.js";

const onePercent = (parameter: ParameterSummary): number =>
  parameter.logarithmic ? 0.01 : valueToScaleBy(parameter) / 100;

export function lumpedFileWriter(
  sink: ByteSink,
  header: SensitivityHeader,
  options: LumpedFileOptions,
): Promise<RowWriter> {
  return (options.like2007 ? lumpedWriter2007 : guideWriter)(sink, header, options);
}

async function guideWriter(
  sink: ByteSink,
  header: SensitivityHeader,
  { format, scaled, withNames, warn }: LumpedFileOptions,
): Promise<RowWriter> {
  const { perLine, descriptor } = lineFormat(format);
  const field = new NumberFormat(descriptor);
  if (!header.lumped.length) throw new InputError("the source holds no lumped sensitivities");
  const factors = header.lumped.map((parameter) => (scaled ? onePercent(parameter) : 1));
  const observations = rowSummaries(header);
  const names = fitNames(observations, { what: "observation", format: LUMPED_FILE, warn });
  const misfits = misfitsOrZeros(observations, LUMPED_FILE, warn);

  const out = new BlockWriter(sink);
  await out.text(`${formatNumber(observations.length, "I8")}\n`);
  for (const [row, { number }] of observations.entries()) {
    const name = names[row].padEnd(LABEL_WIDTH);
    await out.text(`${formatNumber(number, "I8")} ${name}${formatNumber(misfits[row], "1PG16.7")}\n`);
  }
  if (withNames) {
    const parameters = fitNames(header.lumped, { what: "parameter", format: LUMPED_FILE, warn });
    await out.text(`${labelOf("")}${parameters.map((name) => ` ${name}`.padStart(field.width)).join("")}\n`);
  }

  let row = 0;
  const overflows = new Overflows(format);
  return {
    async row({ lumped }) {
      await out.reserve(factors.length * field.width + Math.ceil(factors.length / perLine) * (LABEL_WIDTH + 1));
      for (let column = 0; column < factors.length; column++) {
        if (withNames && column % perLine === 0) out.characters(column ? "" : labelOf(names[row]), LABEL_WIDTH);
        // Adding 0 turns -0 into 0.
        const value = lumped[column] * factors[column] + 0;
        if (!out.field(field, value)) overflows.add(value, names[row], header.lumped[column].name);
        if ((column + 1) % perLine === 0 || column + 1 === factors.length) out.newline();
      }
      row++;
    },
    async end() {
      await out.end();
      overflows.report(warn);
    },
  };
}

export async function writeLumpedFile(sink: ByteSink, data: Sensitivities, options: LumpedFileOptions): Promise<void> {
  await writeRows(await lumpedFileWriter(sink, data.header, options), data.rows);
}
