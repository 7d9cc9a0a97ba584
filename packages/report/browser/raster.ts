import { boxOf, crossings, type Polygons } from "../src/shared/polygons.js";

export interface Raster {
  /** The edges of the columns and of the rows, in CSS pixels from the top left, ascending. */
  xEdges: number[];
  yEdges: number[];
  /** NaN for a cell with no value. */
  value(row: number, column: number): number;
  pixel(value: number, row: number, column: number): number;
}

/** Where several cells fall in one pixel the largest shows, so that no peak or thin river is lost. */
export class Picture {
  private readonly image: ImageData;
  private readonly pixels: Uint32Array;
  private readonly sizes: Float64Array;
  private size = 0;
  private pixel = 0;

  constructor(
    private readonly canvas: HTMLCanvasElement,
    width: number,
    height: number,
  ) {
    const [across, down] = [width, height].map((size) => Math.max(1, Math.round(size * devicePixelRatio)));
    Object.assign(canvas, { width: across, height: down });
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    this.image = new ImageData(across, down);
    this.pixels = new Uint32Array(this.image.data.buffer);
    this.sizes = new Float64Array(this.pixels.length).fill(-2);
  }

  /** Sets what the next cell is filled with. NaN is no value. */
  use(value: number, pixel: number): void {
    this.size = Number.isNaN(value) ? -1 : Math.abs(value);
    this.pixel = pixel;
  }

  /** The edges are as those of a `Raster`. `choose` is called before each cell that is in view. */
  rectangles(xEdges: number[], yEdges: number[], choose: (row: number, column: number) => void): void {
    const columns = spans(xEdges, devicePixelRatio, this.image.width);
    for (const { index: row, from: top, to: bottom } of spans(yEdges, devicePixelRatio, this.image.height)) {
      for (const { index: column, from: left, to: right } of columns) {
        choose(row, column);
        for (let y = top; y < bottom; y++) this.line(y, left, right);
      }
    }
  }

  /** In the device's pixels. One that is too small to hold a pixel's centre still gets a pixel. */
  polygon(polygons: Polygons, polygon: number): void {
    const { vertices, cornerStart, corners } = polygons;
    const { width, height } = this.image;
    const [left, top, right, bottom] = boxOf(
      vertices,
      corners.subarray(cornerStart[polygon], cornerStart[polygon + 1]),
    );
    if (right < 0 || left > width || bottom < 0 || top > height) return;
    let filled = 0;
    for (let y = Math.max(0, Math.floor(top)); y < Math.min(height, bottom); y++) {
      const ends: number[] = [];
      crossings(polygons, polygon, y + 0.5, (x) => ends.push(Math.max(0, Math.min(width, Math.round(x)))));
      ends.sort((a, b) => a - b);
      for (let n = 0; n < ends.length; n += 2) {
        this.line(y, ends[n], ends[n + 1]);
        filled += ends[n + 1] - ends[n];
      }
    }
    const [x, y] = [Math.floor((left + right) / 2), Math.floor((top + bottom) / 2)];
    if (filled === 0 && x >= 0 && x < width && y >= 0 && y < height) this.line(y, x, x + 1);
  }

  show(): void {
    this.canvas.getContext("2d")!.putImageData(this.image, 0, 0);
  }

  private line(y: number, left: number, right: number): void {
    const { sizes, pixels, size, pixel } = this;
    for (let at = y * this.image.width + left, end = at + right - left; at < end; at++) {
      if (size <= sizes[at]) continue;
      sizes[at] = size;
      pixels[at] = pixel;
    }
  }
}

export function paint(canvas: HTMLCanvasElement, width: number, height: number, raster: Raster): void {
  const picture = new Picture(canvas, width, height);
  picture.rectangles(raster.xEdges, raster.yEdges, (row, column) => {
    const value = raster.value(row, column);
    picture.use(value, raster.pixel(value, row, column));
  });
  picture.show();
}

/** The pixels of each interval that is in view: at least one. */
function spans(edges: number[], ratio: number, pixels: number): { index: number; from: number; to: number }[] {
  return edges.slice(1).flatMap((end, index) => {
    if (end <= 0 || edges[index] * ratio >= pixels) return [];
    const from = Math.max(0, Math.min(pixels - 1, Math.round(edges[index] * ratio)));
    return [{ index, from, to: Math.max(from + 1, Math.min(pixels, Math.round(end * ratio))) }];
  });
}
