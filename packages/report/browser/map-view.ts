import * as Plot from "@observablehq/plot";
import { least, type ScaleLinear, scaleLinear, select, zoom, zoomIdentity, zoomTransform } from "d3";
import { type ColourScale, INK, MUTED, painter, pixelOf } from "./colours.js";
import { box, element, onWidth } from "./dom.js";
import type { MapFeatures } from "./map-features.js";
import type { MapGrid } from "./map-grid.js";
import { short } from "./numbers.js";
import { Picture } from "./raster.js";
import { hideTip, placeIn, showTips, type Tip } from "./tooltip.js";

export const INACTIVE = "#b9c0c8";
export const OUTSIDE = "#e3dcc8";
const MARGIN = { left: 52, right: 14, top: 8, bottom: 26 };
const TALLEST = 600;
const THINNEST = 60;
const REACH = 6;

/** Where an observation is: at a point, or in several cells. */
export interface Site {
  entry: number;
  name: string;
  at: [number, number];
  cells?: number[];
  layers: number[];
}

export interface Scene {
  layer: number;
  inGrid: Float64Array;
  scale: ColourScale;
  chosen?: Site;
  others: Site[];
  features?: MapFeatures;
  describe(cell: number): Tip;
}

/** One layer in plan, at one scale along both axes, to zoom and drag. */
export class MapView {
  private readonly canvas = element("canvas", { role: "img", ariaLabel: "Sensitivity map" });
  private readonly frame = box("frame");
  readonly root = box("map-view", this.frame);
  private readonly zoomer = zoom<HTMLCanvasElement, unknown>();
  private size?: [number, number];
  private scene?: Scene;

  constructor(
    private readonly grid: MapGrid,
    choose: (entry: number) => void,
  ) {
    const { canvas, zoomer } = this;
    Object.assign(canvas.style, { left: `${MARGIN.left}px`, top: `${MARGIN.top}px` });
    // The wheel alone and one finger scroll the page, as they do everywhere else on it.
    zoomer.filter((event) =>
      event.type === "wheel" ? event.ctrlKey || event.metaKey : !event.button && event.touches?.length !== 1,
    );
    zoomer.wheelDelta(({ deltaY }) => Math.max(-0.5, Math.min(0.5, -deltaY / 50)));
    select(canvas).call(zoomer.scaleExtent([1, 1000]).on("zoom", () => this.draw()));
    onWidth(this.root, (width) => this.resize(width));
    showTips(canvas, (x, y) => this.tipAt(x, y));
    canvas.addEventListener("click", (event) => {
      const site = this.siteNear(...placeIn(canvas, event));
      if (site) choose(site.entry);
    });
  }

  zoomButtons(): HTMLElement {
    const canvas = select(this.canvas);
    const button = (text: string, ariaLabel: string, onclick: () => void): HTMLElement =>
      element("button", { type: "button", ariaLabel, title: ariaLabel, onclick }, text);
    return box(
      "zoom",
      button("+", "Zoom in", () => canvas.call(this.zoomer.scaleBy, 2)),
      button("−", "Zoom out", () => canvas.call(this.zoomer.scaleBy, 0.5)),
      button("Fit", "Show the whole grid", () => canvas.call(this.zoomer.transform, zoomIdentity)),
    );
  }

  show(scene: Scene): void {
    this.scene = scene;
    this.draw();
  }

  private resize(room: number): void {
    const { width, height } = this.grid;
    const pixelsPerLength = Math.min((room - MARGIN.left - MARGIN.right) / width, TALLEST / height);
    const [across, down] = [width, height].map((length) => Math.max(THINNEST, Math.round(length * pixelsPerLength)));
    this.size = [across, down];
    const corners: [[number, number], [number, number]] = [[0, 0], this.size];
    select(this.canvas).call(this.zoomer.extent(corners).translateExtent(corners).transform, zoomIdentity);
  }

  /** From the grid's coordinates to the canvas's. A grid too thin to see has space beside it, and is not stretched. */
  private scales(): ScaleLinear<number, number>[] {
    const lengths = [this.grid.width, this.grid.height];
    const lengthPerPixel = Math.max(...lengths.map((length, n) => length / this.size![n]));
    const [x, y] = this.size!.map((pixels, n) => {
      const spare = pixels > THINNEST ? 0 : (pixels * lengthPerPixel - lengths[n]) / 2;
      return scaleLinear([-spare, lengths[n] + spare], [0, pixels]);
    });
    const transform = zoomTransform(this.canvas);
    return [transform.rescaleX(x), transform.rescaleY(y)];
  }

  private draw(): void {
    if (!this.scene || !this.size) return;
    const { grid, scene, size } = this;
    const [x, y] = this.scales();
    const [colour, inactive, outside] = [painter(scene.scale), pixelOf(INACTIVE), pixelOf(OUTSIDE)];
    hideTip();
    const picture = new Picture(this.canvas, ...size);
    grid.draw(picture, scene.layer, x, y, (cell) => {
      const value = scene.inGrid[cell];
      picture.use(value, !Number.isNaN(value) ? colour(value) : grid.active?.[cell] === 0 ? inactive : outside);
    });
    picture.show();
    // Distances are measured from the lower left corner, as on a map; rows are counted from the top.
    const north = (down: number): number => (grid.hasSizes ? grid.height - down : down);
    const axis = { label: null, tickFormat: (value: number) => short(value, 6), tickSize: 4 };
    const figure = Plot.plot({
      width: size[0] + MARGIN.left + MARGIN.right,
      height: size[1] + MARGIN.top + MARGIN.bottom,
      marginLeft: MARGIN.left,
      marginRight: MARGIN.right,
      marginTop: MARGIN.top,
      marginBottom: MARGIN.bottom,
      x: { ...axis, domain: x.domain(), ticks: Math.max(1, size[0] / 100) },
      y: { ...axis, domain: y.domain().map(north).reverse(), ticks: Math.max(1, size[1] / 90) },
      marks: [scene.features?.marks(scene.layer, north), this.siteMarks(scene, north), Plot.frame({ stroke: MUTED })],
    });
    if (!this.canvas.isConnected) this.frame.append(this.canvas);
    this.canvas.nextSibling?.remove();
    this.canvas.after(figure);
  }

  private siteMarks({ chosen, others, layer }: Scene, north: (down: number) => number): Plot.Markish {
    const at = { x: (site: Site) => site.at[0], y: (site: Site) => north(site.at[1]), clip: true };
    const dots = Plot.dot(others, { ...at, r: 2.3, fill: INK, stroke: "white", strokeWidth: 0.8, className: "others" });
    if (!chosen) return dots;
    const strokeDasharray = chosen.layers.includes(layer) ? undefined : "3 2";
    const outline = { stroke: INK, strokeDasharray, className: "chosen" };
    const rings = chosen.cells?.flatMap((cell) => this.grid.outline(cell).map(([x, y]) => ({ cell, x, y: north(y) })));
    const [x, y] = this.scales();
    const [isRight, isHigh] = [x(chosen.at[0]) > this.size![0] / 2, y(chosen.at[1]) < 30];
    const label = { textAnchor: isRight ? "end" : "start", dx: isRight ? -10 : 10, dy: isHigh ? 13 : -13 } as const;
    return [
      dots,
      rings
        ? Plot.line(rings, {
            x: "x",
            y: "y",
            z: "cell",
            curve: "linear-closed",
            ...outline,
            strokeWidth: 0.9,
            clip: true,
          })
        : [
            Plot.dot([chosen], { ...at, r: 7, stroke: "white", strokeWidth: 4.5 }),
            Plot.dot([chosen], { ...at, ...outline, r: 7, strokeWidth: 2 }),
          ],
      Plot.text([chosen], {
        ...at,
        ...label,
        text: "name",
        fill: INK,
        stroke: "white",
        strokeWidth: 4,
        fontSize: 13,
        fontWeight: 700,
      }),
    ];
  }

  private siteNear(left: number, top: number): Site | undefined {
    const [x, y] = this.scales();
    const distance = ({ at }: Site): number => Math.hypot(x(at[0]) - left, y(at[1]) - top);
    const nearest = least(this.scene?.others ?? [], distance);
    return nearest && distance(nearest) <= REACH ? nearest : undefined;
  }

  private tipAt(left: number, top: number): Tip | undefined {
    const [x, y] = this.scales();
    const cell = this.grid.cellAt(this.scene!.layer, x.invert(left), y.invert(top));
    const site = this.siteNear(left, top);
    this.canvas.style.cursor = site ? "pointer" : "";
    const tip = cell === undefined ? undefined : this.scene!.describe(cell);
    tip?.lines.push(...(this.scene!.features?.describe(cell!) ?? []));
    if (site) tip?.lines.push(["Click for the map of", site.name]);
    return tip;
  }
}
