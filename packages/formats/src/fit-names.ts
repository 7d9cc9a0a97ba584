import { InputError, type Warn } from "@adj/base";

export interface NameField {
  /** For messages, such as "parameter" and "binary IAFORM". */
  what: string;
  format: string;
  /** In bytes. Absent: any length. */
  width?: number;
  /** Fortran's list-directed input must read the names. By default so where they have no width. */
  listDirected?: boolean;
  /** What to do about a collision. */
  remedy?: string;
  warn: Warn;
}

/** Separators, an opening quote, and the star of a repeat count. */
const LIST_SYNTAX = /[,/;]|^['"]|(?<=^\d+)\*/g;

function cut(name: string, width: number | undefined): string {
  if (width === undefined || Buffer.byteLength(name) <= width) return name;
  const field = Buffer.alloc(width);
  return field.toString("utf8", 0, field.write(name));
}

/** Each name as one word that fits its field. Names that differ must still differ afterwards. */
export function fitNames(named: { name: string }[], field: NameField): string[] {
  const { what, format, width, listDirected = width === undefined, remedy, warn } = field;
  const origins = new Map<string, string>();
  const changed: string[] = [];
  const fitted = named.map(({ name }) => {
    const word = cut((listDirected ? name.replace(LIST_SYNTAX, "_") : name).replace(/^#|^$|[\s\p{Cc}]/gu, "_"), width);
    const other = origins.get(word.toUpperCase()) ?? name;
    if (other.toUpperCase() !== name.toUpperCase()) {
      const fault = `the ${what} names "${other}" and "${name}" would both be ${word} in ${format}`;
      throw new InputError(`${fault}: ${remedy ?? "rename one"}`);
    }
    origins.set(word.toUpperCase(), name);
    if (word !== name) changed.push(`"${name}" is written as ${word}`);
    return word;
  });
  if (changed.length) {
    const rule = `${what} names in ${format} are single words${width ? ` of at most ${width} bytes` : ""}`;
    warn(`${rule}: ${changed[0]}${changed.length > 1 ? `, and ${changed.length - 1} more are changed` : ""}`);
  }
  return fitted;
}
