import { NumberFormat } from "@adj/fortran";

/** A repeated number, perhaps in brackets with blanks around it: (10F10.3), (1P,10E15.6), (10(1X1PE13.5)). */
const SHAPE =
  /^\((1P,?)?(?:(\d{1,2})X,?)?(1P,?)?(\d*)(?:([A-Z][^(),]*)|\((?:(\d{0,2})X,?)?(1P,?)?([^(),]+)(?:,(\d{0,2})X)?\))\)$/;
const DESCRIPTOR = /^(?:I\d{1,2}|(?:F|ES?|G)\d{1,2}\.\d{1,2})$/;

interface RowFormat {
  indent: number;
  perLine: number;
  gap: number;
  trail: number;
  number: NumberFormat;
}

function parse(format: string): RowFormat | undefined {
  const match = SHAPE.exec(format.toUpperCase().replace(/\s/g, ""));
  if (!match) return undefined;
  const [, scaleFirst, indent, scaleOutside, count, bare, gap, scaleInside, grouped, trail] = match;
  const descriptor = bare ?? grouped;
  const perLine = Number(count || 1);
  if (!DESCRIPTOR.test(descriptor) || perLine < 1) return undefined;
  const scaled = Boolean(scaleFirst ?? scaleOutside ?? scaleInside) || descriptor.startsWith("ES");
  const blanks = (written?: string): number => (written === undefined ? 0 : Number(written || 1));
  try {
    const number = new NumberFormat((scaled ? "1P" : "") + descriptor.replace("ES", "E"));
    return { indent: blanks(indent), perLine, gap: blanks(gap), trail: blanks(trail), number };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

export const isWritableFormat = (format: string): boolean => parse(format) !== undefined;

/** Writes rows of `columns` values in a Fortran format, each from a new line. */
export function formatRows(values: Float64Array, columns: number, format: string): Uint8Array {
  const { indent, perLine, gap, trail, number } = parse(format)!;
  const lines = Math.ceil(columns / perLine) * (values.length / columns);
  const bytes = Buffer.alloc(values.length * (gap + number.width + trail) + lines * (indent + 1), " ");
  let at = 0;
  for (let index = 0; index < values.length; index++) {
    const column = index % columns;
    at += gap + (column % perLine === 0 ? indent : trail);
    number.write(bytes, at, values[index]);
    at += number.width;
    if (column === columns - 1 || (column + 1) % perLine === 0) bytes[at++] = 10;
  }
  return bytes.subarray(0, at);
}
