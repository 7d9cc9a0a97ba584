import { InputError } from "@adj/base";
import { cellCount, gridModels, meshOf, modelOfCell, toWorld, type Mesh, type ModelGrid } from "@adj/simulation";
import type { CellMaps } from "../cell-maps.js";

/** VTK's types for prisms, by their number of corners in plan. Any other is a polyhedron, which lists its faces. */
const PRISMS: Record<number, number> = { 4: 12, 5: 15, 6: 16 };
const POLYHEDRON = 42;

/** The cells that are drawn, each as an upright prism with points of its own. */
export class Solids {
  readonly cells: number[] = [];
  /** Far from the origin, single precision would move a corner by metres. */
  readonly needsDoubles: boolean;
  /** For each: the cell whose elevations it takes. */
  private readonly holders: number[] = [];
  private readonly models: ModelGrid[];
  private readonly meshes: Mesh[];

  constructor(private readonly maps: CellMaps) {
    const { grid } = maps;
    this.models = gridModels(grid);
    this.meshes = this.models.map((model) => {
      const mesh = meshOf(model);
      if (mesh && grid.tops && grid.bottoms) return { ...mesh, vertices: toWorld(model, mesh.vertices) };
      throw new InputError(
        grid.tops && model.kind === "unstructured"
          ? `a VTK file needs the cells' vertices, which the DISU file of model ${model.name} does not give`
          : "a VTK file needs the cells' sizes and elevations, which the source does not hold: give --model",
      );
    });
    this.needsDoubles = this.models.some(({ mesh, origin }) => mesh ?? origin);
    for (const model of this.models) this.add(model);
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
    const { vertices, cornerStart, corners } = this.meshes[model];
    const place = (this.cells[solid] - this.models[model].firstCell) % (cornerStart.length - 1);
    return { vertices, corners: corners.subarray(cornerStart[place], cornerStart[place + 1]) };
  }

  /** Recharge is reported in layer 1, active or not. Such a cell is drawn flat, on the highest active one below it. */
  private add(model: ModelGrid): void {
    const { active } = this.maps.grid;
    const { firstCell } = model;
    const [plane, end] = [model.rows * model.columns, firstCell + cellCount(model)];
    const reported = new Uint8Array(plane);
    for (const places of this.maps.cells) {
      for (let at = 0; places[at] < firstCell + plane; at++)
        if (places[at] >= firstCell) reported[places[at] - firstCell] = 1;
    }
    for (let cell = firstCell; cell < end; cell++) {
      let holder = cell;
      while (cell - firstCell < plane && reported[cell - firstCell] && holder < end && active?.[holder] === 0)
        holder += plane;
      if (holder >= end || active?.[holder] === 0) continue;
      this.cells.push(cell);
      this.holders.push(holder);
    }
  }
}
