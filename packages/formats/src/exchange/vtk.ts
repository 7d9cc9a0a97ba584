import { addressOf, cellCount } from "@adj/simulation";
import { BlockWriter } from "../io/block-writer.js";
import { cellMaps } from "../cell-maps.js";
import type { ByteSink } from "../io/bytes.js";
import { rowSummaries, type Sensitivities } from "../sensitivities.js";
import { gridValues } from "./grid-values.js";
import { Solids } from "./vtk-solids.js";

const BATCH = 2 ** 14;
const LONGEST_NAME = 240;
const ARRAYS = { int: Int32Array, float: Float32Array, double: Float64Array };

/** A heading, then the big-endian numbers of each of `count` solids. */
async function writeBlock(
  out: BlockWriter,
  heading: string,
  type: keyof typeof ARRAYS,
  count: number,
  numbersOf: (solid: number) => number | number[],
): Promise<void> {
  await out.text(`${heading}\n`);
  for (let solid = 0; solid < count;) {
    const batch: number[] = [];
    while (solid < count && batch.length < BATCH) {
      const numbers = numbersOf(solid++);
      if (typeof numbers === "number") batch.push(numbers);
      else for (const number of numbers) batch.push(number);
    }
    const bytes = Buffer.from(new ARRAYS[type](batch).buffer);
    await out.copy(type === "double" ? bytes.swap64() : bytes.swap32());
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

async function writeGeometry(out: BlockWriter, solids: Solids): Promise<void> {
  const count = solids.cells.length;
  const firstPoints = new Float64Array(count + 1);
  let linkCount = 0;
  for (let solid = 0; solid < count; solid++) {
    firstPoints[solid + 1] = firstPoints[solid] + solids.pointCount(solid);
    linkCount += solids.links(solid, 0).length;
  }
  const real = solids.needsDoubles ? "double" : "float";
  await writeBlock(out, `POINTS ${firstPoints[count]} ${real}`, real, count, (solid) => solids.points(solid));
  await writeBlock(out, `CELLS ${count} ${linkCount}`, "int", count, (solid) =>
    solids.links(solid, firstPoints[solid]),
  );
  await writeBlock(out, `CELL_TYPES ${count}`, "int", count, (solid) => solids.type(solid));
}

/** A legacy binary VTK file: a solid for each active cell, and an array for each observation and parameter. */
export async function writeVtk(sink: ByteSink, { header, rows }: Sensitivities): Promise<void> {
  const maps = cellMaps(header, "a VTK file");
  const { grid } = maps;
  const solids = new Solids(maps);
  const { cells } = solids;
  const count = cells.length;
  const observations = rowSummaries(header);
  const out = new BlockWriter(sink);

  await out.text("# vtk DataFile Version 3.0\nDistributed sensitivities\nBINARY\nDATASET UNSTRUCTURED_GRID\n");
  await writeGeometry(out, solids);
  const places = (["model", "layer", "row", "column"] as const).slice(grid.models ? 0 : 1);
  await out.text(
    `CELL_DATA ${count}\nFIELD sensitivities ${places.length + observations.length * maps.cells.length}\n`,
  );
  for (const name of places) {
    const first = name === "model" ? 1 : 0;
    await writeBlock(
      out,
      `${name} 1 ${count} int`,
      "int",
      count,
      (solid) => first + addressOf(grid, cells[solid])[name]!,
    );
  }
  const nameArray = arrayNamer();
  for await (const { row, parameter, values } of gridValues(rows, maps.cells, new Float32Array(cellCount(grid)))) {
    const name = nameArray(`${observations[row].name} to ${header.distributed[parameter].name}`);
    await writeBlock(out, `${name} 1 ${count} float`, "float", count, (solid) => values[cells[solid]]);
  }
  await out.end();
}
