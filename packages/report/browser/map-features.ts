import * as Plot from "@observablehq/plot";
import { group, groups, range } from "d3";
import type { PageFeature } from "../src/shared/page-data.js";
import type { MapGrid, Point } from "./map-grid.js";
import type { Tip } from "./tooltip.js";

/** Apart from the reds and blues of the values. */
const WATER = "var(--water)";
const NOUNS = { reach: "Reach", lake: "Lake", well: "Well" };
const GAP: Point = [NaN, NaN];
const MOST_LINES = 6;

/** Streams, lakes and multi-node wells in plan. They show on every layer, since they drain all. */
export class MapFeatures {
  readonly kinds: Set<PageFeature["kind"]>;
  /** Pieces between gaps, which make one path however many they are. */
  private readonly streams: Point[];
  private readonly shores: Point[];
  private readonly wells: { at: Point; layers: number[] }[];
  private readonly linesAt: Map<string, { line: Tip["lines"][number] }[]>;

  constructor(
    private readonly grid: MapGrid,
    features: PageFeature[],
  ) {
    const ofKind = (kind: PageFeature["kind"]): PageFeature[] => features.filter((feature) => feature.kind === kind);
    this.kinds = new Set(features.filter(({ cells }) => cells.length > 0).map(({ kind }) => kind));
    this.streams = ofKind("reach").flatMap((stream) => this.courseOf(stream));
    this.shores = ofKind("lake").flatMap(({ cells, members }) =>
      groups(cells, (_, n) => members[n]).flatMap(([, own]) => this.shoreOf(own)),
    );
    const screens = ofKind("well").flatMap(({ cells }) => cells);
    this.wells = groups(screens, (cell) => this.placeOf(cell)).map(([, cells]) => ({
      at: grid.centre([cells[0]]),
      layers: cells.map((cell) => grid.layerOf(cell)),
    }));
    const entries = features.flatMap(({ kind, name, cells, members, labels }) =>
      cells.map((cell, n) => {
        const label = labels?.[members[n]];
        const line: Tip["lines"][number] = [`${NOUNS[kind]} ${members[n] + 1} of ${name}`, label ?? ""];
        return { place: this.placeOf(cell), line };
      }),
    );
    this.linesAt = group(entries, ({ place }) => place);
  }

  /** What lies in a cell, over it or under it. */
  describe(cell: number): Tip["lines"] {
    const lines = this.linesAt.get(this.placeOf(cell))?.map(({ line }) => line) ?? [];
    return [...new Map(lines)].slice(0, MOST_LINES);
  }

  /** A well is hollow where it has no screen in the layer. */
  marks(layer: number, north: (down: number) => number): Plot.Markish {
    const line = (points: Point[], className: string, strokeWidth: number, strokeDasharray?: string): Plot.Markish => {
      const at = { x: ([x]: Point) => x, y: ([, y]: Point) => north(y), clip: true };
      return [
        Plot.line(points, { ...at, stroke: "white", strokeOpacity: 0.75, strokeWidth: strokeWidth + 1.6 }),
        Plot.line(points, { ...at, stroke: WATER, strokeWidth, strokeDasharray, className }),
      ];
    };
    const wells = (isScreened: boolean, fill: string, stroke: string): Plot.Markish =>
      Plot.dot(
        this.wells.filter(({ layers }) => layers.includes(layer) === isScreened),
        {
          x: ({ at }) => at[0],
          y: ({ at }) => north(at[1]),
          symbol: "triangle",
          r: 5,
          fill,
          stroke,
          className: "wells",
          clip: true,
        },
      );
    return [
      line(this.shores, "lakes", 1.6, "4 3"),
      line(this.streams, "streams", 2),
      wells(false, "white", WATER),
      wells(true, WATER, "white"),
    ];
  }

  private placeOf(cell: number): string {
    return this.grid.centre([cell]).join();
  }

  /** A reach without a link is a line of no length, which shows as a dot. */
  private courseOf({ cells, links = [] }: PageFeature): Point[] {
    const linked = new Set(links);
    const ends = [...links, ...cells.flatMap((cell) => (linked.has(cell) ? [] : [cell, cell]))];
    return range(0, ends.length, 2).flatMap((at) => [
      this.grid.centre([ends[at]]),
      this.grid.centre([ends[at + 1]]),
      GAP,
    ]);
  }

  /** The sides that no two of the cells share in plan. */
  private shoreOf(cells: number[]): Point[] {
    const sides = groups(cells, (cell) => this.placeOf(cell)).flatMap(([, [cell]]) =>
      this.grid.outline(cell).map((corner, n, corners) => [corner, corners.at(n - 1)!]),
    );
    return groups(sides, (ends) => ends.map(String).sort().join()).flatMap(([, same]) =>
      same.length === 1 ? [...same[0], GAP] : [],
    );
  }
}
