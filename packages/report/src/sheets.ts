// Cells that are not in rows and columns are drawn as polygons, on sheets: sets of cells that do not cover each other.
import { append } from "@adj/base";
import type { SensitivityGrid } from "@adj/formats";
import { cellCount, gridModels, meshOf, toWorld, type Mesh, type ModelGrid } from "@adj/simulation";
import { boxOf, encloses } from "./shared/polygons.js";

export interface Sheets {
  labels: string[];
  /** For each cell. */
  sheetOfCell: Int32Array;
  /** For each model, in the frame that they share. */
  meshes: Mesh[];
}

/** Undefined if some model has no plan. */
export function sheetsOf(grid: SensitivityGrid): Sheets | undefined {
  const models = gridModels(grid);
  const own = models.map(meshOf);
  if (!own.every((mesh) => mesh !== undefined)) return undefined;
  const meshes = own.map((mesh, n) =>
    grid.models
      ? { ...mesh, vertices: toWorld(models[n], mesh.vertices), centres: toWorld(models[n], mesh.centres) }
      : mesh,
  );
  const layers = models.map((model, n) => layersOf(model, meshes[n]));
  const counts = layers.map((ofModel) => ofModel.reduce((most, layer) => Math.max(most, layer + 1), 0));
  const areApart = grid.models !== undefined && overlap(grid, meshes, layers);
  const sheetOfCell = new Int32Array(cellCount(grid));
  const labels: string[] = [];
  models.forEach(({ name, firstCell }, n) => {
    const first = areApart ? labels.length : 0;
    for (let layer = 0; layer < counts[n]; layer++)
      labels[first + layer] = `${layer + 1}${areApart ? ` of ${name}` : ""}`;
    sheetOfCell.set(
      layers[n].map((layer) => first + layer),
      firstCell,
    );
  });
  return { labels, sheetOfCell, meshes };
}

/** From 0. An unstructured grid has no layers, but a node has a higher number than those above it. */
function layersOf(model: ModelGrid, mesh: Mesh): Int32Array {
  const layers = new Int32Array(cellCount(model));
  if (model.kind !== "unstructured") return layers.map((_, cell) => Math.floor(cell / (model.rows * model.columns)));
  const index = new PolygonIndex(mesh);
  for (let cell = 0; cell < layers.length; cell++) {
    for (const other of index.around(mesh.centres[2 * cell], mesh.centres[2 * cell + 1]))
      if (other < cell) layers[cell] = Math.max(layers[cell], layers[other] + 1);
  }
  return layers;
}

/** True if an active cell lies under another model's of the same layer number. */
function overlap({ models, active }: SensitivityGrid, meshes: Mesh[], layers: Int32Array[]): boolean {
  const isActive = (model: number, cell: number): boolean => active?.[models![model].firstCell + cell] !== 0;
  return meshes.some((mesh, covering) => {
    const index = new PolygonIndex(mesh);
    const size = mesh.centres.length / 2;
    const covers = (place: number, layer: number): boolean => {
      const cell = models![covering].kind === "unstructured" ? place : layer * size + place;
      return layers[covering][cell] === layer && isActive(covering, cell);
    };
    return meshes.some(
      ({ centres }, model) =>
        model !== covering &&
        layers[model].some((layer, cell) => {
          const at = (2 * cell) % centres.length;
          return (
            isActive(model, cell) && index.around(centres[at], centres[at + 1]).some((place) => covers(place, layer))
          );
        }),
    );
  });
}

/** Finds the polygons of a mesh that hold a point. */
class PolygonIndex {
  private readonly buckets = new Map<number, number[]>();
  private readonly side: number;
  private readonly box: number[];

  constructor(private readonly mesh: Mesh) {
    const { vertices, cornerStart, corners } = mesh;
    this.side = Math.ceil(Math.sqrt(cornerStart.length) / 2);
    this.box = boxOf(vertices, corners);
    for (let cell = 0; cell + 1 < cornerStart.length; cell++) {
      const [left, low, right, high] = boxOf(vertices, corners.subarray(cornerStart[cell], cornerStart[cell + 1])).map(
        (value, n) => this.bucketOf(value, n % 2),
      );
      for (let row = low; row <= high; row++)
        for (let column = left; column <= right; column++) append(this.buckets, row * this.side + column, cell);
    }
  }

  around(x: number, y: number): number[] {
    const near = this.buckets.get(this.bucketOf(y, 1) * this.side + this.bucketOf(x, 0)) ?? [];
    return near.filter((cell) => encloses(this.mesh, cell, x, y));
  }

  private bucketOf(value: number, axis: number): number {
    const share = (value - this.box[axis]) / (this.box[axis + 2] - this.box[axis]) || 0;
    return Math.max(0, Math.min(this.side - 1, Math.floor(share * this.side)));
  }
}
