import { sameBits } from "@adj/base";

/** Records held column by column. */
export type Columns<Row> = Record<keyof Row, Float64Array>;

/**
 * @param like Any record, for its keys.
 * @param earlier Those of its columns that are unchanged are shared, and so stored once.
 */
export function columnsOf<Row extends Record<keyof Row, number>>(
  rows: readonly Row[],
  like: Row,
  earlier?: Columns<Row>,
): Columns<Row> {
  const columns = (Object.keys(like) as (keyof Row)[]).map((key) => {
    const column = Float64Array.from(rows, (row) => row[key]);
    return [key, earlier && sameBits(earlier[key], column) ? earlier[key] : column] as const;
  });
  const isSame = columns.every(([key, column]) => column === earlier?.[key]);
  return isSame ? earlier! : (Object.fromEntries(columns) as Columns<Row>);
}

/** Where each of some runs starts, and last where they end. */
export function runStarts(lengths: readonly number[]): Int32Array {
  const starts = new Int32Array(lengths.length + 1);
  lengths.forEach((length, n) => (starts[n + 1] = starts[n] + length));
  return starts;
}
