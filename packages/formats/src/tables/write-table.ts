import { InputError, type Warn } from "@adj/base";
import { addressOf, type GridShape } from "@adj/simulation";
import { drain } from "../container/container.js";
import { cutoffOf } from "../cutoff.js";
import { BufferedSink } from "../io/buffered-sink.js";
import type { ByteSink } from "../io/bytes.js";
import { misfitOf, rowSummaries, type Sensitivities } from "../sensitivities.js";
import { COLUMNS, type TableName, textCell } from "./cells.js";

export interface TableOptions {
  /** By default the lumped one. */
  table?: TableName;
  /** Distributed values below this share of their pair's largest are left out. */
  cutoff?: number;
  warn: Warn;
}

const LINES_AT_ONCE = 2048;

export async function writeTable(sink: ByteSink, data: Sensitivities, options: TableOptions): Promise<void> {
  const { table = "lumped", cutoff, warn } = options;
  if (cutoff && table !== "distributed") throw new InputError("--cutoff is for --table distributed");
  const output = new BufferedSink(sink);
  const write = { observations: writeObservations, lumped: writeLumped, distributed: writeDistributed }[table];
  await write(output, data, options);
  await output.flush();
  if (!options.table && data.header.distributed.length > 0) {
    warn("the lumped table leaves out the distributed sensitivities; --table distributed gives them");
  }
}

async function writeObservations(output: BufferedSink, { header, rows }: Sensitivities): Promise<void> {
  await drain(rows);
  await output.text(`${COLUMNS.observations},misfit,kind,dry\n`);
  for (const entry of header.observations) {
    const { name, simulated, observed, weight, kind, dry } = entry;
    await output.text(`${[textCell(name), simulated, observed, weight, misfitOf(entry), kind, dry ? 1 : 0]}\n`);
  }
}

async function writeLumped(output: BufferedSink, { header, rows }: Sensitivities): Promise<void> {
  if (header.lumped.length === 0 && header.distributed.length > 0) {
    throw new InputError("the source holds only distributed sensitivities: give --table distributed");
  }
  const parameters = header.lumped.map(({ name }) => textCell(name));
  const observations = rowSummaries(header);
  let row = 0;
  await output.text(`${COLUMNS.lumped}\n`);
  for await (const { lumped } of rows) {
    const observation = textCell(observations[row++].name);
    await output.text(parameters.map((parameter, at) => `${observation},${parameter},${lumped[at]}\n`).join(""));
  }
}

async function writeDistributed(output: BufferedSink, data: Sensitivities, options: TableOptions): Promise<void> {
  const { grid, distributed: parameters } = data.header;
  const { cutoff = 0, warn } = options;
  if (parameters.length === 0) warn("the source holds no distributed sensitivities, so the table is empty");
  else if (!grid) throw new InputError("the source does not hold the size of the grid: give --grid or --model");

  const observations = rowSummaries(data.header);
  let [row, leftOut] = [0, 0];
  await output.text(
    `${grid?.models ? (COLUMNS.distributed as readonly string[]).toSpliced(2, 0, "model") : COLUMNS.distributed}\n`,
  );
  for await (const { distributed } of data.rows) {
    const observation = textCell(observations[row++].name);
    for (const [at, values] of distributed.entries()) {
      const { name, cells } = parameters[at];
      const pair = { label: `${observation},${textCell(name)}`, values, cells, smallest: cutoffOf(values, cutoff) };
      for (let start = 0; start < values.length; start += LINES_AT_ONCE) {
        const lines = linesOf(pair, grid!, start);
        leftOut += lines.leftOut;
        await output.text(lines.text);
      }
    }
  }
  if (leftOut > 0) warn(`the cutoff ${cutoff} left out ${leftOut} non-zero values`);
}

function linesOf(
  { label, values, cells, smallest }: { label: string; values: Float64Array; cells?: Int32Array; smallest: number },
  grid: GridShape,
  start: number,
): { text: string; leftOut: number } {
  let [text, leftOut] = ["", 0];
  // What the lines of one row of the grid share.
  let [prefix, firstCell, endCell] = ["", 0, 0];
  for (let at = start, end = Math.min(values.length, start + LINES_AT_ONCE); at < end; at++) {
    const value = values[at];
    if (value === 0) continue;
    if (Math.abs(value) < smallest) {
      leftOut++;
      continue;
    }
    const cell = cells ? cells[at] : at;
    if (cell >= endCell) {
      const { layer, row, column, model = 0 } = addressOf(grid, cell);
      const own = grid.models?.[model];
      prefix = [label, ...(own ? [textCell(own.name ?? "")] : []), layer, row, ""].join(",");
      firstCell = cell - column + 1;
      endCell = firstCell + (own ?? grid).columns;
    }
    text += `${prefix}${cell - firstCell + 1},${value}\n`;
  }
  return { text, leftOut };
}
