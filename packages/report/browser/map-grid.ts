import { mean } from "d3";
import type { PageGrid } from "../src/shared/page-data.js";
import type { Picture } from "./raster.js";

export type Point = [number, number];
export type Scale = (value: number) => number;

/** The grid in plan, with x from its left edge and y down from its top edge. Layers count from 0. */
export abstract class MapGrid {
  abstract readonly width: number;
  abstract readonly height: number;
  abstract readonly hasSizes: boolean;
  abstract readonly layerNames: string[];

  constructor(
    readonly shape: PageGrid,
    readonly active: Uint8Array | undefined,
  ) {}

  abstract layerOf(cell: number): number;

  abstract cellsIn(layer: number): number[];

  abstract outline(cell: number): Point[];

  abstract area(cell: number): number;

  abstract cellAt(layer: number, x: number, y: number): number | undefined;

  /** `x` and `y` lead to the picture's CSS pixels. `fill` is called before each cell, and says how it is filled. */
  abstract draw(picture: Picture, layer: number, x: Scale, y: Scale, fill: (cell: number) => void): void;

  centre(cells: number[]): Point {
    const middles = cells.map((cell) => [0, 1].map((axis) => mean(this.outline(cell), (point) => point[axis])!));
    return [mean(middles, ([x]) => x)!, mean(middles, ([, y]) => y)!];
  }

  /** As the user's files give it. */
  describe(cell: number): string {
    const { name, firstCell, rows, columns, kind } = this.shape.models[this.modelOf(cell)];
    const own = cell - firstCell;
    const [layer, row, column] = [own / (rows * columns), (own / columns) % rows, own % columns].map(
      (n) => Math.floor(n) + 1,
    );
    const place =
      kind === "unstructured" ? `Node ${column}` : `Layer ${layer}, ${kind ? "cell" : `row ${row}, column`} ${column}`;
    return name ? `${place} of ${name}` : place;
  }

  protected modelOf(cell: number): number {
    return this.shape.models.findLastIndex(({ firstCell }) => firstCell <= cell);
  }
}
