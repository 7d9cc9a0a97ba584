import type { AxisRule, FaceRules } from "@adj/flow";
import type { Line } from "@adj/fortran";
import { readArrays } from "../blocks/arrays.js";
import { BlockFile } from "../blocks/block-file.js";
import { optionalKeyword, readChoice } from "../blocks/fields.js";
import type { InputFiles } from "../blocks/input-files.js";
import type { ModelEntry, PackageEntry } from "../package/context.js";
import { openChanges, type ChangeFile } from "./changes.js";
import { atNodes, cellArray, EXPORT_OPTIONS, type Discretization } from "./grids/discretization.js";

export const MEANS = {
  HARMONIC: "harmonic",
  LOGARITHMIC: "logarithmic",
  "AMT-LMK": "thickness-logarithmic",
  "AMT-HMK": "thickness-harmonic",
} as const;

const FORMAT = {
  options: {
    ...EXPORT_OPTIONS,
    SAVE_FLOWS: "flag",
    PRINT_FLOWS: "ignored",
    ALTERNATIVE_CELL_AVERAGING: ["LOGARITHMIC", "AMT-LMK", "AMT-HMK"],
    THICKSTRT: "flag",
    VARIABLECV: "line",
    PERCHED: "flag",
    REWET: "line",
    XT3D: "line",
    SAVE_SPECIFIC_DISCHARGE: "flag",
    SAVE_SATURATION: "flag",
    K22OVERK: "flag",
    K33OVERK: "flag",
    TVK6: "input-file",
    DEV_NO_NEWTON: "flag",
    // MODFLOW overwrites it wherever it would count.
    DEV_OMEGA: "ignored",
    DEV_MODFLOWUSG_UPSTREAM_WEIGHTED_SATURATION: { refused: "MODFLOW 6 no longer has it" },
  },
  blocks: ["GRIDDATA"],
} as const;

const EXCLUDED = {
  NEWTON: ["PERCHED", "VARIABLECV", "REWET"],
  XT3D: ["ALTERNATIVE_CELL_AVERAGING", "THICKSTRT", "PERCHED", "VARIABLECV"],
} as const;

type File = BlockFile<typeof FORMAT>;

/** What NPF says. Arrays have a value for each of the model's nodes. */
export interface FlowProperties {
  rules: Omit<FaceRules, "lateralEnd" | "verticalEnd">;
  /** For each cell. */
  cellTypes: Int32Array;
  /** A negative type is confined, with the thickness that it has at the start. */
  usesInitialThickness: boolean;
  conductivity: Float64Array;
  crossConductivity?: Float64Array;
  verticalConductivity?: Float64Array;
  axes: { cross: AxisRule; vertical: AxisRule };
  /** In radians: none, the first alone, or all three. */
  angles: Float64Array[];
  wetting?: { threshold: Float64Array; factor: number; interval: number; startsFromThreshold: boolean };
  changes?: ChangeFile;
  saves: { flows: boolean; discharge: boolean; saturation: boolean };
}

export function readNpf(
  entry: PackageEntry,
  model: ModelEntry,
  grid: Discretization,
  files: InputFiles,
): FlowProperties {
  const file = new BlockFile(entry, FORMAT, files);
  const { options } = file;
  const upstream = model.newton && !options.DEV_NO_NEWTON;
  checkOptions(file, upstream, grid);

  const real = cellArray("real", grid.cells.shape);
  const arrays = readArrays(file.block("GRIDDATA"), {
    ICELLTYPE: cellArray("integer", grid.cells.shape),
    ...{ K: real, K22: real, K33: real, ANGLE1: real, ANGLE2: real, ANGLE3: real, WETDRY: real },
  });
  const positive = (name: "K" | "K22" | "K33"): Float64Array => {
    const values = atNodes(grid, arrays.required(name));
    const node = values.findIndex((value) => !(value > 0));
    if (node < 0) return values;
    const where = grid.cells.describe(grid.cellOfNode[node]);
    throw arrays.error(name, `${name} is ${values[node]} at ${where}, but must be above 0`);
  };
  const axis = (name: "K22" | "K33"): AxisRule => (options[`${name}OVERK`] ? "ratio" : arrays[name] ? "own" : "same");
  const axes = { cross: axis("K22"), vertical: axis("K33") };
  if (arrays.K22 && !hasNormals(grid)) throw arrays.error("K22", "K22 needs ANGLDEGX in the DISU file");
  const angleCount = arrays.ANGLE2 || arrays.ANGLE3 ? 3 : arrays.ANGLE1 ? 1 : 0;
  return {
    rules: {
      mean: MEANS[options.ALTERNATIVE_CELL_AVERAGING ?? "HARMONIC"],
      upstream,
      verticalSaturation: readVerticalSaturation(options.VARIABLECV),
      perched: options.PERCHED ?? false,
      multiPoint: options.XT3D !== undefined,
    },
    cellTypes: arrays.required("ICELLTYPE"),
    usesInitialThickness: options.THICKSTRT ?? false,
    conductivity: positive("K"),
    crossConductivity: axes.cross === "same" ? undefined : positive("K22"),
    verticalConductivity: axes.vertical === "same" ? undefined : positive("K33"),
    axes,
    angles: (["ANGLE1", "ANGLE2", "ANGLE3"] as const)
      .slice(0, angleCount)
      .map((name) => atNodes(grid, arrays.required(name)).map((degrees) => (degrees * Math.PI) / 180)),
    wetting: options.REWET && { threshold: atNodes(grid, arrays.required("WETDRY")), ...readWetting(options.REWET) },
    changes: options.TVK6 && openChanges(options.TVK6, "TVK", grid.cells, files),
    saves: {
      flows: options.SAVE_FLOWS ?? model.savesFlows,
      discharge: options.SAVE_SPECIFIC_DISCHARGE ?? false,
      saturation: options.SAVE_SATURATION ?? false,
    },
  };
}

/** @param line What follows VARIABLECV, if it is there. */
export function readVerticalSaturation(line: Line | undefined): FaceRules["verticalSaturation"] {
  if (!line) return "none";
  return hasQualifier(line, "VARIABLECV", "DEWATERED") ? "both" : "upper";
}

export const hasNormals = ({ grid, faces }: Discretization): boolean => !grid.kind || faces.normals !== undefined;

function hasQualifier(line: Line, option: string, qualifier: string): boolean {
  const word = optionalKeyword(line);
  if (word !== undefined && word !== qualifier) throw line.error(`only ${qualifier} can follow ${option}`);
  return word !== undefined;
}

function checkOptions({ options }: File, newton: boolean, grid: Discretization): void {
  for (const [name, isOn] of [
    ["NEWTON", newton],
    ["XT3D", options.XT3D],
  ] as const) {
    const excluded = isOn && EXCLUDED[name].find((option) => options[option]);
    if (excluded) throw options.error(excluded, `${excluded} cannot be used with ${name}`);
  }
  if (options.XT3D) {
    // RHS only changes how MODFLOW iterates towards the same solution.
    hasQualifier(options.XT3D, "XT3D", "RHS");
    if (!hasNormals(grid) || (grid.grid.kind && !grid.grid.mesh))
      throw options.error("XT3D", "XT3D needs ANGLDEGX and vertices in the DISU file");
  }
  if (options.SAVE_SPECIFIC_DISCHARGE && (!hasNormals(grid) || (grid.grid.kind && !grid.grid.mesh)))
    throw options.error("SAVE_SPECIFIC_DISCHARGE", "specific discharge needs ANGLDEGX and vertices in the DISU file");
}

function readWetting(line: Line): Omit<NonNullable<FlowProperties["wetting"]>, "threshold"> {
  const after = (name: string): Line => (readChoice(line, "the settings of REWET", [name]), line);
  const factor = after("WETFCT").real("WETFCT");
  const interval = after("IWETIT").integer("IWETIT");
  if (interval < 1) throw line.error(`IWETIT is ${interval}, but must be 1 or more`);
  return { factor, interval, startsFromThreshold: after("IHDWET").integer("IHDWET") !== 0 };
}
