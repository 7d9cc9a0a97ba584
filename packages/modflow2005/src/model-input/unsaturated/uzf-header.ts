import { suggestion } from "@adj/base";
import type { Line, TextReader } from "@adj/fortran";
import type { Note } from "../notes.js";

const FLAGS = "SPECIFYTHTR SPECIFYTHTI NOSURFLEAK SPECIFYSURFK REJECTSURFK SEEPSURFK SAVEFINF CAPILLARYUZET".split(" ");
const LEAST_SURFACE_DEPTH = 1e-6;
const LEAST_WAVE_SETS = 20;
const MOST_TRAILING_WAVES = 10_000;

export interface UzfHeader {
  options: Set<string>;
  /** Of ETSQUARE. */
  fadeShare?: number;
  /** NUZTOP. */
  topOption: number;
  /** IUZFOPT is positive. */
  routes: boolean;
  /** IUZFOPT is 1 or -1. */
  givesConductivity: boolean;
  hasRunoff: boolean;
  hasEt: boolean;
  budgetUnits: [grid: number, plane: number];
  trailingWaves: number;
  waveSets: number;
  gages: number;
  surfaceDepth: number;
  line: Line;
}

export function readUzfHeader(reader: TextReader, note: Note): UzfHeader {
  const options = readUzfOptions(reader, note);
  const line = reader.line("NUZTOP IUZFOPT IRUNFLG IETFLG IUZFCB1 IUZFCB2");
  const [topOption, routing, runoff, et, ...units] = [
    "NUZTOP",
    "IUZFOPT",
    "IRUNFLG",
    "IETFLG",
    "IUZFCB1",
    "IUZFCB2",
  ].map((item) => line.integer(item));
  if (topOption < 1 || topOption > 4) throw line.error(`NUZTOP is ${topOption}, but must be 1 to 4`);
  if (routing > 2) throw line.error(`IUZFOPT is ${routing}, but cannot be more than 2`);
  if (et < 0) throw line.error(`IETFLG is ${et}, but must be 0 or positive`);
  const routes = routing > 0;
  const trailingWaves = routes ? Math.abs(line.integer("NTRAIL2")) : 1;
  if (trailingWaves === 0 || trailingWaves > MOST_TRAILING_WAVES)
    throw line.error(`NTRAIL2 is ${trailingWaves}, but must be 1 to ${MOST_TRAILING_WAVES}`);
  return {
    ...options,
    topOption,
    routes,
    givesConductivity: Math.abs(routing) === 1,
    hasRunoff: runoff > 0,
    hasEt: et > 0,
    budgetUnits: [units[0], units[1]],
    trailingWaves,
    waveSets: Math.max(LEAST_WAVE_SETS, routes ? line.integer("NSETS2") : 0),
    gages: Math.max(0, line.integer("NUZGAG", 0)),
    surfaceDepth: Math.max(LEAST_SURFACE_DEPTH, line.real("SURFDEP", 0)),
    line,
  };
}

/** They stand on one line, or each on its own in a block. */
function readUzfOptions(reader: TextReader, note: Note): Pick<UzfHeader, "options" | "fadeShare"> {
  const found: Pick<UzfHeader, "options" | "fadeShare"> = { options: new Set() };
  const take = (line: Line): void => {
    const word = line.keyword();
    if (word === "ETSQUARE") found.fadeShare = Math.min(1, Math.max(1e-7, line.real("the smoothing of ETSQUARE")));
    else if (word === "NETFLUX") {
      if (line.integer("UNITRECH") > 0 && line.integer("UNITDIS") > 0)
        note(line.place, "the files of NETFLUX are not written");
    } else if (FLAGS.includes(word)) found.options.add(word);
    else
      throw line.error(
        `${word.slice(0, 40)} is no option of UZF.${suggestion(word, [...FLAGS, "ETSQUARE", "NETFLUX"])}`,
      );
  };
  if (!/^[A-Z]/.test(reader.peek()?.peek() ?? "")) return found;
  const first = reader.line("the options");
  if (first.accept("OPTIONS")) {
    const next = (): Line => reader.line("END, after the options");
    for (let line = next(); !line.accept("END"); line = next()) take(line);
  } else while (!first.atEnd && !/^[#!]/.test(first.peek())) take(first);
  return found;
}
