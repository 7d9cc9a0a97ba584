import { checkLimit, describePlace, type Place, type Warn } from "@adj/base";
import { type Line, parseNumber, type TextReader } from "@adj/fortran";

const PREFIX_LENGTH = 70;
const LUMPED_FORMATS = 21;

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
  lumped: UnitReference & { format: number; scaled: boolean; withNames: boolean };
  map: UnitReference;
  transport?: { maxMeasurements: number; locations: WrittenPath; velsens: WrittenPath };
  solver: UnitReference;
  distributedFile?: UnitReference & { form: 1 | 2 | 3 | 4; cutoff: number; withValues: boolean };
  distributed: number[];
  parameters: { name: string; logarithmic: boolean; at: Place }[];
}

/** Reads the layout of the guide's section 3.2 or 6.2. `takePath` takes a file name from a line. */
export function readAdjFile(reader: TextReader, takePath: (line: Line) => string, warn: Warn): AdjFile {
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

  const lumped = readLumped(reader);
  const map = readUnit(reader, "IUOBSMAP");
  let transport: AdjFile["transport"];
  if (maxMeasurements !== undefined) {
    const named = leadingNumbers(reader.peek()) === 0;
    const [locations, velsens] = (named ? ["CFNAME", "VSNAM"] : []).map((item) => {
      const nameLine = reader.line(item);
      return { written: takePath(nameLine), at: nameLine.place };
    });
    if (named && maxMeasurements > 0) transport = { maxMeasurements, locations, velsens };
    else if (named || maxMeasurements > 0) {
      const cause = named ? "NCONCMX is 0" : "CFNAME and VSNAM are not given";
      warn(`${describePlace(reader.place)}: ${cause}, so there are no transport measurements`);
    }
  }
  const solver = readUnit(reader, "IUSOLV");
  return { ...start, prefix, lumped, map, transport, solver, ...readParameters(reader) };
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

function readLumped(reader: TextReader): AdjFile["lumped"] {
  const input = reader.list("IADJSU IADJFM IADJSCL IADJPC");
  const [unit, format, scale, names] = ["IADJSU", "IADJFM", "IADJSCL", "IADJPC"].map((item) => input.integer(item));
  if (unit > 0 && (format < 1 || format > LUMPED_FORMATS)) {
    throw input.error(`IADJFM is ${format}, but must be 1 to ${LUMPED_FORMATS}`);
  }
  return { unit, item: "IADJSU", at: input.place, format, scaled: scale === 1, withNames: names !== 0 };
}

function readDistributedFile(reader: TextReader): AdjFile["distributedFile"] {
  const input = reader.list("IADJXDU IAFORM DISCUT PVALUEOUT");
  const [unit, form, cutoff] = [input.integer("IADJXDU"), input.integer("IAFORM"), input.real("DISCUT")];
  const withValues = input.integer("PVALUEOUT", 0) === 1;
  if (!isOneToFour(form)) throw input.error(`IAFORM is ${form}, but must be 1, 2, 3 or 4`);
  if (withValues && form % 2 === 0) throw input.error(`PVALUEOUT 1 needs IAFORM 1 or 3, but IAFORM is ${form}`);
  if (form >= 3 && (cutoff < 0 || cutoff > 1)) {
    throw input.error(`DISCUT is ${cutoff}, but is a share of the largest value and must be 0 to 1`);
  }
  return { unit, item: "IADJXDU", at: input.place, form, cutoff, withValues };
}

function readParameters(reader: TextReader): Pick<AdjFile, "distributedFile" | "distributed" | "parameters"> {
  const counts = reader.list("NPE NPARDIS");
  const [count, distributedCount] = [counts.integer("NPE"), counts.integer("NPARDIS")];
  checkLimit("parameters", count, counts.place);
  reader.checkRoom(count, "parameters");
  if (distributedCount < 0 || distributedCount > count) {
    throw counts.error(`NPARDIS is ${distributedCount}, but must be 0 to NPE (${count})`);
  }

  const distributedFile = distributedCount > 0 ? readDistributedFile(reader) : undefined;
  const distributed = new Set<number>();
  const numbers = distributedFile && reader.list("IPDISP");
  while (numbers && distributed.size < distributedCount) {
    const number = numbers.integer("IPDISP");
    if (number < 1 || number > count) throw numbers.error(`IPDISP holds ${number}, but must be 1 to NPE (${count})`);
    if (distributed.has(number - 1)) throw numbers.error(`IPDISP holds ${number} twice`);
    distributed.add(number - 1);
  }

  if (reader.peek()?.peek() === "NORESET") reader.line("noreset");
  const parameters = Array.from({ length: count }, (_, index) => {
    const line = reader.line(`parameter ${index + 1} of ${count} (PARNAM LN)`);
    const name = line.word("PARNAM");
    const flag = line.integer("LN", 0);
    if (flag !== 0 && flag !== 1) throw line.error(`LN of ${name} is ${flag}, but must be 0 or 1`);
    return { name, logarithmic: flag === 1, at: line.place };
  });
  return { distributedFile, distributed: [...distributed], parameters };
}
