import { checkLimit, InputError, LIMITS } from "@adj/base";
import { TextReader } from "@adj/fortran";
import type { GridShape } from "@adj/simulation";
import type { PointFile } from "./points.js";
import type { Stencil } from "./stencil.js";

export interface Factors {
  /** For each cell of a layer; undefined where nothing is interpolated. */
  stencils: (Stencil | undefined)[];
  /** Where the file gives the shape of the layer. */
  columns?: number;
  /** False where the script says whether logarithms are kriged. The stencils are then linear. */
  isTransformKnown: boolean;
  /** In the order of the factors, and spelt as there. */
  points: PointFile;
  path: string;
}

/** Numbers in the order of a record, from text or from bytes. */
interface Numbers {
  integer(item: string): number;
  real(item: string): number;
  error(reason: string): InputError;
}

/** What pypestutils starts a file with. */
const KRIGING_CODE = /^[23]dk[os]\s/i;
const CODE_BYTES = 20;

/** Reads the kriging factors of PPK2FAC, pyEMU or PLPROC as text, or those of pypestutils as text or binary. */
export function readFactors(path: string, bytes: Buffer, points: PointFile, grid?: GridShape): Factors {
  const factors = { ...readAnyForm(path, bytes, points, grid), path };
  if (!grid || factors.stencils.length === grid.rows * grid.columns) return factors;
  const fault = `the factors are for ${factors.stencils.length} cells, but a layer of the model has ${grid.rows * grid.columns}`;
  throw new InputError(fault, { file: path });
}

type Content = Omit<Factors, "path">;

function readAnyForm(path: string, bytes: Buffer, points: PointFile, grid?: GridShape): Content {
  const hasCode = KRIGING_CODE.test(bytes.toString("latin1", 0, CODE_BYTES));
  if (hasCode && !bytes.subarray(0, CODE_BYTES).includes("\n")) return readBinary(path, bytes, points);
  const reader = new TextReader(bytes, path);
  if (reader.lineOrBlank("the name of the pilot-point file").text.includes("\0"))
    throw reader.error("the binary factors of PPK2FAC and PLPROC are not supported: write them as text");
  const record = (what: string): Numbers => reader.list(what);
  const records = (): Numbers | undefined => (reader.atEnd ? undefined : record("a cell's factors"));
  if (hasCode) return readUnnamed(record("the numbers of points and cells"), records, points);

  reader.lineOrBlank("the name of the zone file");
  const sizes = record("NCOL NROW");
  const [columns, rows] = [sizes.integer("NCOL"), sizes.integer("NROW")];
  // PLPROC has a second range of numbers where the others have the one count.
  if (/^\s*\d+[\s,]+\d+\s*$/.test(reader.peek()?.text ?? "")) {
    const range = record("the range of cells");
    if (columns !== 1 || range.integer("the first cell's number") !== 1)
      throw reader.error("PLPROC's points and cells must be numbered from 1");
    const counts = record("the numbers of points and cells");
    return readUnnamed(counts, records, points, () => record("the type of kriging").integer("the type of kriging"));
  }
  // A layer of an unstructured grid is a single row, which may be given as a column.
  if (grid && (columns !== grid.columns || rows !== grid.rows) && !(grid.rows === 1 && columns === 1)) {
    throw reader.error(
      `the factors are for ${rows} rows and ${columns} columns, but the model has ${grid.rows} and ${grid.columns}`,
    );
  }
  if (columns < 1 || rows < 1) throw reader.error("NCOL and NROW must be 1 or more");
  checkLimit("cells", rows * columns, reader.place);
  const count = record("the number of points").integer("the number of points");
  checkLimit("parameters", count, reader.place);
  checkCount(count, points, reader);
  const indices = new Map(points.points.map(({ name }, index) => [name.toLowerCase(), index]));
  const ordered = Array.from({ length: count }, () => {
    const name = reader.line("a point's name").word("a point's name");
    const index = indices.get(name.toLowerCase());
    if (index === undefined) throw reader.error(`the point ${name} is listed twice, or is not in ${points.path}`);
    indices.delete(name.toLowerCase());
    return { ...points.points[index], name };
  });
  const stencils = readStencils(records, rows * columns, count, true);
  return { stencils, columns, isTransformKnown: true, points: { ...points, points: ordered } };
}

function checkCount(count: number, { path, points }: PointFile, at: Pick<Numbers, "error">): void {
  if (count !== points.length) throw at.error(`there are ${count} points, but ${path} has ${points.length}`);
}

/** Points go by their order, and no transform is given. */
function readUnnamed(
  counts: Numbers,
  records: () => Numbers | undefined,
  points: PointFile,
  skipRest?: () => void,
): Content {
  checkCount(counts.integer("the number of points"), points, counts);
  const cellCount = within(counts, "the number of cells", 1, LIMITS.cells);
  skipRest?.();
  return { stencils: readStencils(records, cellCount, points.points.length, false), isTransformKnown: false, points };
}

function readBinary(file: string, bytes: Buffer, points: PointFile): Content {
  let at = CODE_BYTES;
  const error = (reason: string): InputError => new InputError(`${reason} (at byte ${at})`, { file });
  const take = (item: string): number => {
    if (at + 4 > bytes.length) throw error(`the file ends before ${item}`);
    return (at += 4) - 4;
  };
  const numbers: Numbers = {
    integer: (item) => bytes.readInt32LE(take(item)),
    real: (item) => bytes.readFloatLE(take(item)),
    error,
  };
  return readUnnamed(numbers, () => (at < bytes.length ? numbers : undefined), points);
}

function within(numbers: Numbers, item: string, least: number, most: number): number {
  const value = numbers.integer(item);
  if (value < least || value > most) throw numbers.error(`${item} is ${value}, but must be from ${least} to ${most}`);
  return value;
}

function readStencils(
  next: () => Numbers | undefined,
  cellCount: number,
  pointCount: number,
  hasTransform: boolean,
): Factors["stencils"] {
  const stencils: Factors["stencils"] = Array.from({ length: cellCount });
  for (let numbers = next(); numbers; numbers = next()) {
    const position = within(numbers, "the cell's number", 1, cellCount) - 1;
    const logarithmic = hasTransform && within(numbers, "the transform", 0, 1) === 1;
    const length = within(numbers, "the number of factors", 0, pointCount);
    const stencil: Stencil = { logarithmic, constant: numbers.real("the mean's share"), points: [], weights: [] };
    if (!hasTransform && !(Math.abs(stencil.constant) < 1e-5))
      throw numbers.error("these factors are for simple kriging, whose mean only the script knows");
    while (stencil.points.length < length) {
      stencil.points.push(within(numbers, "the point's number", 1, pointCount) - 1);
      stencil.weights.push(numbers.real("a factor"));
    }
    stencils[position] = hasTransform ? stencil : { ...stencil, constant: 0 };
  }
  return stencils;
}
