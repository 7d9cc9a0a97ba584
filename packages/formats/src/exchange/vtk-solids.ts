import { gridModels, modelOfCell, toWorld, type Mesh, type ModelGrid } from "@adj/simulation";
import type { CellMaps } from "../cell-maps.js";
import { cornersOf, drawnCells, meshFor } from "./drawn-cells.js";

/** VTK's types for prisms, by their number of corners in plan. Any other is a polyhedron, which lists its faces. */
const PRISMS: Record<number, number> = { 4: 12, 5: 15, 6: 16 };
const POLYHEDRON = 42;

/** The cells that are drawn, each as an upright prism with points of its own. */
export class Solids {
  readonly cells: number[];
  /** Far from the origin, single precision would move a corner by metres. */
  readonly needsDoubles: boolean;
  /** For each: the cell whose elevations it takes. */
  private readonly holders: number[];
  private readonly models: ModelGrid[];
  private readonly meshes: Mesh[];

  constructor(private readonly maps: CellMaps) {
    this.models = gridModels(maps.grid).map((model) =>
      model.origin?.isNote ? { ...model, origin: undefined } : model,
    );
    this.meshes = this.models.map((model) => {
      const mesh = meshFor("a VTK file", model, maps);
      return { ...mesh, vertices: toWorld(model, mesh.vertices) };
    });
    this.needsDoubles = this.models.some(({ mesh, origin }) => mesh ?? origin);
    ({ cells: this.cells, holders: this.holders } = drawnCells(maps));
  }

  /** Triples of x, y and z: anticlockwise around the bottom, then around the top. */
  points(solid: number): number[] {
    const { tops, bottoms } = this.maps.grid;
    const [cell, holder] = [this.cells[solid], this.holders[solid]];
    const { vertices, corners } = this.outline(solid);
    const points: number[] = [];
    for (const z of [holder === cell ? bottoms![holder] : tops![holder], tops![holder]]) {
      for (let n = corners.length - 1; n >= 0; n--)
        points.push(vertices[2 * corners[n]], vertices[2 * corners[n] + 1], z);
    }
    return points;
  }

  pointCount(solid: number): number {
    return 2 * this.outline(solid).corners.length;
  }

  type(solid: number): number {
    return PRISMS[this.pointCount(solid) / 2] ?? POLYHEDRON;
  }

  /** Its entry in the list of cells, given the number of its first point. */
  links(solid: number, first: number): number[] {
    const count = this.pointCount(solid) / 2;
    const [bottom, top] = [0, count].map((shift) => Array.from({ length: count }, (_, n) => first + shift + n));
    if (count in PRISMS) return [2 * count, ...bottom, ...top];
    const walls = bottom.map((point, n) => [point, bottom[(n + 1) % count], top[(n + 1) % count], top[n]]);
    const faces = [bottom.toReversed(), top, ...walls].flatMap((face) => [face.length, ...face]);
    return [faces.length + 1, count + 2, ...faces];
  }

  private outline(solid: number): Pick<Mesh, "vertices" | "corners"> {
    const model = modelOfCell(this.maps.grid, this.cells[solid]);
    const mesh = this.meshes[model];
    return { vertices: mesh.vertices, corners: cornersOf(mesh, this.models[model], this.cells[solid]) };
  }
}
