import { checkLimit, type Place, suggestion } from "@adj/base";
import { type Line, parseNumber, type TextReader } from "@adj/fortran";
import type { Note } from "../notes.js";
import { readParameterCount } from "../parameters.js";

interface SfrOptions {
  hasReachInput: boolean;
  mayRoute: boolean;
  inflowFiles: number;
  lossFactor?: number;
  /** STRHC1KH or STRHC1KV. */
  bedFromAquifer?: { name: string; place: Place };
}

export interface SfrHeader extends SfrOptions {
  place: Place;
  reaches: number;
  segments: number;
  parameters: number;
  manningFactor: number;
  /** ISTCB1 and ISTCB2. */
  leakageUnit: number;
  flowUnit: number;
  /** ISFROPT. */
  layout: number;
  /** NSTRAIL, ISUZN and NSFRSETS, where there is unsaturated flow. */
  unsaturated?: { trailingWaves: number; cells: number; waveSets: number };
  /** NUMTIM and WEIGHT, where there is transient routing. */
  routing?: { substeps: number; weight: number };
  hasFaces: boolean;
}

/** The bed is given for each reach, and not for the ends of each segment. */
export const hasReachBeds = ({ layout }: SfrHeader): boolean => layout >= 1 && layout <= 3;

const OPTIONS = ["REACHINPUT", "TRANSROUTE", "TABFILES", "LOSSFACTOR", "STRHC1KH", "STRHC1KV"];

export function readSfrHeader(reader: TextReader, note: Note): SfrHeader {
  readParameterCount(reader);
  const options = readOptions(reader);
  const line = reader.line("NSTRM NSS NSFRPAR NPARSEG CONST DLEAK ISTCB1 ISTCB2");
  const [signedReaches, segments, parameters] = ["NSTRM", "NSS", "NSFRPAR"].map((item) => line.integer(item));
  line.integer("NPARSEG");
  const manningFactor = line.real("CONST");
  line.real("DLEAK");
  const [leakageUnit, flowUnit] = ["ISTCB1", "ISTCB2"].map((item) => line.integer(item, 0));
  const header: SfrHeader = {
    ...options,
    place: line.place,
    reaches: Math.abs(signedReaches),
    segments: Math.max(segments, 0),
    parameters: Math.max(parameters, 0),
    manningFactor,
    leakageUnit,
    flowUnit,
    layout: 0,
    hasFaces: false,
  };
  checkLimit("list entries", header.reaches, line.place);
  reader.checkRoom(header.reaches, "reaches", 6);
  reader.checkRoom(header.segments, "segments");
  if (signedReaches < 0 || options.hasReachInput) {
    if (parameters > 0) throw line.error("parameters cannot be used with REACHINPUT or a negative NSTRM");
    readLayout(line, header);
    if ((signedReaches < 0 || options.mayRoute) && line.integer("IRTFLG", 0) > 0) header.routing = readRouting(line);
  } else if (options.mayRoute) note(line.place, "TRANSROUTE has no effect without REACHINPUT, as in MODFLOW");
  header.hasFaces = line.accept("IFACE");
  return header;
}

function readLayout(line: Line, header: SfrHeader): void {
  header.layout = line.integer("ISFROPT", 0);
  if (header.layout < 0 || header.layout > 5) throw line.error(`ISFROPT is ${header.layout}, but must be from 0 to 5`);
  if (header.layout < 2) return;
  const [trailingWaves, cells, waveSets] = ["NSTRAIL", "ISUZN", "NSFRSETS"].map((item) => line.integer(item, 0));
  if (trailingWaves !== 0) header.unsaturated = { trailingWaves: Math.abs(trailingWaves), cells, waveSets };
}

/** MODFLOW puts 1 in place of a value that is out of range. */
function readRouting(line: Line): SfrHeader["routing"] {
  const [substeps, weight] = [line.integer("NUMTIM", 0), line.real("WEIGHT", 0)];
  line.real("FLWTOL", 0);
  return { substeps: Math.max(substeps, 1), weight: weight < 0 || weight > 1 ? 1 : weight };
}

/** A block from OPTIONS to END, or lines of keywords. */
function readOptions(reader: TextReader): SfrOptions {
  const options: SfrOptions = { hasReachInput: false, mayRoute: false, inflowFiles: 0 };
  if (reader.peek()?.peek() === "OPTIONS") {
    reader.line("OPTIONS");
    for (let line; !(line = reader.line("an option, or END")).accept("END");) readOption(line, options);
    return options;
  }
  while (!reader.atEnd && Number.isNaN(parseNumber(reader.peek()!.peek()))) {
    const line = reader.line("an option");
    do readOption(line, options);
    while (!line.atEnd && !/^[#!]/.test(line.peek()));
  }
  return options;
}

function readOption(line: Line, options: SfrOptions): void {
  const name = line.keyword();
  if (!OPTIONS.includes(name))
    throw line.error(`expected NSTRM or an option of SFR, but found ${line.excerpt}.${suggestion(name, OPTIONS)}`);
  if (name === "REACHINPUT") options.hasReachInput = true;
  else if (name === "TRANSROUTE") options.mayRoute = true;
  else if (name === "TABFILES") {
    options.inflowFiles = Math.max(line.integer("NUMTAB"), 0);
    line.integer("MAXVAL", 0);
  } else if (name === "LOSSFACTOR") {
    options.lossFactor = line.real("the factor of LOSSFACTOR");
    if (options.lossFactor < 0) throw line.error(`LOSSFACTOR is ${options.lossFactor}, but must be 0 or more`);
  } else {
    line.real(`the factor of ${name}`, 0);
    options.bedFromAquifer = { name, place: line.place };
  }
}
