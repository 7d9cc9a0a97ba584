import { readArrays } from "../../blocks/arrays.js";
import { BlockFile } from "../../blocks/block-file.js";
import type { Block } from "../../blocks/block.js";
import type { InputFiles } from "../../blocks/input-files.js";
import type { PackageEntry } from "../../package/context.js";
import {
  checkThicknesses,
  describedBy,
  GRID_OPTIONS,
  numberCells,
  readShape,
  type Discretization,
} from "./discretization.js";
import { FaceList, type FaceSet } from "./face-set.js";
import { readMesh } from "./mesh.js";

const FORMAT = {
  options: { ...GRID_OPTIONS, VERTICAL_OFFSET_TOLERANCE: "real" },
  dimensions: { NODES: "count", NJA: "count", NVERT: "count" },
  blocks: ["GRIDDATA", "CONNECTIONDATA", "VERTICES", "CELL2D"],
} as const;

export function readDisu(entry: PackageEntry, files: InputFiles, firstNode: number): Discretization {
  const file = new BlockFile(entry, FORMAT, files);
  const [size] = readShape(file.dimensions, entry, "NODES");
  const real = { type: "real", size } as const;
  const arrays = readArrays(file.block("GRIDDATA"), {
    TOP: real,
    BOT: real,
    AREA: real,
    IDOMAIN: { type: "integer", size },
  });
  const [top, bottom, area] = [arrays.required("TOP"), arrays.required("BOT"), arrays.required("AREA")];
  const domain = arrays.IDOMAIN;
  const flag = domain?.find((value) => value !== 0 && value !== 1);
  if (flag !== undefined) throw arrays.error("IDOMAIN", `IDOMAIN holds ${flag}, but must be 0 or 1 in DISU`);
  const numbering = numberCells([size], domain, firstNode, (reason) => arrays.error("IDOMAIN", reason));
  checkThicknesses(numbering, top, bottom, (reason) => arrays.error("BOT", reason));
  const flat = numbering.cellOfNode.find((cell) => !(area[cell] > 0));
  if (flat !== undefined) throw arrays.error("AREA", `AREA is ${area[flat]} at node ${flat + 1}, but must be above 0`);

  const overlap = file.options.VERTICAL_OFFSET_TOLERANCE ?? 0;
  if (overlap < 0) throw file.options.error("VERTICAL_OFFSET_TOLERANCE", "the tolerance cannot be negative");
  const liesBelow = (lower: number, upper: number): boolean => top[lower] - bottom[upper] <= overlap;
  const block = file.block("CONNECTIONDATA");
  const faces = readConnections(block, file.dimensions.required("NJA"), numbering.cells.nodeOfCell, liesBelow);

  const vertexCount = file.dimensions.NVERT ?? 0;
  const plan = vertexCount > 0 ? { mesh: readMesh(file, vertexCount, size) } : {};
  const { placement, ...description } = describedBy(file.options, entry);
  const grid = { layers: 1, rows: 1, columns: size, kind: "unstructured" as const, ...plan, ...placement };
  return { ...numbering, ...description, grid, top, bottom, domain, area, faces };
}

function readConnections(
  block: Block,
  size: number,
  nodeOfCell: Int32Array,
  liesBelow: (lower: number, upper: number) => boolean,
): FaceSet {
  const [real, integer] = [
    { type: "real", size },
    { type: "integer", size },
  ] as const;
  const IAC = { type: "integer", size: nodeOfCell.length } as const;
  const arrays = readArrays(block, { IAC, JA: integer, IHC: integer, CL12: real, HWVA: real, ANGLDEGX: real });
  const [counts, others, types] = [arrays.required("IAC"), arrays.required("JA"), arrays.required("IHC")];
  const [distances, sizes] = [arrays.required("CL12"), arrays.required("HWVA")];
  const start = new Int32Array(counts.length + 1);
  counts.forEach((count, cell) => {
    if (count < 1 || count > size) throw arrays.error("IAC", `IAC is ${count} at node ${cell + 1}`);
    start[cell + 1] = Math.min(start[cell] + count, size + 1);
  });
  if (start[counts.length] !== size) throw arrays.error("IAC", `the values of IAC do not add up to NJA, ${size}`);

  const faces = new FaceList(size >> 1, size >> 1);
  for (let cell = 0; cell < counts.length; cell++) {
    if (Math.abs(others[start[cell]]) !== cell + 1)
      throw arrays.error("JA", `the connections of node ${cell + 1} must begin with the node itself`);
    for (let at = start[cell] + 1; at < start[cell + 1]; at++) {
      const other = others[at] - 1;
      const fail = (name: "JA" | "IHC" | "CL12" | "HWVA", fault: string): Error =>
        arrays.error(name, `node ${cell + 1} is connected to node ${other + 1}, ${fault}`);
      if (other < 0 || other >= counts.length || other === cell) throw fail("JA", "which cannot be");
      const [from, to, type] = [nodeOfCell[cell], nodeOfCell[other], types[at]];
      if (from < 0 || to < 0) continue;
      if (at > start[cell] + 1 && others[at] <= others[at - 1]) throw fail("JA", "out of ascending order");
      const back = start[other] + 1 + others.subarray(start[other] + 1, start[other + 1]).indexOf(cell + 1);
      if (back === start[other]) throw fail("JA", "but not the other way round");
      if (other < cell) continue;
      if (type < 0 || type > 2) throw fail("IHC", `with an IHC of ${type} instead of 0, 1 or 2`);
      if (types[back] !== type) throw fail("IHC", "but IHC differs between the two directions");
      if (sizes[back] !== sizes[at]) throw fail("HWVA", "but HWVA differs between the two directions");
      if (sizes[at] < 0) throw fail("HWVA", "with a negative HWVA");
      if (type === 0 && !liesBelow(other, cell)) throw fail("IHC", "which must lie below it, as its number is higher");
      const [fromDistance, toDistance] = [distances[at], distances[back]];
      if (type !== 0 && !(fromDistance + toDistance > 0)) throw fail("CL12", "over no distance");
      const normal = ((arrays.ANGLDEGX?.[at] ?? 0) * Math.PI) / 180;
      faces.add({ type, from, to, fromDistance, toDistance, size: sizes[at], normal });
    }
  }
  const set = faces.finish();
  return arrays.ANGLDEGX ? set : { ...set, normals: undefined };
}
