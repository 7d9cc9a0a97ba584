import { bisectRight, cumsum, range } from "d3";
import type { PageGrid } from "../src/shared/page-data.js";
import { MapGrid, type Point, type Scale } from "./map-grid.js";
import type { Picture } from "./raster.js";

const edgesOf = (widths: number[] | undefined, count: number): number[] => [
  0,
  ...cumsum(widths ?? new Array(count).fill(1)),
];

/** Rows and columns. Without their widths, the cells are unit squares. */
export class RectangleGrid extends MapGrid {
  readonly width: number;
  readonly height: number;
  readonly hasSizes: boolean;
  readonly layerNames: string[];
  private readonly xEdges: number[];
  private readonly yEdges: number[];
  private readonly planeCells: number;

  constructor(shape: PageGrid, active: Uint8Array | undefined) {
    super(shape, active);
    this.xEdges = edgesOf(shape.columnWidths, shape.columns);
    this.yEdges = edgesOf(shape.rowWidths, shape.rows);
    [this.width, this.height] = [this.xEdges[shape.columns], this.yEdges[shape.rows]];
    this.planeCells = shape.rows * shape.columns;
    this.hasSizes = shape.columnWidths !== undefined;
    this.layerNames = range(shape.layers).map((layer) => `${layer + 1}`);
  }

  layerOf(cell: number): number {
    return Math.floor(cell / this.planeCells);
  }

  cellsIn(layer: number): number[] {
    return range(layer * this.planeCells, (layer + 1) * this.planeCells);
  }

  private bounds(cell: number): { x1: number; x2: number; y1: number; y2: number } {
    const [row, column] = [Math.floor((cell % this.planeCells) / this.shape.columns), cell % this.shape.columns];
    return { x1: this.xEdges[column], x2: this.xEdges[column + 1], y1: this.yEdges[row], y2: this.yEdges[row + 1] };
  }

  outline(cell: number): Point[] {
    const { x1, x2, y1, y2 } = this.bounds(cell);
    return [
      [x1, y1],
      [x2, y1],
      [x2, y2],
      [x1, y2],
    ];
  }

  area(cell: number): number {
    const { x1, x2, y1, y2 } = this.bounds(cell);
    return (x2 - x1) * (y2 - y1);
  }

  cellAt(layer: number, x: number, y: number): number | undefined {
    if (!(x >= 0 && x < this.width && y >= 0 && y < this.height)) return undefined;
    return (
      layer * this.planeCells + (bisectRight(this.yEdges, y) - 1) * this.shape.columns + bisectRight(this.xEdges, x) - 1
    );
  }

  draw(picture: Picture, layer: number, x: Scale, y: Scale, fill: (cell: number) => void): void {
    picture.rectangles(this.xEdges.map(x), this.yEdges.map(y), (row, column) =>
      fill(layer * this.planeCells + row * this.shape.columns + column),
    );
  }
}
