import { InputError } from "@adj/base";
import { clipped, constant, type Traced } from "../files/traced.js";
import { WrittenFile, type TaggedText, type WrittenFiles } from "../files/written-files.js";
import { readFactors } from "../pilot-points/factors.js";
import { readPoints } from "../pilot-points/points.js";
import { kriged } from "../pilot-points/stencil.js";
import { agreed, type InfoRow } from "./info.js";
import { formatted, isWhole, parseFormat } from "./python-format.js";

interface Table {
  numbers: Traced[];
  /** Absent where only the count is known. */
  columns?: number;
}

function readArray(source: TaggedText, skipped = 0): Table {
  const numbers: Traced[] = [];
  let columns: number | undefined;
  source.text.split("\n").forEach((line, index) => {
    const words = index < skipped ? null : line.replace(/#.*/, "").match(/[^\s,]+/g);
    if (!words) return;
    const place = { file: source.path, line: index + 1 };
    if (words.length !== (columns ??= words.length))
      throw new InputError(`this row has ${words.length} numbers, but the first has ${columns}`, place);
    for (const word of words) numbers.push(source.number(word, place));
  });
  if (!columns) throw new InputError("the array has no numbers", { file: source.path });
  return { numbers, columns };
}

/** pyEMU adds no mean to the sum, and gives cells without factors the fill value. */
function pilotField(row: InfoRow, files: WrittenFiles): Table {
  const given = readPoints(files.read(row.path("pp_file"), row.place));
  const path = row.path("fac_file");
  const { stencils, columns, isTransformKnown, points } = readFactors(path, files.fromDisk(path, row.place), given);
  const logarithmic = row.text("pp_transform").toLowerCase() === "log";
  const [fill, lower, upper] = ["fill_value", "lower_limit", "upper_limit"].map((name) => row.number(`pp_${name}`));
  const numbers = stencils.map((stencil) => {
    const used = stencil && { ...stencil, constant: 0, ...(!isTransformKnown && { logarithmic }) };
    return clipped(used ? kriged(used, points, path) : constant(Number.isNaN(fill) ? 1 : fill), lower, upper);
  });
  return { numbers, columns };
}

/** Makes the arrays of a set-up. Many files may share a multiplier, which is read once. */
export class ArrayMaker {
  private readonly known = new Map<string, Table>();

  constructor(private readonly files: WrittenFiles) {}

  /** @param rows All those for one file. */
  make(rows: InfoRow[]): WrittenFile {
    const [first] = rows;
    agreed(rows, "org_file");
    const source = this.files.read(first.path("org_file"), first.place);
    const skipped = first.number("head_rows") || 0;
    let table = readArray(source, skipped);
    for (const row of rows.filter((row) => row.text("mlt_file"))) {
      const { operation } = row;
      const by = this.fitting(row, "mlt_file", table);
      const columns = isLine(by) || isLine(table) ? (by.columns ?? table.columns) : table.columns;
      table = { numbers: table.numbers.map((number, n) => operation(number, by.numbers[n])), columns };
    }
    const file = new WrittenFile(first.path("model_file"), first.place);
    const heading = source.text.split("\n", skipped).map((line) => `${line}\n`);
    file.addText(source.plain(heading.join(""), { file: source.path }));
    writeArray(file, { ...table, numbers: this.bounded(rows, table) }, first);
    return file;
  }

  /** Bounds hold only within the zones of the multipliers that have some. */
  private bounded(rows: InfoRow[], table: Table): Traced[] {
    const arraysOf = (column: string): Traced[][] =>
      rows.filter((row) => row.text(column)).map((row) => this.fitting(row, column, table).numbers);
    const zones = arraysOf("zone_file");
    const [lower, upper] = ["lower_bound", "upper_bound"].map((column) => {
      const [array] = agreed(rows, `${column}_file`) ? arraysOf(`${column}_file`) : [];
      if (array?.some(({ parameters }) => parameters.length))
        throw rows[0].error(`a template writes ${column}_file, which cannot be traced`);
      const bound = array ? NaN : rows[0].number(column, agreed(rows, column));
      return (cell: number): number => (array ? array[cell].value : bound);
    });
    return table.numbers.map((number, cell) =>
      zones.length && zones.every((zone) => zone[cell].value === 0)
        ? number
        : clipped(number, lower(cell), upper(cell)),
    );
  }

  private fitting(row: InfoRow, column: string, target: Table): Table {
    const path = row.path(column);
    const isKriged = column === "mlt_file" && row.text("pp_file") !== "";
    const table =
      this.known.get(path) ?? (isKriged ? pilotField(row, this.files) : readArray(this.files.read(path, row.place)));
    this.known.set(path, table);
    const isAlike = !table.columns || isLine(table) || isLine(target) || table.columns === target.columns;
    if (table.numbers.length === target.numbers.length && isAlike) return table;
    const other = isKriged ? row.path("fac_file") : path;
    throw row.error(`${other} has ${sizeOf(table)} numbers, but ${row.path("org_file")} has ${sizeOf(target)}`);
  }
}

const isLine = ({ numbers, columns }: Table): boolean => columns === 1 || columns === numbers.length;

const sizeOf = ({ numbers: { length }, columns }: Table): string =>
  columns ? `${length / columns} × ${columns}` : String(length);

function writeArray(file: WrittenFile, { numbers, columns = 1 }: Table, row: InfoRow): void {
  const [conversion] = parseFormat(row.text("fmt") || "%15.6E", row);
  if (isWhole(conversion)) throw row.error("the array is written as whole numbers, which have no derivative");
  const separator = row.text("sep") || " ";
  numbers.forEach((number, cell) => {
    if (!Number.isFinite(number.value)) throw row.error(`number ${cell + 1} of ${file.path} is not finite`);
    const { padding, field } = formatted(number, conversion);
    file.addText(conversion.before + padding);
    file.addField(field);
    file.addText((cell + 1) % columns ? separator : "\n");
  });
}
