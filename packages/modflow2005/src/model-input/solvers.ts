import { InputError } from "@adj/base";
import type { SolverSettings } from "@adj/flow";
import { type Line, parseNumber, type TextReader } from "@adj/fortran";
import type { NameFile } from "./name-file.js";
import type { Note } from "./notes.js";

/** From the numbers on each of a solver file's first lines. */
type Layout = (first: number[], second: number[], third: number[]) => SolverSettings;

const damped = (damping: number): SolverSettings => ({ steadyDamping: damping, transientDamping: damping });
/** An iteration of SIP or SOR goes only part of the way, so it seldom overshoots a cell's bottom. */
const CREEPING = { dryingDamping: 0.25 };
const relaxation: Layout = ([maxIterations], [, headTolerance]) => ({ maxIterations, headTolerance, ...CREEPING });

const LAYOUTS: Record<string, Layout> = {
  NWT: ([headTolerance, , maxIterations]) => ({ maxIterations, headTolerance }),
  PCG: ([maxIterations, , , keepsLoneCells], [headTolerance, closingImbalance, , , , , damping, transientDamping]) => ({
    maxIterations,
    headTolerance,
    closingImbalance,
    dropsLoneNodes: keepsLoneCells ? 0 : 1,
    ...(damping < 0 ? { steadyDamping: -damping, transientDamping } : damped(damping)),
  }),
  PCGN: ([maxIterations, , , headTolerance], _, [, damping]) => ({ maxIterations, headTolerance, ...damped(damping) }),
  GMG: ([, , headTolerance, maxIterations], [damping]) => ({ maxIterations, headTolerance, ...damped(damping) }),
  DE4: ([maxIterations], [, , damping, headTolerance]) => ({ maxIterations, headTolerance, ...damped(damping) }),
  LMG: (_, [maxIterations, , , damping]) => ({ maxIterations, ...damped(damping) }),
  SIP: relaxation,
  SOR: relaxation,
};

/** A solver file can only tighten the defaults, so one that cannot be read is passed over with a warning. */
export function readSolverSettings(nameFile: NameFile, note: Note): SolverSettings {
  const type = Object.keys(LAYOUTS).find((solver) => nameFile.entry(solver));
  if (!type) return {};
  const { path, place } = nameFile.entry(type)!;
  try {
    const reader = nameFile.openText(path, place);
    const [first, second, third] = [1, 2, 3].map(() => (reader.atEnd ? [] : leadingNumbers(reader.line(type))));
    if (first.length === 0) throw reader.error("expected the solver's settings");
    const usable = ([name, value]: [string, number]): boolean =>
      value > 0 && (name === "maxIterations" ? Number.isInteger(value) : !name.endsWith("Damping") || value <= 1);
    const settings = LAYOUTS[type](first, second, third);
    return Object.fromEntries(Object.entries({ ...settings, closingChange: settings.headTolerance! }).filter(usable));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    note(error.place ?? place, `the ${type} file is passed over: ${error.reason}`);
    return {};
  }
}

/** Solver files come in free format, and in fields of ten that may touch, whatever BAS6 says. */
function leadingNumbers(line: Line): number[] {
  const { text } = line;
  const words = line.keywords();
  const touching = words.some((word) => /^[\d.+-][\d.ED+-]{10,}$/.test(word) && Number.isNaN(parseNumber(word)));
  const numbers = (touching ? text.match(/.{1,10}/g)!.map((field) => field.trim() || "0") : words).map(parseNumber);
  const end = numbers.findIndex(Number.isNaN);
  return end < 0 ? numbers : numbers.slice(0, end);
}

/** THICKFACT is part of UPW's equations, so unlike the rest of the NWT file it must be there. */
export function readSmoothing(reader: TextReader): number {
  const line = reader.line("HEADTOL FLUXTOL MAXITEROUT THICKFACT");
  const [, , , smoothing] = ["HEADTOL", "FLUXTOL", "MAXITEROUT", "THICKFACT"].map((item) => line.real(item));
  if (smoothing <= 0 || smoothing > 0.5)
    throw line.error(`THICKFACT is ${smoothing}, but must be above 0 and at most 0.5`);
  return smoothing;
}
