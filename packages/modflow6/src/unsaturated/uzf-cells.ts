import type { Model, Stacks } from "@adj/flow";
import type { Line } from "@adj/fortran";
import type { Block } from "../blocks/block.js";
import { readIndex, type PackageInput } from "../package/package-input.js";

/** A line of PACKAGEDATA. */
export interface UzfCell {
  node: number;
  /** 0 under the land surface. */
  surfaceDepth: number;
  /** The cell that it drains into, or -1. */
  below: number;
  conductivity: number;
  residual: number;
  saturated: number;
  initial: number;
  exponent: number;
  name?: string;
  line: Line;
}

const ROW = {
  CELLID: "node",
  LANDFLAG: "integer",
  IVERTCON: "integer",
  SURFDEP: "real",
  VKS: "real",
  THTR: "real",
  THTS: "real",
  THTI: "real",
  EPS: "real",
  name: "boundary-name",
} as const;

export function readCells(block: Block, count: number, input: PackageInput, { nodes }: Model): UzfCell[] {
  const cells = new Map<number, UzfCell>();
  for (const line of block.lines()) {
    const index = readIndex(line, "the UZF cell's number", count);
    if (cells.has(index)) throw line.error(`UZF cell ${index + 1} is given twice`);
    const row = input.row(line, ROW);
    const { CELLID: node, LANDFLAG, IVERTCON, SURFDEP, VKS, THTR, THTS, THTI, EPS } = row;
    const check = (item: Exclude<keyof typeof ROW, "name">, holds: boolean, rule: string): void => {
      if (!holds) throw line.error(`${item} of UZF cell ${index + 1} is ${row[item]}, but must be ${rule}`);
    };
    check("LANDFLAG", LANDFLAG === 0 || LANDFLAG === 1, "0 or 1");
    check("IVERTCON", IVERTCON >= 0 && IVERTCON <= count, `from 0 to ${count}`);
    check("SURFDEP", SURFDEP > 0 || LANDFLAG === 0, "positive at the land surface");
    check("SURFDEP", SURFDEP < nodes.top[node] - nodes.bottom[node], "less than the cell's thickness");
    check("VKS", VKS > 0, "positive");
    check("THTR", THTR > 0, "positive");
    check("THTS", THTS > THTR, `more than THTR, ${THTR}`);
    check("THTI", THTI >= THTR && THTI <= THTS, `from THTR to THTS, ${THTR} to ${THTS}`);
    check("EPS", EPS >= 3.5 && EPS <= 14, "from 3.5 to 14");
    const soil = { conductivity: VKS, residual: THTR, saturated: THTS, initial: THTI, exponent: EPS };
    cells.set(index, { node, surfaceDepth: LANDFLAG * SURFDEP, below: IVERTCON - 1, ...soil, name: row.name, line });
  }
  const inOrder: UzfCell[] = [];
  for (let index = 0; index < count; index++) {
    if (!cells.has(index)) throw block.error(`UZF cell ${index + 1} is missing from PACKAGEDATA`);
    inOrder.push(cells.get(index)!);
  }
  return inOrder;
}

export function stacksOf(cells: readonly UzfCell[]): Stacks {
  const above = new Map<number, number>();
  cells.forEach(({ below, line }, index) => {
    if (below >= 0 && above.has(below))
      throw line.error(
        `UZF cells ${above.get(below)! + 1} and ${index + 1} both drain into ${below + 1} (IVERTCON), which is not supported`,
      );
    above.set(below, index);
  });
  const [members, start]: number[][] = [[], [0]];
  for (const top of cells.keys()) {
    if (above.has(top)) continue;
    for (let member = top; member >= 0; member = cells[member].below) members.push(member);
    start.push(members.length);
  }
  if (members.length < cells.length) {
    const stacked = new Set(members);
    throw cells.find((_, index) => !stacked.has(index))!.line.error("IVERTCON leads round in a circle");
  }
  const column = (name: "surfaceDepth" | keyof Stacks["soils"]): Float64Array =>
    Float64Array.from(cells, (cell) => cell[name]);
  return {
    members: Int32Array.from(members),
    start: Int32Array.from(start),
    surfaceDepth: column("surfaceDepth"),
    soils: {
      exponent: column("exponent"),
      saturated: column("saturated"),
      residual: column("residual"),
      initial: column("initial"),
    },
  };
}

/** MODFLOW's own checks, to its own margin. */
export function checkAreas(cells: readonly UzfCell[], areas: Float64Array, { nodes }: Model): void {
  const MARGIN = 1e-6;
  const sums = new Map<number, number>();
  cells.forEach(({ node, below, line }, index) => {
    if (areas[index] < 0) throw line.error(`the area multiplier of UZF cell ${index + 1} is negative`);
    if (below >= 0 && Math.abs(areas[index] - areas[below]) > MARGIN)
      throw line.error(
        `UZF cell ${index + 1} has an area of ${areas[index]}, but cell ${below + 1} under it has ${areas[below]}`,
      );
    sums.set(node, (sums.get(node) ?? 0) + areas[index]);
    if (sums.get(node)! - nodes.area[node] > MARGIN)
      throw line.error(
        `with UZF cell ${index + 1}, the UZF cells cover more than the area of their cell: scale them with AUXMULTNAME`,
      );
  });
}
