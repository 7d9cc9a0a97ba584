import { InputError, type Place } from "@adj/base";
import type { TextReader } from "@adj/fortran";
import { checkedCell } from "../stresses/lists.js";
import type { StressContext } from "../stresses/stress-package.js";
import { hasReachBeds, type SfrHeader } from "./sfr-header.js";
import type { SfrReaches } from "./sfr-streams.js";

const SOIL = ["THTS", "THTI", "EPS", "UHC"];

export function readSfrReaches(reader: TextReader, header: SfrHeader, context: StressContext): SfrReaches {
  const count = header.reaches;
  const items = [
    "RCHLEN",
    ...(hasReachBeds(header) ? ["STRTOP", "SLOPE", "STRTHICK", "STRHC1"] : []),
    ...(header.layout === 2 || header.layout === 3 ? SOIL.slice(0, header.layout + 1) : []),
  ];
  const columns = items.map(() => new Float64Array(count));
  const [cells, lines, faces] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  const starts = new Int32Array(header.segments + 1).fill(count);
  const placeOf = (reach: number): Place => ({ file: reader.file, line: lines[reach] });
  const error = (reach: number, reason: string): InputError =>
    new InputError(`reach ${reach + 1}: ${reason}`, placeOf(reach));

  let [segment, number] = [0, 0];
  for (let reach = 0; reach < count; reach++) {
    const list = reader.list(`reach ${reach + 1} of ${count} (KRCH IRCH JRCH ISEG IREACH RCHLEN)`);
    lines[reach] = list.line.number;
    const [layer, row, column, ownSegment, ownNumber] = ["KRCH", "IRCH", "JRCH", "ISEG", "IREACH"].map((item) =>
      list.integer(item),
    );
    items.forEach((item, n) => (columns[n][reach] = list.real(item)));
    if (header.hasFaces) faces[reach] = list.integer("IFACE");
    cells[reach] = checkedCell(context.dis.shape, layer, row, column, { error }, reach);
    if (ownSegment < 1 || ownSegment > header.segments)
      throw error(reach, `ISEG is ${ownSegment}, but NSS is ${header.segments}`);
    if (ownSegment === segment + 1) [starts[segment++], number] = [reach, 0];
    if (ownSegment !== segment || ownNumber !== ++number)
      throw error(
        reach,
        `segment ${ownSegment}, reach ${ownNumber} is out of order: both must count up from 1, without gaps`,
      );
    if (columns[0][reach] < 0) throw error(reach, `RCHLEN is ${columns[0][reach]}, but cannot be negative`);
  }
  const [lengths, top, slope, thickness, conductivity, ...soil] = columns;
  const nodes = cells.map((cell) => firstNodeFrom(cell, context.numbering));
  return { cells, nodes, lengths, starts, bed: top && { top, slope, thickness, conductivity }, soil, faces, placeOf };
}

export function firstNodeFrom(cell: number, { nodeOfCell, grid }: StressContext["numbering"]): number {
  let lower = cell;
  while (lower < nodeOfCell.length && nodeOfCell[lower] < 0) lower += grid.rows * grid.columns;
  return nodeOfCell[lower] ?? -1;
}
