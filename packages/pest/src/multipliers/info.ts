// The table in which pyEMU's PstFrom says how its multipliers make the model's files.
import { dirname } from "node:path";
import { InputError, type Place } from "@adj/base";
import { resolvePath } from "@adj/simulation";
import { readRecords } from "../files/records.js";
import { plus, times, type Traced } from "../files/traced.js";
import type { WrittenFiles } from "../files/written-files.js";

export const INFO_FILE = "mult2model_info.csv";

/** One multiplier or adder on one file. */
export class InfoRow {
  constructor(
    private readonly cells: ReadonlyMap<string, string>,
    readonly place: Place,
  ) {}

  /** Empty where the table has nothing. */
  text(column: string): string {
    return this.cells.get(column) ?? "";
  }

  /** NaN where the table has nothing. */
  number(column: string, text = this.text(column)): number {
    if (/^\s*(nan|none|)\s*$/i.test(text)) return NaN;
    const value = Number(text.replace(/^np\.\w+\((.*)\)$/, "$1").replace(/inf$/, "Infinity"));
    if (Number.isNaN(value)) throw this.error(`expected a number for ${column}, but found "${text}"`);
    return value;
  }

  /** The items of a list as Python prints it, and whether each is a string. */
  list(column: string): { text: string; isName: boolean }[] {
    const items = this.text(column).match(/'[^']*'|"[^"]*"|[^\s,[\]]+/g) ?? [];
    return items.map((item) => ({ text: item.replace(/^['"]|['"]$/g, ""), isName: /^['"]/.test(item) }));
  }

  optionalPath(column: string): string | undefined {
    return this.text(column) ? resolvePath(dirname(this.place.file), this.text(column), this.place) : undefined;
  }

  path(column: string): string {
    const path = this.optionalPath(column);
    if (path === undefined) throw this.error(`${column} is missing`);
    return path;
  }

  get operation(): (number: Traced, by: Traced) => Traced {
    const operator = this.text("operator") || "m";
    if (/^[*m]/i.test(operator)) return times;
    if (/^[+a]/i.test(operator)) return plus;
    throw this.error(`the operator is "${operator}", but must be m or a`);
  }

  error(reason: string): InputError {
    return new InputError(reason, this.place);
  }
}

export function readInfo(path: string, files: WrittenFiles): InfoRow[] {
  const source = files.read(path);
  const [header, ...records] = readRecords(source.plain(source.text, { file: path }), path, { trim: false });
  if (!records.length) throw new InputError("the table of multipliers has no rows", { file: path });
  return records.map(({ cells, place }) => {
    const row = new InfoRow(new Map(cells.map((cell, n) => [header.cells[n].trim(), cell])), place);
    const script = ["pre_apply_function", "post_apply_function"].find((column) => row.text(column));
    if (script) throw row.error(`${script} is Python code, which adj does not run or trace`);
    return row;
  });
}

/** The one value that the rows of a file have in a column, or "". */
export function agreed(rows: InfoRow[], column: string): string {
  const [first, ...rest] = rows.filter((row) => row.text(column));
  const other = rest.find((row) => row.text(column) !== first.text(column));
  if (other) throw other.error(`${column} differs from that on line ${first.place.line}, which is for the same file`);
  return first?.text(column) ?? "";
}
