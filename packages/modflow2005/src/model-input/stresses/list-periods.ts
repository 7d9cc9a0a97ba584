import { type Line, parseNumber, type TextReader } from "@adj/fortran";
import type { Note } from "../notes.js";
import { StressParameters } from "../parameters.js";
import { type ListKind, tableSource, type TableSource } from "./list-tables.js";
import { readList } from "./lists.js";
import { type PeriodReader, readFlags, type StressContext } from "./stress-package.js";

const MOST_AUXILIARY = 20;

/** The options that end a list package's first line. MODFLOW stops at the first word that it does not know. */
export function readListOptions(line: Line, note: Note, own?: string): { auxiliary: string[]; hasOwn: boolean } {
  const auxiliary: string[] = [];
  let hasOwn = false;
  let oldWord: string | undefined;
  const noteIfLate = (option: string): void => {
    if (!oldWord) return;
    const programs = `as in MODFLOW-2000, but MODFLOW-2005 and MODFLOW-NWT read no options from ${oldWord} on`;
    note(line.place, `${option} is in force, ${programs}: remove ${oldWord} to make them agree`);
  };
  for (;;) {
    if (line.accept("AUX") || line.accept("AUXILIARY")) {
      const name = line.keyword().slice(0, 16);
      if (auxiliary.length < MOST_AUXILIARY) auxiliary.push(name);
      if (name === "AUXSFAC") noteIfLate(name);
    } else if (own && line.accept(own)) {
      hasOwn = true;
      noteIfLate(own);
    } else if (["CBC", "CBCALLOCATE"].includes(line.peek())) oldWord = line.keyword();
    else if (!line.accept("NOPRINT")) break;
  }
  const [unknown, ...others] = line.keywords();
  const lost = [unknown, ...others].find(
    (word) => word === "SPECIFY" || word === "AUXSFAC" || (own !== undefined && word === own && !hasOwn),
  );
  if (lost) note(line.place, `${lost} has no effect here, as in MODFLOW, which reads no options from ${unknown} on`);
  return { auxiliary, hasOwn };
}

export function readListParameters(
  reader: TextReader,
  context: StressContext,
  kind: ListKind,
  type: string,
  count: number,
): StressParameters<TableSource> {
  const parameters = new StressParameters<TableSource>(reader, type);
  parameters.define(context.parameters, count, ({ parameter, count: entries }) => {
    const list = readList(reader, entries, kind, `the list of parameter ${parameter.name}`, context);
    return tableSource(list, kind, context, parameter);
  });
  return parameters;
}

/** Reads a list package from its parameter definitions on. */
export function listPeriods(
  reader: TextReader,
  context: StressContext,
  kind: ListKind,
  fileType: string,
  parameterCount: number,
): PeriodReader {
  const parameters = readListParameters(reader, context, kind, fileType === "WEL" ? "Q" : fileType, parameterCount);
  context.budgetLayout.auxiliaryNames[kind.kind] = kind.auxiliary;
  const flags = parameterCount > 0 ? ["ITMP", "NP"] : ["ITMP"];
  let plain: number[] = [];
  return (period) => {
    const [count, active = 0] = readFlags(reader, context, flags, period);
    const ofPeriod = `stress period ${period + 1}`;
    if (count === 0) plain = [];
    else if (count > 0) {
      const list = readList(reader, count, kind, `the ${fileType} list of ${ofPeriod}`, context);
      plain = [tableSource(list, kind, context)(period)];
    }
    const next = reader.peek();
    if (next && looksLikeEntry(next)) {
      const reason = `ITMP of ${ofPeriod} is ${count}, but this line looks like one more entry`;
      if (period < context.dis.periods.length - 1)
        throw next.error(`${reason}; MODFLOW would take it for the next ITMP`);
      context.note(next.place, `${reason}; it is not read, as in MODFLOW`);
    }
    return [...plain, ...parameters.activate(active, `in ${ofPeriod}`).map((source) => source(period))];
  };
}

function looksLikeEntry(line: Line): boolean {
  const [layer, row, column, value] = [1, 2, 3, 4].map(() => parseNumber(line.keyword()));
  return [layer, row, column].every((index) => Number.isInteger(index) && index > 0) && !Number.isNaN(value);
}
