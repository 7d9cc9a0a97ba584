import { InputError } from "@adj/base";
import { addressOf, cellCount } from "@adj/simulation";
import { BlockWriter } from "../io/block-writer.js";
import { cellMaps, type CellMaps } from "../cell-maps.js";
import type { ByteSink } from "../io/bytes.js";
import { rowSummaries, type Sensitivities, type SensitivityGrid } from "../sensitivities.js";
import { gridValues } from "./grid-values.js";

const HEXAHEDRON = 12;
const CORNERS = 8;
const BATCH = 2 ** 12;
const LONGEST_NAME = 240;

interface Boxes {
  cells: number[];
  /** For each: the cell whose elevations it takes. */
  elevationsOf: number[];
}

/** Recharge is reported in layer 1, active or not. Such a cell is drawn flat, on the highest active one below it. */
function boxesOf({ grid, cells }: CellMaps): Boxes {
  const { active } = grid;
  const [plane, total] = [grid.rows * grid.columns, cellCount(grid)];
  const reported = new Uint8Array(plane);
  for (const places of cells) for (let at = 0; places[at] < plane; at++) reported[places[at]] = 1;
  const boxes: Boxes = { cells: [], elevationsOf: [] };
  for (let cell = 0; cell < total; cell++) {
    let holder = cell;
    while (cell < plane && reported[cell] && active?.[holder] === 0) holder += plane;
    if (holder >= total || active?.[holder] === 0) continue;
    boxes.cells.push(cell);
    boxes.elevationsOf.push(holder);
  }
  return boxes;
}

function edgesOf(widths: Float64Array): number[] {
  const edges = [0];
  for (const width of widths) edges.push(edges[edges.length - 1] + width);
  return edges;
}

/** x runs with the columns and y against the rows, from the grid's lower left corner. */
function cornerFinder(grid: SensitivityGrid, { cells, elevationsOf }: Boxes): (box: number) => number[] {
  const { columnWidths, rowWidths, tops, bottoms } = grid;
  if (!columnWidths || !rowWidths || !tops || !bottoms) {
    throw new InputError(
      "a VTK file needs the cells' sizes and elevations, which the source does not hold: give --model",
    );
  }
  const [xs, ys] = [edgesOf(columnWidths), edgesOf(rowWidths.toReversed())];
  return (box) => {
    const { row, column } = addressOf(grid, cells[box]);
    const holder = elevationsOf[box];
    const zs = [holder === cells[box] ? bottoms[holder] : tops[holder], tops[holder]];
    const corners: number[] = [];
    for (let corner = 0; corner < CORNERS; corner++) {
      // Anticlockwise around the bottom, then around the top.
      const [east, north] = [((corner + 1) >> 1) & 1, (corner >> 1) & 1];
      corners.push(xs[column - 1 + east], ys[grid.rows - row + north], zs[corner >> 2]);
    }
    return corners;
  };
}

/** A heading, then `width` big-endian numbers for each of `count` boxes. */
async function writeBlock(
  out: BlockWriter,
  heading: string,
  batch: Float32Array | Int32Array,
  count: number,
  fill: (box: number, at: number) => void,
): Promise<void> {
  const width = batch.length / BATCH;
  await out.text(`${heading}\n`);
  for (let first = 0; first < count; first += BATCH) {
    const length = Math.min(BATCH, count - first);
    for (let index = 0; index < length; index++) fill(first + index, index * width);
    await out.copy(Buffer.from(batch.buffer, 0, 4 * width * length).swap32());
  }
  await out.text("\n");
}

/** ParaView keeps one array of each name, and the file holds a name as one word. */
function arrayNamer(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    const word = encodeURIComponent(Buffer.from(name).toString()).slice(0, LONGEST_NAME).replace(/%.?$/, "");
    counts.set(word, (counts.get(word) ?? 0) + 1);
    return counts.get(word) === 1 ? word : `${word}#${counts.get(word)}`;
  };
}

/** A legacy binary VTK file: a box for each active cell, and an array for each observation and parameter. */
export async function writeVtk(sink: ByteSink, { header, rows }: Sensitivities): Promise<void> {
  const maps = cellMaps(header, "a VTK file");
  const { grid } = maps;
  const boxes = boxesOf(maps);
  const cornersOf = cornerFinder(grid, boxes);
  const { cells } = boxes;
  const count = cells.length;
  const observations = rowSummaries(header);
  const out = new BlockWriter(sink);

  await out.text("# vtk DataFile Version 3.0\nDistributed sensitivities\nBINARY\nDATASET UNSTRUCTURED_GRID\n");
  const points = new Float32Array(BATCH * 3 * CORNERS);
  await writeBlock(out, `POINTS ${CORNERS * count} float`, points, count, (box, at) => points.set(cornersOf(box), at));
  const links = new Int32Array(BATCH * (1 + CORNERS));
  await writeBlock(out, `CELLS ${count} ${(1 + CORNERS) * count}`, links, count, (box, at) => {
    links[at] = CORNERS;
    for (let corner = 0; corner < CORNERS; corner++) links[at + 1 + corner] = CORNERS * box + corner;
  });
  const integers = new Int32Array(BATCH);
  await writeBlock(out, `CELL_TYPES ${count}`, integers, count, (_, at) => (integers[at] = HEXAHEDRON));

  await out.text(`CELL_DATA ${count}\nFIELD sensitivities ${3 + observations.length * maps.cells.length}\n`);
  for (const name of ["layer", "row", "column"] as const) {
    await writeBlock(
      out,
      `${name} 1 ${count} int`,
      integers,
      count,
      (box, at) => (integers[at] = addressOf(grid, cells[box])[name]),
    );
  }
  const reals = new Float32Array(BATCH);
  const nameArray = arrayNamer();
  for await (const { row, parameter, values } of gridValues(rows, maps.cells, new Float32Array(cellCount(grid)))) {
    const name = nameArray(`${observations[row].name} to ${header.distributed[parameter].name}`);
    await writeBlock(out, `${name} 1 ${count} float`, reals, count, (box, at) => (reals[at] = values[cells[box]]));
  }
  await out.end();
}
