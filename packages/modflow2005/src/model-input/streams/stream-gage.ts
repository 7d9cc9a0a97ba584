import type { Place } from "@adj/base";
import type { TimeStep } from "@adj/flow";
import { formatNumber } from "@adj/fortran";
import { addressOf, type EntryGroup } from "@adj/simulation";
import type { StressContext } from "../stresses/stress-package.js";
import type { Gage, GageColumn } from "./gage-columns.js";
import type { SfrStreams } from "./sfr-streams.js";

export interface StreamGageLine {
  /** Of the gage, from 1. */
  number: number;
  /** These two count from 0, the reach within its segment. */
  segment: number;
  reach: number;
  unit: number;
  outputType: number;
  place: Place;
}

/** The groups of the streams' flows whose mean each column is. */
const GROUPS = {
  Stage: ["stage"],
  Flow: ["outflow"],
  Depth: ["depth"],
  Width: ["width"],
  "Midpt-Flow": ["inflow", "outflow"],
  "Precip.": ["rain"],
  ET: ["evaporation"],
  Runoff: ["runoff"],
  "SFR-Runoff": ["runoff"],
  "UZF-Runoff": ["portRunoff"],
  Conductance: ["conductance"],
  HeadDiff: ["headDifference"],
  "Hyd.Grad.": ["gradient"],
  "Max.-Rate": ["diversionDemand"],
  "Rate-Diverted": ["inflow"],
  "Upstream-Flow": ["diversionSource"],
  "GW-Head": ["head"],
  "Stream-Loss": ["leakage"],
  "GW-Rech.": ["leakage"],
  "Chnge-UZ-Stor.": [],
  "Vol.-UZ-Stor.": [],
} satisfies Record<string, string[]>;

type Name = keyof typeof GROUPS;

/** By OUTTYPE. */
function columnNames(hasUzf: boolean): Name[][] {
  const plain: Name[] = ["Stage", "Flow"];
  const runoff: Name[] = hasUzf ? ["SFR-Runoff", "UZF-Runoff"] : ["Runoff"];
  const channel: Name[] = ["Depth", "Width", "Midpt-Flow", "Precip.", "ET", ...runoff];
  const bed: Name[] = ["Conductance", "HeadDiff", "Hyd.Grad."];
  return [
    plain,
    [...plain, ...channel],
    [...plain, ...bed],
    plain,
    [...plain, ...channel, ...bed],
    ["Stage", "Max.-Rate", "Rate-Diverted", "Upstream-Flow"],
    ["Stage", "Depth", "GW-Head", "Midpt-Flow", "Stream-Loss", "GW-Rech.", "Chnge-UZ-Stor.", "Vol.-UZ-Stor."],
  ];
}

const pad = (value: number): string => `${value}`.padStart(3);

/** None, with a warning, where MODFLOW too would write nothing of use. */
export function streamGage(line: StreamGageLine, { streams, nameFile, note, dis }: StressContext): Gage[] {
  const { number, segment, place } = line;
  const starts = streams?.reaches.starts ?? [];
  const reach = starts[segment] + line.reach;
  if (!streams || line.reach < 0 || !(reach < starts[segment + 1])) {
    note(place, `gage ${number} is not written, because there is no reach ${line.reach + 1} of segment ${segment + 1}`);
    return [];
  }
  const { source, priority } = streams.segments[segment];
  const isMisplaced = line.outputType === 5 && (source <= 0 || line.reach > 0);
  if (isMisplaced)
    note(place, `gage ${number} is not at the head of a diversion, so its OUTTYPE counts as 0, as in MODFLOW`);
  const names = columnNames(nameFile.entry("UZF") !== undefined)[isMisplaced ? 0 : line.outputType];
  if (!names) {
    note(place, `gage ${number} is not written, because its OUTTYPE is ${line.outputType}, and not from 0 to 6`);
    return [];
  }
  const { layer, row, column } = addressOf(dis.shape, streams.reaches.cells[reach]);
  const where = `STREAM SEGMENT = ${pad(segment + 1)};  REACH = ${pad(line.reach + 1)}`;
  const diversion = `IS DIVERTED FROM SEGMENT ${pad(source)} DIVERSION TYPE IS IPRIOR OF ${pad(priority)}`;
  const heading = [
    ` "GAGE No.${pad(number)}:  K,I,J Coord. = ${[layer, row, column].map(pad).join(",")};  ${where} "\n`,
    names.includes("Max.-Rate") ? ` "STREAM SEGMENT ${pad(segment + 1)} ${diversion} "\n` : "",
    `     "DATA: Time${names.map((name) => name.padStart(16)).join("")}"\n`,
  ].join("");
  return [
    { unit: line.unit, heading, columns: names.map((name) => columnOf(name, segment, reach, streams)), row: rowOf },
  ];
}

const rowOf = (time: number, values: number[]): string =>
  `    ${[time, ...values].map((value) => formatNumber(value, "1PE14.7")).join("  ")}\n`;

function columnOf(name: Name, segment: number, reach: number, streams: SfrStreams): GageColumn {
  const groups: string[] = GROUPS[name];
  const groupsAt = (step: TimeStep): EntryGroup[] =>
    groups.flatMap((flows) => {
      const entry = flows.startsWith("diversion") ? streams.branchOfDiversion(segment, step.period) : reach;
      if (entry === undefined) return [];
      const tables = Int32Array.of(streams.tableAt(step));
      return [{ tables, entries: Int32Array.of(entry), factors: Float64Array.of(1 / groups.length), flows }];
    });
  return { name, groupsAt };
}
