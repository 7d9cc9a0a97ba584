import { InputError } from "@adj/base";
import { BlockWriter, fitNames, Spool, type ByteSink, type Sensitivities } from "@adj/formats";
import { isAdjustable } from "../control/control.js";
import { derivativesMatrix, forEachEntry, jacobianMatrix, type PestOptions } from "./matrix.js";

/** Bytes of a parameter's name and of an observation's. */
const NAME_WIDTHS = { jco: [12, 20], jcb: [200, 200] };
const LARGEST_INDEX = 2 ** 31 - 1;
const VALUES_PER_LINE = 8;

/** PEST's binary Jacobian (`jco`), or that of PEST++ with long names (`jcb`). Prior information adds rows. */
export async function writePestJacobian(
  sink: ByteSink,
  data: Sensitivities,
  options: PestOptions & { format: "jco" | "jcb" },
): Promise<void> {
  const { format, control, warn } = options;
  const matrix = jacobianMatrix(data.header, options);
  const prior = control?.prior ?? [];
  const [parameterWidth, observationWidth] = NAME_WIDTHS[format];
  const field = {
    format: `a .${format} file`,
    warn,
    ...(format === "jco" && { remedy: "use --to jcb, which has long names" }),
  };
  const columns = fitNames(matrix.columns, { ...field, what: "parameter", width: parameterWidth });
  const rows = fitNames([...matrix.rows, ...prior], { ...field, what: "observation", width: observationWidth });
  if (rows.length * columns.length > LARGEST_INDEX) {
    throw new InputError(`${rows.length} × ${columns.length} entries are more than ${field.format} can count`);
  }

  // The file starts with the number of entries, and PEST wants them column by column.
  const spool = new Spool();
  let count = 0;
  const add = (row: number, column: number, value: number): void => {
    spool.add(column, row, value);
    count++;
  };
  try {
    await forEachEntry(data, matrix, add);
    let adjustable = 0;
    const columnOf = control?.parameters.map((parameter) => (isAdjustable(parameter) ? adjustable++ : -1)) ?? [];
    prior.forEach(({ factors }, index) => {
      for (const [parameter, factor] of factors)
        if (factor && columnOf[parameter] >= 0) add(matrix.rows.length + index, columnOf[parameter], factor);
    });

    const out = new BlockWriter(sink);
    const sign = format === "jco" ? -1 : 1;
    // Readers refuse a matrix without entries, so that gets a zero.
    for (const value of [sign * columns.length, sign * rows.length, count || 1]) out.int32(value);
    const values = new Float64Array(rows.length);
    for (const column of columns.keys()) {
      values.fill(0);
      spool.forEach(column, (row, value) => (values[row] = value));
      await out.reserve(16 * rows.length);
      values.forEach((value, row) => {
        if (value === 0 && (count || row || column)) return;
        if (format === "jcb") out.int32(row);
        out.int32(format === "jcb" ? column : column * rows.length + row + 1);
        out.float64(value);
      });
    }
    for (const [names, width] of [
      [columns, parameterWidth],
      [rows, observationWidth],
    ] as const) {
      for (const name of names) {
        await out.reserve(width);
        out.characters(
          name.replace(/[A-Z]/g, (letter) => letter.toLowerCase()),
          width,
        );
      }
    }
    await out.end();
  } finally {
    spool.close();
  }
}

/** PEST's external derivatives file, uncompressed. It holds no names: its order is the control file's. */
export async function writePestDerivatives(sink: ByteSink, data: Sensitivities, options: PestOptions): Promise<void> {
  const matrix = derivativesMatrix(data.header, options);
  if (!options.control)
    options.warn("a derivatives file holds no names: give --pst to be sure of the control file's order");
  const spool = new Spool();
  try {
    await forEachEntry(data, matrix, (row, column, value) => spool.add(row, column, value));
    const out = new BlockWriter(sink);
    const values = new Float64Array(matrix.columns.length);
    await out.text(`${values.length} ${matrix.rows.length}\n`);
    for (const row of matrix.rows.keys()) {
      values.fill(0);
      spool.forEach(row, (column, value) => (values[column] = value));
      for (let at = 0; at < values.length; at += VALUES_PER_LINE) {
        await out.text(`${values.subarray(at, at + VALUES_PER_LINE).join(" ")}\n`);
      }
    }
    await out.end();
  } finally {
    spool.close();
  }
}
