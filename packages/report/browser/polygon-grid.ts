import { polygonArea, range } from "d3";
import type { PageGrid, PagePolygons } from "../src/shared/page-data.js";
import { encloses, type Polygons } from "../src/shared/polygons.js";
import { MapGrid, type Point, type Scale } from "./map-grid.js";
import type { Picture } from "./raster.js";
import { unpack } from "./unpack.js";

export async function polygonGrid(shape: PageGrid, polygons: PagePolygons, active?: Uint8Array): Promise<PolygonGrid> {
  const words = async (packed: string): Promise<ArrayBuffer> => (await unpack(packed)).buffer as ArrayBuffer;
  const meshes = polygons.meshes.map(async ({ vertices, cornerStart, corners }) => ({
    vertices: new Float32Array(await words(vertices)),
    cornerStart: new Int32Array(await words(cornerStart)),
    corners: new Int32Array(await words(corners)),
  }));
  const sheetOfCell = new Int32Array(await words(polygons.sheetOfCell));
  return new PolygonGrid(shape, active, polygons, sheetOfCell, await Promise.all(meshes));
}

/** Cells of any outline, from one model or several. */
class PolygonGrid extends MapGrid {
  readonly width: number;
  readonly height: number;
  readonly hasSizes = true;
  readonly layerNames: string[];
  private readonly layers = new Map<number, number[]>();

  constructor(
    shape: PageGrid,
    active: Uint8Array | undefined,
    { width, height, labels }: PagePolygons,
    private readonly sheetOfCell: Int32Array,
    private readonly meshes: Polygons[],
  ) {
    super(shape, active);
    [this.width, this.height, this.layerNames] = [width, height, labels];
  }

  layerOf(cell: number): number {
    return this.sheetOfCell[cell];
  }

  /** Active ones first, since a refined model lies over inactive cells of the one around it. */
  cellsIn(layer: number): number[] {
    const known = this.layers.get(layer);
    if (known) return known;
    const cells = range(this.sheetOfCell.length).filter((cell) => this.sheetOfCell[cell] === layer);
    cells.sort((a, b) => (this.active?.[b] ?? 0) - (this.active?.[a] ?? 0));
    return this.layers.set(layer, cells).get(layer)!;
  }

  outline(cell: number): Point[] {
    const [model, polygon] = this.placeOf(cell);
    const { vertices, cornerStart, corners } = this.meshes[model];
    const own = corners.subarray(cornerStart[polygon], cornerStart[polygon + 1]);
    return Array.from(own, (vertex): Point => [vertices[2 * vertex], vertices[2 * vertex + 1]]);
  }

  area(cell: number): number {
    return Math.abs(polygonArea(this.outline(cell)));
  }

  cellAt(layer: number, x: number, y: number): number | undefined {
    return this.cellsIn(layer).find((cell) => {
      const [model, polygon] = this.placeOf(cell);
      return encloses(this.meshes[model], polygon, x, y);
    });
  }

  draw(picture: Picture, layer: number, x: Scale, y: Scale, fill: (cell: number) => void): void {
    const shown = this.meshes.map((mesh) => ({
      ...mesh,
      vertices: Float64Array.from(mesh.vertices, (value, at) => devicePixelRatio * (at % 2 ? y : x)(value)),
    }));
    for (const cell of this.cellsIn(layer)) {
      const [model, polygon] = this.placeOf(cell);
      fill(cell);
      picture.polygon(shown[model], polygon);
    }
  }

  private placeOf(cell: number): [number, number] {
    const model = this.modelOf(cell);
    return [model, (cell - this.shape.models[model].firstCell) % (this.meshes[model].cornerStart.length - 1)];
  }
}
