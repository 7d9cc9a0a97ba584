import { addressOf, cellCount, gridModels, toWorld, type Mesh, type ModelGrid } from "@adj/simulation";
import { cellMaps, type CellMaps } from "../cell-maps.js";
import { cornersOf, drawnCells, meshFor } from "../exchange/drawn-cells.js";
import { gridValues } from "../exchange/grid-values.js";
import { ScratchStore } from "../io/scratch-store.js";
import { rowSummaries, type Sensitivities, type SensitivityHeader } from "../sensitivities.js";

/** Values come map by map and leave cell by cell, in blocks of about this many. */
const BLOCK_VALUES = 2 ** 22;

export interface Attribute {
  name: string;
  type: "text" | "integer" | "real";
}

export interface CellPolygon {
  /** Pairs of x and y in the world, anticlockwise and back to the first. */
  ring: number[];
  /** One for each attribute. Null where this model's cells have no such number. */
  values: (string | number | null)[];
}

/** A name for each observation and parameter in turn. GIS programs tell names apart in no letter case. */
export function mapNames(header: SensitivityHeader): string[] {
  const counts = new Map<string, number>();
  return rowSummaries(header).flatMap((observation) =>
    header.distributed.map((parameter) => {
      const name = `${observation.name} to ${parameter.name}`;
      const count = (counts.get(name.toUpperCase()) ?? 0) + 1;
      counts.set(name.toUpperCase(), count);
      return count === 1 ? name : `${name}#${count}`;
    }),
  );
}

/** What the cells of a model go by, as in a table of observations. */
function addressNames({ kind }: ModelGrid): string[] {
  return kind === "unstructured" ? ["node"] : kind ? ["layer", "cell"] : ["layer", "row", "column"];
}

/** The active cells of every layer as polygons, with their addresses and a value for each map. */
export class CellPolygons {
  readonly maps: CellMaps;
  readonly attributes: Attribute[];
  readonly cells: number[];
  private readonly models: ModelGrid[];
  private readonly meshes: Mesh[];
  private readonly addresses: string[];
  private readonly mapCount: number;

  constructor(header: SensitivityHeader, format: string) {
    const maps = (this.maps = cellMaps(header, format));
    this.models = gridModels(maps.grid);
    this.meshes = this.models.map((model) => {
      const mesh = meshFor(format, model, maps);
      return { ...mesh, vertices: toWorld(model, mesh.vertices) };
    });
    this.cells = drawnCells(maps).cells;
    this.addresses = [...new Set(this.models.flatMap(addressNames))];
    const names = mapNames(header);
    this.mapCount = names.length;
    this.attributes = [
      ...(maps.grid.models ? [{ name: "model", type: "text" } as const] : []),
      ...this.addresses.map((name) => ({ name, type: "integer" }) as const),
      ...names.map((name) => ({ name, type: "real" }) as const),
    ];
  }

  /** The least x and y, and then the greatest. */
  extent(): number[] {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (const cell of this.cells) {
      this.ringOf(cell).forEach((value, at) => {
        box[at % 2] = Math.min(box[at % 2], value);
        box[2 + (at % 2)] = Math.max(box[2 + (at % 2)], value);
      });
    }
    return box;
  }

  async *read(rows: Sensitivities["rows"]): AsyncGenerator<CellPolygon> {
    const { cells, maps, mapCount } = this;
    const size = Math.ceil(BLOCK_VALUES / Math.max(mapCount, 1));
    const store = new ScratchStore();
    try {
      let map = 0;
      const drawn = new Float64Array(cells.length);
      for await (const { values } of gridValues(rows, maps.cells, new Float64Array(cellCount(maps.grid)))) {
        for (let at = 0; at < cells.length; at++) drawn[at] = values[cells[at]];
        for (let first = 0; first < cells.length; first += size)
          store.put(`${map} ${first}`, drawn.subarray(first, first + size));
        map++;
      }
      for (let first = 0; first < cells.length; first += size) {
        const block = cells.slice(first, first + size);
        const values = Array.from({ length: mapCount }, (_, n) =>
          store.get(`${n} ${first}`, new Float64Array(block.length)),
        );
        for (const [at, cell] of block.entries())
          yield { ring: this.ringOf(cell), values: [...this.placeOf(cell), ...values.map((own) => own[at])] };
      }
    } finally {
      store.close();
    }
  }

  private placeOf(cell: number): CellPolygon["values"] {
    const { layer, row, column, model = 0 } = addressOf(this.maps.grid, cell);
    const numbers: Record<string, number> = { layer, row, column, cell: column, node: column };
    const own = addressNames(this.models[model]);
    const address = this.addresses.map((name) => (own.includes(name) ? numbers[name] : null));
    return this.maps.grid.models ? [this.models[model].name ?? null, ...address] : address;
  }

  private ringOf(cell: number): number[] {
    const { model = 0 } = addressOf(this.maps.grid, cell);
    const mesh = this.meshes[model];
    const corners = cornersOf(mesh, this.models[model], cell);
    const ring = [mesh.vertices[2 * corners[0]], mesh.vertices[2 * corners[0] + 1]];
    for (let n = corners.length - 1; n >= 0; n--)
      ring.push(mesh.vertices[2 * corners[n]], mesh.vertices[2 * corners[n] + 1]);
    return ring;
  }
}
