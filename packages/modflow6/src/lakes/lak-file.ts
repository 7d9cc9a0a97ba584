import type { Line } from "@adj/fortran";
import type { Block } from "../blocks/block.js";
import type { BlockFile } from "../blocks/block-file.js";
import { PACKAGE_OPTIONS, type PackageInput, readIndex } from "../package/package-input.js";
import type { Timed } from "../series/time-series.js";

export const LAK_FORMAT = {
  options: {
    ...PACKAGE_OPTIONS,
    PRINT_STAGE: "ignored",
    STAGE: "output-file",
    BUDGET: "output-file",
    BUDGETCSV: "output-file",
    PACKAGE_CONVERGENCE: "ignored",
    MOVER: "flag",
    SURFDEP: "real",
    MAXIMUM_ITERATIONS: "ignored",
    MAXIMUM_STAGE_CHANGE: "ignored",
    TIME_CONVERSION: "real",
    LENGTH_CONVERSION: "real",
    DEV_GROUNDWATER_HEAD_CONDUCTANCE: "flag",
    DEV_MAXIMUM_OUTLET_DEPTH: "real",
    DEV_NO_NEWTON: "flag",
    DEV_NO_FINAL_CHECK: "ignored",
    DEV_NO_FINAL_RESIDUAL_CHECK: "ignored",
    DEV_MAXIMUM_PERCENT_DIFFERENCE: "ignored",
  },
  dimensions: { NLAKES: "count", NOUTLETS: "count", NTABLES: "count" },
  blocks: ["PACKAGEDATA", "CONNECTIONDATA", "TABLES", "OUTLETS", "PERIOD"],
} as const;

export type LakFile = BlockFile<typeof LAK_FORMAT>;

export interface LakeRow {
  stage: number;
  connections: number;
  auxiliary: Timed[];
  name?: string;
  line: Line;
}

export interface OutletRow {
  lake: number;
  /** The lake that gets the water, or -1. */
  target: number;
  type: "SPECIFIED" | "MANNING" | "WEIR";
  INVERT: Timed;
  WIDTH: Timed;
  ROUGH: Timed;
  SLOPE: Timed;
}

export function readLakeRows(file: LakFile, input: PackageInput): LakeRow[] {
  const count = file.dimensions.required("NLAKES");
  if (count === 0) throw file.dimensions.error("NLAKES", "NLAKES is 0, but must be at least 1");
  return numberedRows(file.block("PACKAGEDATA"), "lake", count, (line, lake) => {
    const row = input.row(line, { STRT: "real", NLAKECONN: "count", auxiliary: "auxiliary", name: "boundary-name" });
    if (row.NLAKECONN === 0) throw line.error(`lake ${lake + 1} has no connection: NLAKECONN is 0`);
    return { stage: row.STRT, connections: row.NLAKECONN, auxiliary: row.auxiliary, name: row.name, line };
  });
}

export function readOutletRows(file: LakFile, input: PackageInput, lakes: number): OutletRow[] {
  const count = file.dimensions.NOUTLETS ?? 0;
  if (count === 0) {
    const line = file.optionalBlock("OUTLETS")?.lines().next().value;
    if (line) throw line.error("an outlet is given, but NOUTLETS is 0");
    return [];
  }
  return numberedRows(file.block("OUTLETS"), "outlet", count, (line) => {
    const lake = readIndex(line, "LAKEIN", lakes);
    const target = line.integer("LAKEOUT");
    if (target < 0 || target > lakes) throw line.error(`LAKEOUT is ${target}, but must be from 0 to ${lakes}`);
    const { COUTTYPE, INVERT, WIDTH, ROUGH, SLOPE } = input.row(line, {
      COUTTYPE: ["SPECIFIED", "MANNING", "WEIR"],
      ...({ INVERT: "timed", WIDTH: "timed", ROUGH: "timed", SLOPE: "timed" } as const),
    });
    return { lake, target: target - 1, type: COUTTYPE, INVERT, WIDTH, ROUGH, SLOPE };
  });
}

/** A block with one line for each number from 1 to `count`, in any order. */
function numberedRows<Row>(block: Block, noun: string, count: number, read: (line: Line, index: number) => Row): Row[] {
  const rows = new Map<number, Row>();
  for (const line of block.lines()) {
    const index = readIndex(line, `the number of the ${noun}`, count);
    if (rows.has(index)) throw line.error(`${noun} ${index + 1} is given twice`);
    rows.set(index, read(line, index));
  }
  return Array.from({ length: count }, (_, index) => {
    if (!rows.has(index)) throw block.error(`the ${block.name} block has no line for ${noun} ${index + 1}`);
    return rows.get(index)!;
  });
}
