import type { Line, TextReader } from "@adj/fortran";
import { Names, shortName } from "@adj/simulation";
import type { ArrayReader, PlaneShape } from "./arrays.js";
import type { Note } from "./notes.js";

const OPERATORS = new Map<string, (left: number, right: number) => number>([
  ["+", (left, right) => left + right],
  ["-", (left, right) => left - right],
  ["*", (left, right) => left * right],
  ["/", (left, right) => left / right],
]);

/** The arrays of a MULT or ZONE file. `read` takes the one that a line names. */
function readNamed<Value>(
  reader: TextReader,
  kind: string,
  note: Note,
  read: (item: string, line: Line, earlier: Names<Value>) => Value,
): Names<Value> {
  const named = new Names<Value>(kind);
  const count = Math.max(reader.line(`the number of ${kind}s`).integer(`the number of ${kind}s`), 0);
  reader.checkRoom(count, `${kind}s`);
  for (let index = 1; index <= count; index++) {
    const line = reader.line(`the name of ${kind} ${index}`);
    const name = line.word(`the name of ${kind} ${index}`);
    const value = read(`${kind} ${shortName(name)}`, line, named);
    if (!named.has(name)) named.define(name, value, line);
    else
      note(line.place, `an earlier ${kind} is named ${shortName(name)} too, and only that one counts, as in MODFLOW`);
  }
  return named;
}

export function readMult(reader: TextReader, shape: PlaneShape, arrays: ArrayReader, note: Note): Names<Float64Array> {
  return readNamed(reader, "multiplier array", note, (item, line, earlier) =>
    line.accept("FUNCTION")
      ? evaluate(reader.line(`the function of ${item}`), earlier, arrays)
      : arrays.reals(reader, item, shape, { layers: [] }).values,
  );
}

export function readZone(reader: TextReader, shape: PlaneShape, arrays: ArrayReader, note: Note): Names<Zones> {
  return readNamed(reader, "zone array", note, (item) => new Zones(arrays.integers(reader, item, shape).values));
}

/** From left to right: no operator binds tighter than another. */
function evaluate(line: Line, multipliers: Names<Float64Array>, { gaps }: ArrayReader): Float64Array {
  const first = multipliers.take(line);
  const result = first.slice();
  gaps.inherit(result, first);
  for (let apply; (apply = OPERATORS.get(line.peek()));) {
    line.keyword();
    const operand = multipliers.take(line);
    for (let index = 0; index < result.length; index++) result[index] = apply(result[index], operand[index]);
    gaps.inherit(result, operand);
  }
  if (/^[*/^+-]([A-Z_]|$)/.test(line.peek())) {
    throw line.error(`MODFLOW would drop ${line.peek()} and what follows: use + - * / with a blank on each side`);
  }
  return result;
}

/** A zone array, which finds a zone's cells without a search. */
export class Zones {
  private members?: Map<number, Int32Array>;

  constructor(private readonly values: Int32Array) {}

  /** Positions in the plane, in order. A zone that is listed twice counts twice, as in MODFLOW. */
  positions(zones: number[]): Int32Array {
    const members = (this.members ??= this.group());
    const lists = zones.map((zone) => members.get(zone) ?? new Int32Array(0));
    if (lists.length === 1) return lists[0];
    const positions = new Int32Array(lists.reduce((sum, list) => sum + list.length, 0));
    let at = 0;
    for (const list of lists) {
      positions.set(list, at);
      at += list.length;
    }
    return positions.sort();
  }

  private group(): Map<number, Int32Array> {
    const { values } = this;
    const lists = new Map<number, number[]>();
    let list: number[] = [];
    for (let position = 0; position < values.length; position++) {
      const zone = values[position];
      if (zone !== values[position - 1]) lists.set(zone, (list = lists.get(zone) ?? []));
      list.push(position);
    }
    return new Map(Array.from(lists, ([zone, positions]) => [zone, new Int32Array(positions)]));
  }
}
