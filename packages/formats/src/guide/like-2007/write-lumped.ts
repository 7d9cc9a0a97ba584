import { formatNumber } from "@adj/fortran";
import { InputError } from "@adj/base";
import { fitNames } from "../../fit-names.js";
import { BlockWriter } from "../../io/block-writer.js";
import type { ByteSink } from "../../io/bytes.js";
import { rowSummaries, type SensitivityHeader } from "../../sensitivities.js";
import { OBSERVATION_WIDTH } from "../iaform/layout.js";
import { LUMPED_FILE, Overflows, valueToScaleBy, type LumpedFileOptions } from "../lumped/options.js";
import type { RowWriter } from "../row-writer.js";
import { headingLines, rowFormats, type RowFormat } from "./lumped-layout.js";
import { writtenMisfits } from "./misfits.js";

/** The table comes in blocks of parameters, so nothing of it can be written before the last row is there. */
export async function lumpedWriter2007(
  sink: ByteSink,
  header: SensitivityHeader,
  { format, scaled, withNames, warn }: LumpedFileOptions,
): Promise<RowWriter> {
  const formats = rowFormats(format);
  if (!header.lumped.length) throw new InputError("the source holds no lumped sensitivities");
  const factors = header.lumped.map((parameter) => (scaled ? Math.abs(valueToScaleBy(parameter)) / 100 : 1));
  const observations = rowSummaries(header);
  const names = fitNames(observations, { what: "observation", format: LUMPED_FILE, width: OBSERVATION_WIDTH, warn });
  const parameters = fitNames(header.lumped, { what: "parameter", format: LUMPED_FILE, warn });
  const misfits = writtenMisfits(observations, LUMPED_FILE, warn);
  const overflows = new Overflows(format);
  const out = new BlockWriter(sink);
  const table: Float64Array[] = [];

  async function writeObservation(row: number): Promise<void> {
    await out.text(`${formatNumber(observations[row].number, "I3")}  `);
    await out.reserve(OBSERVATION_WIDTH);
    out.characters(names[row], OBSERVATION_WIDTH);
    await out.text(`   ${formatNumber(misfits[row], "G15.8")}\n`);
  }

  function writeRow(row: number, first: number, end: number, { perLine, field, labelWidth }: RowFormat): void {
    for (let column = first; column < end; column++) {
      if (withNames && (column - first) % perLine === 0)
        out.characters(column === first ? ` ${names[row]}` : "", labelWidth);
      out.characters("", 1);
      if (!out.field(field, table[row][column])) overflows.add(table[row][column], names[row], parameters[column]);
      if ((column - first + 1) % perLine === 0 || column + 1 === end) out.newline();
    }
  }

  async function writeBlock(first: number): Promise<void> {
    const end = Math.min(first + formats[0].perLine, parameters.length);
    if (withNames) await out.text(headingLines(parameters.slice(first, end), format));
    for (const row of table.keys()) {
      for (const repeat of formats) {
        await out.reserve((end - first) * (repeat.labelWidth + repeat.field.width + 2));
        writeRow(row, first, end, repeat);
      }
    }
  }

  return {
    // Adding 0 turns -0 into 0.
    row: async ({ lumped }) => void table.push(lumped.map((value, column) => value * factors[column] + 0)),
    async end() {
      for (const row of observations.keys()) await writeObservation(row);
      for (let first = 0; first < parameters.length; first += formats[0].perLine) await writeBlock(first);
      await out.end();
      overflows.report(warn);
    },
  };
}
