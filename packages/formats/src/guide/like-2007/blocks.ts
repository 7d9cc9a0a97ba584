import { InputError } from "@adj/base";
import { cellCount, nameKey, type InputEcho } from "@adj/simulation";
import type { SensitivityGrid } from "../../sensitivities.js";

/** The 2007 program goes through a parameter cluster by cluster. All cells ascend. */
export interface Block {
  /** The active cells of the cluster's layer. */
  cells: Int32Array;
  /** Those of them that lie in its zone. */
  zone: Int32Array;
  /** The parameter's value times the cluster's multiplier, also outside the zone. Absent where it is not known. */
  valueAt?(cell: number): number;
}

export interface Field {
  name: string;
  type?: string;
  value?: number;
  /** Where it has sensitivities. */
  cells: Int32Array;
}

const AREAL_TYPES = ["RCH", "EVT", "ETS", "recharge", "evt-rate"];
const LAYER_TYPES = ["HK", "HANI", "VK", "VANI", "SS", "SY", "VKCB", "YHK", "YVK"];

export const isAreal = ({ type = "" }: Pick<Field, "type">): boolean => AREAL_TYPES.includes(type);

/** The places in `cells` of those that no block's zone holds. */
export function outsideZones(cells: Int32Array, blocks: Block[], grid: SensitivityGrid): number[] {
  const isHeld = new Uint8Array(cellCount(grid));
  for (const { zone } of blocks) for (const cell of zone) isHeld[cell] = 1;
  return [...cells.keys()].filter((at) => !isHeld[cells[at]]);
}

/** Finds the blocks of parameters on one grid. Blocks of a layer share their list of cells. */
export class Blocks {
  private readonly size: number;
  private readonly activeCells = new Map<number, Int32Array>();
  private readonly echoed: Map<string, NonNullable<InputEcho["parameters"]>[number]>;

  constructor(
    private readonly grid: SensitivityGrid,
    private readonly echo: InputEcho = {},
  ) {
    this.size = grid.rows * grid.columns;
    this.echoed = new Map(echo.parameters?.map((parameter) => [nameKey(parameter.name), parameter]));
  }

  /** It was defined by clusters, and they are not known. */
  lacksClusters({ name, type = "" }: Field): boolean {
    return LAYER_TYPES.includes(type) && !this.echoed.has(nameKey(name));
  }

  of(field: Field): Block[] {
    const isPlane = isAreal(field) && field.cells.every((cell) => cell < this.size);
    return this.ofClusters(field) ?? (isPlane ? [this.ofPlane(field)] : this.ofLayers(field));
  }

  private ofClusters({ name, value }: Field): Block[] | undefined {
    const { size, grid } = this;
    const parameter = this.echoed.get(nameKey(name));
    return parameter?.clusters.map(({ layer, positions, plane }) => {
      const [first, multipliers] = [layer * size, this.echo.planes?.[plane]];
      if (multipliers?.length !== size || layer >= grid.layers)
        throw new InputError(`a cluster of ${name} does not fit the grid`);
      const zone = positions.map((position) => first + position).sort();
      return {
        cells: this.activeIn(layer),
        zone: zone.filter((cell, at) => cell !== zone[at - 1] && grid.active?.[cell] !== 0),
        valueAt: (cell) => (value ?? parameter.value) * multipliers[cell - first],
      };
    });
  }

  /** The plane stands for layer 1, but acts on any active cell beneath. */
  private ofPlane({ cells }: Field): Block {
    const { size, grid } = this;
    const isReached = new Uint8Array(size);
    for (let cell = 0; cell < cellCount(grid); cell++) isReached[cell % size] |= grid.active?.[cell] ?? 1;
    return {
      cells: Int32Array.from(isReached.keys()).filter((cell) => isReached[cell]),
      zone: cells.filter((cell) => isReached[cell]),
    };
  }

  /** Without clusters, each layer that has cells counts as one. */
  private ofLayers({ cells }: Field): Block[] {
    const layerOf = (cell: number): number => Math.floor(cell / this.size);
    return [...new Set(cells.map(layerOf))].map((layer) => ({
      cells: this.activeIn(layer),
      zone: cells.filter((cell) => layerOf(cell) === layer && this.grid.active?.[cell] !== 0),
    }));
  }

  private activeIn(layer: number): Int32Array {
    const { size, grid, activeCells } = this;
    if (!activeCells.has(layer)) {
      const cells = Int32Array.from({ length: size }, (_, position) => layer * size + position);
      activeCells.set(layer, grid.active ? cells.filter((cell) => grid.active![cell]) : cells);
    }
    return activeCells.get(layer)!;
  }
}
