import { describePlace, suggestion, type Warn } from "@adj/base";
import { type Line, quoted } from "@adj/fortran";
import type { OnProblem } from "@adj/simulation";
import { format, parse } from "node:path";
import { AQUIFER_TYPES } from "../aquifer/index.js";
import { BlockFile } from "../blocks/block-file.js";
import { optionalKeyword } from "../blocks/fields.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";
import type { ModelEntry, PackageEntry } from "../package/context.js";
import { PACKAGE_READERS } from "../registry.js";

const FORMAT = {
  options: {
    LIST: "line",
    PRINT_INPUT: "ignored",
    PRINT_FLOWS: "ignored",
    SAVE_FLOWS: "flag",
    NEWTON: "words",
    NETCDF: { refused: "input cannot come from a NetCDF file" },
    NETCDF_MESH2D: "output-file",
    NETCDF_STRUCTURED: "output-file",
  },
  blocks: ["PACKAGES"],
} as const;

/** What each package models that would change the flow. One that has a reader is not refused. */
const UNSUPPORTED: Record<string, string> = {
  API: "code outside MODFLOW",
  BUY: "variable density",
  VSC: "variable viscosity",
  CSUB: "compaction and subsidence",
  SFR: "streams",
  LAK: "lakes",
  MAW: "multi-aquifer wells",
  UZF: "unsaturated flow",
};

const SINGLE_TYPES = ["OC", "OBS", "MVR"];

export function readModelFile(
  fileName: FileName,
  name: string,
  files: InputFiles,
  warn: Warn,
  onProblem: OnProblem,
): ModelEntry {
  const file = new BlockFile(fileName, FORMAT, files);
  const { options } = file;
  const netcdf = options.NETCDF_MESH2D ?? options.NETCDF_STRUCTURED;
  if (netcdf) warn(`${describePlace(netcdf.place!)}: the NetCDF file is not written`);

  const packages: PackageEntry[] = [];
  for (const line of file.block("PACKAGES").lines()) {
    const entry = readEntry(line, packages, files);
    if (typeof entry === "string") onProblem(line.error(entry));
    else packages.push(entry);
  }
  return {
    ...fileName,
    name,
    newton: options.NEWTON !== undefined,
    underRelaxation: options.NEWTON?.[0] === "UNDER_RELAXATION",
    savesFlows: options.SAVE_FLOWS ?? false,
    listing: options.LIST ? files.name(options.LIST).path : format({ ...parse(file.path), base: "", ext: ".lst" }),
    packages,
  };
}

/** The entry, or why there cannot be one. */
function readEntry(line: Line, earlier: PackageEntry[], files: InputFiles): PackageEntry | string {
  const written = line.keyword();
  const type = written.slice(0, -1);
  const known = [...AQUIFER_TYPES, ...SINGLE_TYPES, ...Object.keys(PACKAGE_READERS)].map((other) => `${other}6`);
  if (!known.includes(written)) {
    return Object.hasOwn(UNSUPPORTED, type)
      ? `the ${type} package, for ${UNSUPPORTED[type]}, is not supported`
      : `unknown type of package ${quoted(written)}.${suggestion(written, known)}`;
  }
  const fileName = files.name(line);
  const number = earlier.filter((other) => other.type === type).length + 1;
  if (number > 1 && SINGLE_TYPES.includes(type)) return `a model can have only one ${type} package`;
  const isBoundary = type in PACKAGE_READERS && !SINGLE_TYPES.includes(type);
  const name = optionalKeyword(line) ?? (isBoundary ? `${type}-${number}` : type);
  const isTaken = isBoundary && earlier.some((other) => other.name === name && other.type in PACKAGE_READERS);
  return isTaken ? `there is already a package named ${name}` : { ...fileName, type, name };
}
