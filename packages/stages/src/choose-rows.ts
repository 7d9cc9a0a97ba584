import { append, InputError, suggestion } from "@adj/base";

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

/** The rows, from 0 and ascending, that `only` names. Each item is a name or, failing that, a number or a range from 1. After # it is a number. */
export function namedRows(names: string[], only: string[]): number[] {
  const rowsOfName = new Map<string, number[]>();
  names.forEach((name, row) => append(rowsOfName, name.toUpperCase(), row));
  const rows = only.flatMap((item) => rowsOfName.get(item.toUpperCase()) ?? numberedRows(item, names));
  if (!rows.length) throw new InputError("--only names no observation");
  return [...new Set(rows)].sort((a, b) => a - b);
}

/** Shards are consecutive, so that the observations of a series mostly stay together and share their sweep. */
export function shardOf(rows: number[], { index, count }: Shard): number[] {
  return rows.slice(Math.ceil(((index - 1) * rows.length) / count), Math.ceil((index * rows.length) / count));
}

function numberedRows(item: string, names: string[]): number[] {
  const match = /^#?(\d+)(?:-(\d+))?$/.exec(item);
  if (!match) throw new InputError(`there is no observation named ${item}.${suggestion(item, names)}`);
  const [first, last] = [Number(match[1]), Number(match[2] ?? match[1])];
  if (first < 1 || first > last || last > names.length) {
    throw new InputError(
      `there is no observation ${item.replace("#", "")}: they are numbered from 1 to ${names.length}`,
    );
  }
  return Array.from({ length: last - first + 1 }, (_, n) => first - 1 + n);
}
