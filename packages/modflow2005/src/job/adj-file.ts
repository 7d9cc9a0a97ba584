import { checkLimit, describePlace, type Place, type Warn } from "@adj/base";
import { type Line, parseNumber, type TextReader } from "@adj/fortran";

const PREFIX_LENGTH = 70;
const LUMPED_FORMATS = 21;
/** Stands in for an IADJFM that is none of them. */
const DEFAULT_FORMAT = 12;

/** A unit number, with the line that gives it. 0 or less asks for no file. */
export interface UnitReference {
  unit: number;
  item: string;
  at: Place;
}

export interface WrittenPath {
  written: string;
  at: Place;
}

/** An ADJ file as written: units and names are not yet checked against the model. */
export interface AdjFile {
  operation: 1 | 2 | 3 | 4;
  /** MODE, WEIGHTS or IUPAROBS, by the operation. */
  option: number;
  operationAt: Place;
  prefix?: WrittenPath;
  lumped: UnitReference & { format: number; scaled: boolean; names: number };
  map: UnitReference;
  transport?: { maxMeasurements: number; locations: WrittenPath; velsens: WrittenPath };
  solver: UnitReference;
  distributedFile?: UnitReference & { form: number; cutoff: number; withValues: boolean };
  /** NPARDIS, the length of IPDISP with its repeats. */
  distributedLength: number;
  distributed: number[];
  parameters: { name: string; logarithmic: boolean; at: Place }[];
}

export interface AdjContext {
  /** Takes a file name from a line. */
  takePath(line: Line): string;
  /** The name file's COBS entry, which stands for CFNAME. */
  locations?: WrittenPath;
  warn: Warn;
}

/** Reads the layout of the guide's section 3.2 or 6.2, or the 2007 program's own for transport. */
export function readAdjFile(reader: TextReader, context: AdjContext): AdjFile {
  const start = readOperation(reader);
  const hasPrefix = start.operation >= 3;

  // NCONCMX stands alone on its line. So may a PREFIX of digits, but the four numbers of the next item follow that.
  let line = hasPrefix || leadingNumbers(reader.peek()) === 1 ? reader.line("PREFIX") : undefined;
  let maxMeasurements: number | undefined;
  if (line && leadingNumbers(line) === 1 && !(hasPrefix && leadingNumbers(reader.peek()) > 1)) {
    maxMeasurements = line.integer("NCONCMX");
    if (maxMeasurements < 0) throw line.error(`NCONCMX is ${maxMeasurements}, but cannot be negative`);
    checkLimit("observations", maxMeasurements, line.place);
    line = hasPrefix ? reader.line("PREFIX") : undefined;
  }
  const prefix = line && { written: line.word("PREFIX").slice(0, PREFIX_LENGTH), at: line.place };

  const lumped = readLumped(reader, context.warn);
  const map = readUnit(reader, "IUOBSMAP");
  const transport = readTransport(reader, maxMeasurements, context);
  const solver = readUnit(reader, "IUSOLV");
  return { ...start, prefix, lumped, map, transport, solver, ...readParameters(reader) };
}

function readTransport(
  reader: TextReader,
  maxMeasurements: number | undefined,
  { takePath, locations: listed, warn }: AdjContext,
): AdjFile["transport"] {
  const leftOut = (cause: string): undefined =>
    void warn(`${describePlace(reader.place)}: ${cause}, so there are no transport measurements`);
  if (maxMeasurements === undefined) return listed && leftOut("the name file has COBS, but NCONCMX is not given");
  const pathFollows = (): boolean => leadingNumbers(reader.peek()) === 0;
  const readPath = (item: string): WrittenPath => {
    const line = reader.line(item);
    return { written: takePath(line), at: line.place };
  };
  if (!pathFollows()) {
    return maxMeasurements > 0 ? leftOut(listed ? "VSNAM is not given" : "CFNAME and VSNAM are not given") : undefined;
  }
  const first = readPath(listed ? "VSNAM" : "CFNAME");
  const [locations, velsens] = listed && !pathFollows() ? [listed, first] : [first, readPath("VSNAM")];
  return maxMeasurements > 0 ? { maxMeasurements, locations, velsens } : leftOut("NCONCMX is 0");
}

/** How many numbers a line starts with. */
function leadingNumbers(line: Line | undefined): number {
  const words = line?.text.trim().split(/[\s,]+/) ?? [];
  const other = words.findIndex((word) => Number.isNaN(parseNumber(word.replace(/^\d+\*/, ""))));
  return other < 0 ? words.length : other;
}

function readOperation(reader: TextReader): Pick<AdjFile, "operation" | "option" | "operationAt"> {
  if (reader.peek()?.peek() === "OBSALL") {
    const line = reader.line("obsall");
    line.keyword();
    const item = "the unit after obsall";
    if (Number.isNaN(line.integer(item, NaN)) && leadingNumbers(reader.peek()) === 1) reader.line(item);
    return { operation: 1, option: 0, operationAt: line.place };
  }
  const line = reader.list("OPERATION");
  const operationAt = line.place;
  const operation = line.integer("OPERATION");
  if (!isOneToFour(operation)) throw line.error(`OPERATION is ${operation}, but must be 1, 2, 3 or 4`);
  const option = operation === 4 ? line.integer("IUPAROBS") : line.integer(operation === 1 ? "MODE" : "WEIGHTS", 0);
  return { operation, option, operationAt };
}

const isOneToFour = (value: number): value is 1 | 2 | 3 | 4 => value >= 1 && value <= 4;

function readUnit(reader: TextReader, item: string): UnitReference {
  return { unit: reader.list(item).integer(item), item, at: reader.place };
}

function readLumped(reader: TextReader, warn: Warn): AdjFile["lumped"] {
  const input = reader.list("IADJSU IADJFM IADJSCL IADJPC");
  const [unit, code, scale, names] = ["IADJSU", "IADJFM", "IADJSCL", "IADJPC"].map((item) => input.integer(item));
  const format = code >= 1 && code <= LUMPED_FORMATS ? code : DEFAULT_FORMAT;
  if (unit > 0 && format !== code) {
    warn(`${describePlace(input.place)}: IADJFM is ${code}, not 1 to ${LUMPED_FORMATS}, and acts as ${format}`);
  }
  return { unit, item: "IADJSU", at: input.place, format, scaled: scale === 1, names };
}

function readDistributedFile(reader: TextReader): AdjFile["distributedFile"] {
  const input = reader.list("IADJXDU IAFORM DISCUT PVALUEOUT");
  const [unit, form, cutoff] = [input.integer("IADJXDU"), input.integer("IAFORM"), input.real("DISCUT")];
  const withValues = input.integer("PVALUEOUT", 0) === 1;
  if (form > 4) throw input.error(`IAFORM is ${form}, but must be 1, 2, 3 or 4`);
  if (withValues && form === 4) throw input.error(`PVALUEOUT 1 needs IAFORM 1 or 3, but IAFORM is ${form}`);
  if (form >= 3 && (cutoff < 0 || cutoff > 1)) {
    throw input.error(`DISCUT is ${cutoff}, but is a share of the largest value and must be 0 to 1`);
  }
  return { unit, item: "IADJXDU", at: input.place, form, cutoff, withValues };
}

/** A number that is repeated counts once. */
function readDistributed(reader: TextReader, length: number, count: number): number[] {
  const numbers = reader.list("IPDISP");
  const distributed = new Set<number>();
  for (let taken = 0; taken < length; taken++) {
    const number = numbers.integer("IPDISP");
    if (number < 1 || number > count) throw numbers.error(`IPDISP holds ${number}, but must be 1 to NPE (${count})`);
    distributed.add(number - 1);
  }
  return [...distributed];
}

function readParameters(
  reader: TextReader,
): Pick<AdjFile, "distributedFile" | "distributedLength" | "distributed" | "parameters"> {
  const counts = reader.list("NPE NPARDIS");
  const [count, distributedLength] = [counts.integer("NPE"), counts.integer("NPARDIS")];
  checkLimit("parameters", count, counts.place);
  reader.checkRoom(count, "parameters");
  if (distributedLength < 0) throw counts.error(`NPARDIS is ${distributedLength}, but cannot be negative`);
  checkLimit("cells", distributedLength, counts.place);

  const distributedFile = distributedLength > 0 ? readDistributedFile(reader) : undefined;
  const distributed = distributedFile ? readDistributed(reader, distributedLength, count) : [];
  if (reader.peek()?.peek() === "NORESET") reader.line("noreset");
  const parameters = Array.from({ length: count }, (_, index) => {
    const line = reader.line(`parameter ${index + 1} of ${count} (PARNAM LN)`);
    const name = line.word("PARNAM");
    const flag = line.integer("LN", 0);
    if (flag !== 0 && flag !== 1) throw line.error(`LN of ${name} is ${flag}, but must be 0 or 1`);
    return { name, logarithmic: flag === 1, at: line.place };
  });
  return { distributedFile, distributedLength, distributed, parameters };
}
