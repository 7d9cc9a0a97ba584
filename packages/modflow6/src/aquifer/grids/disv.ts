import { groupBy, membersOf, type LateralFaces } from "@adj/flow";
import type { Mesh } from "@adj/simulation";
import { BlockFile } from "../../blocks/block-file.js";
import type { InputFiles } from "../../blocks/input-files.js";
import type { PackageEntry } from "../../package/context.js";
import { describedBy, GRID_OPTIONS, readShape, type Discretization } from "./discretization.js";
import { FaceList, type Connection, type FaceSet } from "./face-set.js";
import { readLayers } from "./layers.js";
import { polygonArea, readMesh } from "./mesh.js";

const FORMAT = {
  options: GRID_OPTIONS,
  dimensions: { NLAY: "count", NCPL: "count", NVERT: "count" },
  blocks: ["GRIDDATA", "VERTICES", "CELL2D"],
} as const;

export function readDisv(entry: PackageEntry, files: InputFiles, firstNode: number): Discretization {
  const file = new BlockFile(entry, FORMAT, files);
  const shape = readShape(file.dimensions, entry, "NLAY", "NCPL");
  const [layerCount, columns] = shape;
  const { vertical, ...layers } = readLayers(file.block("GRIDDATA"), shape, firstNode, {}).layers;
  const mesh = readMesh(file, file.dimensions.required("NVERT"), columns);
  const area = Float64Array.from({ length: columns }, (_, cell) => polygonArea(mesh, cell));
  const faulty = area.findIndex((value) => !(value > 0));
  if (faulty >= 0) {
    const fault = area[faulty] < 0 ? "must run clockwise" : "enclose no area";
    throw file.block("CELL2D").error(`the vertices of cell ${faulty + 1} ${fault}`);
  }
  const inPlan = sharedEdges(mesh, (reason) => file.block("CELL2D").error(reason));
  const { lateral, normals } = inEachLayer(inPlan.lateral, inPlan.normals!, layers.cells.nodeOfCell, columns);
  const { placement, ...description } = describedBy(file.options, entry);
  const grid = { layers: layerCount, rows: 1, columns, kind: "vertices" as const, mesh, ...placement };
  return { ...layers, ...description, grid, area, faces: { lateral, vertical, normals } };
}

/** Faces between the cells of one layer. Two cells that share several edges meet at the first alone, as in MODFLOW. */
function sharedEdges(mesh: Mesh, fail: (reason: string) => Error): FaceSet {
  const { vertices, cornerStart, corners } = mesh;
  const cellOfCorner = new Int32Array(corners.length);
  for (let cell = 0; cell + 1 < cornerStart.length; cell++)
    cellOfCorner.fill(cell, cornerStart[cell], cornerStart[cell + 1]);
  const vertexAfter = (corner: number): number => {
    const cell = cellOfCorner[corner];
    return corners[corner + 1 < cornerStart[cell + 1] ? corner + 1 : cornerStart[cell]];
  };
  const atVertex = groupBy(corners, vertices.length / 2);
  const metFrom = new Int32Array(cornerStart.length).fill(-1);
  const faces = new FaceList(corners.length, 0);
  for (let corner = 0; corner < corners.length; corner++) {
    const [cell, start, end] = [cellOfCorner[corner], corners[corner], vertexAfter(corner)];
    const opposite = membersOf(atVertex, end).filter(
      (other) => start !== end && cellOfCorner[other] > cell && vertexAfter(other) === start,
    );
    if (opposite.length > 1) throw fail(`more than two cells share the edge from vertex ${start + 1} to ${end + 1}`);
    if (opposite.length === 0 || metFrom[cellOfCorner[opposite[0]]] === cell) continue;
    const face = faceAt(mesh, cell, cellOfCorner[opposite[0]], start, end);
    if (!(face.fromDistance + face.toDistance > 0)) {
      throw fail(`the edge between cells ${cell + 1} and ${face.to + 1} has no length, or holds both their centres`);
    }
    metFrom[face.to] = cell;
    faces.add(face);
  }
  return faces.finish();
}

function faceAt({ vertices, centres }: Mesh, from: number, to: number, start: number, end: number): Connection {
  const [x, y] = [vertices[2 * start], vertices[2 * start + 1]];
  const [dx, dy] = [vertices[2 * end] - x, vertices[2 * end + 1] - y];
  const size = Math.hypot(dx, dy);
  const distance = (cell: number): number =>
    Math.abs(dx * (centres[2 * cell + 1] - y) - dy * (centres[2 * cell] - x)) / size;
  return {
    type: 1,
    from,
    to,
    size,
    fromDistance: distance(from),
    toDistance: distance(to),
    normal: Math.atan2(dx, -dy),
  };
}

function inEachLayer(inPlan: LateralFaces, normals: Float64Array, nodeOfCell: Int32Array, layerSize: number): FaceSet {
  const faces = new FaceList((normals.length * nodeOfCell.length) / layerSize, 0);
  for (let first = 0; first < nodeOfCell.length; first += layerSize) {
    normals.forEach((normal, edge) => {
      const [from, to] = [nodeOfCell[first + inPlan.from[edge]], nodeOfCell[first + inPlan.to[edge]]];
      if (from < 0 || to < 0) return;
      const [fromDistance, toDistance] = [inPlan.fromDistance[edge], inPlan.toDistance[edge]];
      faces.add({ type: 1, from, to, size: inPlan.width[edge], fromDistance, toDistance, normal });
    });
  }
  return faces.finish();
}
