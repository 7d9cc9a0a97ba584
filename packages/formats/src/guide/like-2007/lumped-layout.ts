import { NumberFormat } from "@adj/fortran";
import { LINE_FORMATS, lineFormat } from "../lumped/layout.js";
import { PARAMETER_WIDTH } from "../iaform/layout.js";

/** From this IADJFM on, the 2007 program writes each row again in every later format. */
export const FIRST_REPEATED = 18;
export const LAST_FORMAT = LINE_FORMATS.length;
/** A blank and the observation's name. */
export const LABEL_COLUMNS = 13;
export const HEADING = " OBSERVATION";

export interface RowFormat {
  perLine: number;
  field: NumberFormat;
  /** Before the first field's own blank, where rows have names. The last three formats take one less. */
  labelWidth: number;
}

export function rowFormat(code: number): RowFormat {
  const { perLine, descriptor } = lineFormat(code);
  return {
    perLine,
    field: new NumberFormat(descriptor.replace("G", "1PG")),
    labelWidth: LABEL_COLUMNS + Number(code <= 18),
  };
}

/** The formats in which one row is written. */
export function rowFormats(code: number): RowFormat[] {
  const count = code >= FIRST_REPEATED ? LAST_FORMAT - code + 1 : 1;
  return Array.from({ length: count }, (_, later) => rowFormat(code + later));
}

/** Only in three formats are the names as far apart as the values. */
export function headingLines(names: string[], code: number): string {
  const spacing = rowFormat(code).field.width + ([1, 2, 12].includes(code) ? 1 : 4);
  const letters = Math.min(PARAMETER_WIDTH, spacing - 1);
  const fields = names.map((name) => name.slice(0, letters).padEnd(letters).padStart(spacing));
  const line = HEADING.padEnd(LABEL_COLUMNS + 2) + fields.join("");
  return `\n${line}\n ${".".repeat(line.length - 1)}\n`;
}
