import { describePlace, type Place, type Warn } from "@adj/base";
import type { Line } from "@adj/fortran";
import type { Block } from "../blocks/block.js";
import type { ModelCells } from "../package/cells.js";
import { type PackageInput, readIndex } from "../package/package-input.js";
import type { Timed } from "../series/time-series.js";

const COLUMNS = {
  RLEN: "real",
  RWID: "real",
  RGRD: "real",
  RTP: "real",
  RBTH: "real",
  RHK: "timed",
  MAN: "timed",
  NCON: "count",
  USTRF: "timed",
  NDV: "integer",
  auxiliary: "auxiliary",
  name: "boundary-name",
} as const;

/** What stress periods can change. */
export interface ReachSettings {
  STATUS: "ACTIVE" | "INACTIVE" | "SIMPLE";
  BEDK: Timed;
  MANNING: Timed;
  STAGE: Timed;
  INFLOW: Timed;
  RAINFALL: Timed;
  EVAPORATION: Timed;
  RUNOFF: Timed;
  UPSTREAM_FRACTION: Timed;
}

export interface ReachInput {
  place: Place;
  /** -1 for none. */
  node: number;
  length: number;
  width: number;
  slope: number;
  top: number;
  thickness: number;
  connectionCount: number;
  diversionCount: number;
  name: string | undefined;
  auxiliary: Timed[];
  settings: ReachSettings;
}

/** Reads a block that has one line for each reach, in any order. */
export function eachReachOnce<Value>(block: Block, count: number, read: (line: Line, reach: number) => Value): Value[] {
  const values = new Map<number, Value>();
  for (const line of block.lines()) {
    const reach = readIndex(line, "the reach's number", count);
    if (values.has(reach)) throw line.error(`reach ${reach + 1} is given twice`);
    values.set(reach, read(line, reach));
  }
  let missing = 0;
  while (values.has(missing)) missing++;
  if (missing < count)
    throw block.error(`the ${block.name} block has no line for reach ${missing + 1}, and NREACHES is ${count}`);
  return Array.from({ length: count }, (_, reach) => values.get(reach)!);
}

export function readReaches(block: Block, count: number, input: PackageInput, warn: Warn): ReachInput[] {
  const outside: Place[] = [];
  const reaches = eachReachOnce(block, count, (line, reach): ReachInput => {
    const node = readCellOrNone(line, input.cells, outside);
    const row = input.row(line, COLUMNS);
    for (const item of ["RLEN", "RWID", "RGRD", ...(node >= 0 && row.RHK !== 0 ? (["RBTH"] as const) : [])] as const)
      if (row[item] <= 0) throw line.error(`${item} of reach ${reach + 1} is ${row[item]}, but must be above 0`);
    const flows = { INFLOW: 0, RAINFALL: 0, EVAPORATION: 0, RUNOFF: 0 };
    return {
      place: line.place,
      node,
      length: row.RLEN,
      width: row.RWID,
      slope: row.RGRD,
      top: row.RTP,
      thickness: row.RBTH,
      connectionCount: row.NCON,
      diversionCount: Math.max(row.NDV, 0),
      name: row.name,
      auxiliary: row.auxiliary,
      settings: {
        STATUS: "ACTIVE",
        BEDK: row.RHK,
        MANNING: row.MAN,
        STAGE: row.RTP,
        UPSTREAM_FRACTION: row.USTRF,
        ...flows,
      },
    };
  });
  if (outside.length > 0) {
    const which = outside.length > 1 ? `this reach and ${outside.length - 1} more` : "this reach";
    warn(
      `${describePlace(outside[0])}: IDOMAIN leaves out the cell of ${which}, so there is no leakage there, as in MODFLOW`,
    );
  }
  return reaches;
}

function readCellOrNone(line: Line, cells: ModelCells, outside: Place[]): number {
  const { at } = line;
  if (line.accept("NONE") || cells.shape.every(() => line.integer("the reach's cell") === 0)) return -1;
  line.at = at;
  const node = cells.nodeOfCell[cells.readCell(line)];
  if (node < 0) outside.push(line.place);
  return node;
}
