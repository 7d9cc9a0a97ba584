import type { Parameter } from "@adj/adjoint";
import { InputError, type Place } from "@adj/base";
import type { Line, TextReader } from "@adj/fortran";
import { checkedCell } from "../stresses/lists.js";
import type { StressContext } from "../stresses/stress-package.js";

/** A line of STR's list. */
export interface StrReach {
  cell: number;
  /** These two count from 1, the reach within its segment. */
  segment: number;
  number: number;
  /** Into a segment's first reach. Negative: what its tributaries bring. */
  flow: number;
  stage: number;
  /** Before the parameter's value multiplies it. */
  conductance: number;
  bottom: number;
  top: number;
  parameter?: Parameter;
  place: Place;
}

export function readStrReaches(
  reader: TextReader,
  count: number,
  what: string,
  context: StressContext,
  parameter?: Parameter,
): StrReach[] {
  reader.checkRoom(count, `reaches in ${what}`, 6);
  const fieldsOf = (line: Line, width: number): Pick<Line, "integer" | "real"> =>
    context.basic.freeFormat ? line : line.fixed(width);
  return Array.from({ length: count }, (_, entry) => {
    const line = reader.line(`${count} reaches in ${what}`);
    const { place } = line;
    const error = (_entry: number, reason: string): InputError =>
      new InputError(`reach ${entry + 1} of ${what}: ${reason}`, place);
    const [layer, row, column, segment, number] = ["the layer", "the row", "the column", "Seg", "Reach"].map((item) =>
      fieldsOf(line, 5).integer(item),
    );
    const flow = fieldsOf(line, 15).real("Flow");
    const [stage, conductance, bottom, top] = ["Stage", "Cond", "Sbot", "Stop"].map((item) =>
      fieldsOf(line, 10).real(item, 0),
    );
    const cell = checkedCell(context.dis.shape, layer, row, column, { error }, entry);
    if (conductance * (parameter?.value ?? 1) < 0) throw error(entry, "Cond must be 0 or more");
    return { cell, segment, number, flow, stage, conductance, bottom, top, parameter, place };
  });
}
