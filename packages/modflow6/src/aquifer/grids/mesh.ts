import { counted } from "@adj/base";
import type { Line } from "@adj/fortran";
import type { Mesh } from "@adj/simulation";
import type { BlockFile } from "../../blocks/block-file.js";
import type { Block } from "../../blocks/block.js";

/** Reads the VERTICES and CELL2D blocks. */
export function readMesh(file: Pick<BlockFile, "block">, vertexCount: number, cellCount: number): Mesh {
  const vertices: number[] = [];
  readNumbered(file.block("VERTICES"), vertexCount, "vertex", (line) =>
    vertices.push(line.real("XV"), line.real("YV")),
  );

  const centres = new Float64Array(2 * cellCount);
  const cornerStart = new Int32Array(cellCount + 1);
  const corners: number[] = [];
  readNumbered(file.block("CELL2D"), cellCount, "cell", (line, cell) => {
    centres[2 * cell] = line.real("XC");
    centres[2 * cell + 1] = line.real("YC");
    const count = line.integer("NCVERT");
    if (count < 1) throw line.error(`NCVERT is ${count}, but a cell needs vertices`);
    for (let corner = 0; corner < count; corner++) {
      const vertex = line.integer("ICVERT");
      if (vertex < 1 || vertex > vertexCount) throw line.error(`there is no vertex ${vertex}: NVERT is ${vertexCount}`);
      corners.push(vertex - 1);
    }
    if (count > 1 && corners.at(-1) === corners[cornerStart[cell]]) corners.pop();
    cornerStart[cell + 1] = corners.length;
  });
  return { vertices: Float64Array.from(vertices), centres, cornerStart, corners: Int32Array.from(corners) };
}

function readNumbered(block: Block, count: number, what: string, read: (line: Line, index: number) => void): void {
  let index = 0;
  for (const line of block.lines()) {
    if (index === count) throw line.error(`the ${block.name} block has more than the ${count} lines of its dimension`);
    const number = line.integer(`the number of the ${what}`);
    if (number !== index + 1) throw line.error(`expected ${what} ${index + 1}, but found ${number}`);
    read(line, index++);
  }
  if (index < count) throw block.error(`the ${block.name} block has ${counted(index, "line")}, but needs ${count}`);
}

/** Negative where the vertices run anticlockwise. */
export function polygonArea({ vertices, cornerStart, corners }: Mesh, cell: number): number {
  const first = 2 * corners[cornerStart[cell]];
  let twice = 0;
  for (let corner = cornerStart[cell] + 2; corner < cornerStart[cell + 1]; corner++) {
    const [a, b] = [2 * corners[corner - 1], 2 * corners[corner]];
    twice +=
      (vertices[b] - vertices[first]) * (vertices[a + 1] - vertices[first + 1]) -
      (vertices[a] - vertices[first]) * (vertices[b + 1] - vertices[first + 1]);
  }
  return twice / 2;
}
