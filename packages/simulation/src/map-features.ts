import { sameBits } from "@adj/base";
import { Contact, tablesAt, type Feature, type Model, type StressTable } from "@adj/flow";
import type { Grid } from "./grid.js";

/** Where the reaches, lakes or multi-node wells of one package lie, in any period. */
export interface MapFeature {
  kind: "reach" | "lake" | "well";
  /** Of the package. */
  name: string;
  /** A reach's cell, the cells under a lake, or those of a well's screens. */
  cells: Int32Array;
  /** The member in each of those cells, from 0. */
  members: Int32Array;
  /** Each member's own name, where it has one. */
  labels?: string[];
  /** Pairs of cells: water runs from a reach in the first to one in the second. */
  links?: Int32Array;
}

type DrawnTable = Extract<StressTable, { kind: keyof typeof KINDS }>;
type Pair = [number, number];

const KINDS = { stream: "reach", lake: "lake", "multi-node-well": "well" } as const;
const isDrawn = (table: StressTable): table is DrawnTable => Object.hasOwn(KINDS, table.kind);

export function mapFeatures(model: Model, { cellOfNode }: Grid): MapFeature[] {
  return [...layoutsOf(model)].map(([index, tables]) => {
    const feature = model.features![index];
    const places = distinct(tables.flatMap(placesOf).filter(([node]) => node >= 0));
    const links = distinct(tables.flatMap((table) => linksOf(table, feature)));
    return {
      kind: KINDS[tables[0].kind],
      name: feature.name,
      cells: Int32Array.from(places, ([node]) => cellOfNode[node]),
      members: Int32Array.from(places, ([, member]) => member),
      ...(feature.labels && { labels: feature.labels }),
      ...(links.length > 0 && { links: Int32Array.from(links.flat(), (node) => cellOfNode[node]) }),
    };
  });
}

/** By feature, a table for each period in which it moves. Most never do. */
function layoutsOf(model: Model): Map<number, DrawnTable[]> {
  const layouts = new Map<number, DrawnTable[]>();
  for (const period of model.features?.length ? model.periods.keys() : []) {
    const tables = tablesAt(model, { period, indexInPeriod: 0 }).map((index) => model.tables[index]);
    for (const table of tables.filter(isDrawn)) {
      const known = layouts.get(table.feature) ?? [];
      if (!known.some(({ nodes }) => sameBits(nodes, table.nodes))) layouts.set(table.feature, [...known, table]);
    }
  }
  return layouts;
}

/** Each node with its member. A lake touches its shore from outside, so the shore counts only if there is no floor. */
function placesOf(table: DrawnTable): Pair[] {
  const nodes = [...table.nodes];
  if (table.kind === "stream") return nodes.map((node, reach) => [node, reach]);
  if (table.kind === "multi-node-well") {
    const starts = [...table.firstScreen];
    return starts.slice(1).flatMap((end, well) => nodes.slice(starts[well], end).map((node): Pair => [node, well]));
  }
  const { members } = table;
  const { contact } = table.bed;
  const floored = new Set(members.filter((_, at) => contact[at] !== Contact.Side));
  return nodes
    .map((node, at): Pair => [node, members[at]])
    .filter(([, lake], at) => contact[at] !== Contact.Side || !floored.has(lake));
}

function linksOf(table: DrawnTable, { unknowns }: Feature): Pair[] {
  if (table.kind !== "stream") return [];
  const { nodes } = table;
  const { start, into } = table.branches;
  return [...nodes]
    .flatMap((node, reach) =>
      Array.from(into.subarray(start[reach], start[reach + 1]), (port): Pair => [
        node,
        nodes[port - unknowns.inlet] ?? -1,
      ]),
    )
    .filter(([from, to]) => from >= 0 && to >= 0 && from !== to);
}

const distinct = (pairs: Pair[]): Pair[] => [...new Map(pairs.map((pair) => [pair.join(), pair])).values()];

/** What is wrong with one that comes from a stored file, if anything. */
export function mapFeatureFault({ name, cells, members, links }: MapFeature, cellCount: number): string | undefined {
  const isInGrid = (cell: number): boolean => cell >= 0 && cell < cellCount;
  const fits = members.length === cells.length && cells.every(isInGrid);
  return fits && (!links || (links.length % 2 === 0 && links.every(isInGrid)))
    ? undefined
    : `the cells of ${name} do not fit the grid`;
}
