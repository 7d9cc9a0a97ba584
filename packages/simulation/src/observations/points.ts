import { InputError, listNames, type Place } from "@adj/base";
import { cellsAtPoint, describeExtent, hasPlan, type Point } from "../coordinates.js";
import { gridModels, type Grid } from "../grid.js";

/** A row of observations that gives `x` and `y`. */
export interface PointRow extends Point {
  name: string;
  /** From 1. Among stacked cells without layers, it counts from the first. */
  layer?: number;
  /** Index among `gridModels`. Absent: whichever is active there. */
  model?: number;
  at: Place;
}

/** Finds the cells that hold points. Wells are observed many times, so each point is looked for once. */
export class PointFinder {
  private readonly found = new Map<string, number>();

  constructor(
    private readonly grid: Grid,
    private readonly isActive: (cell: number) => boolean,
  ) {}

  cellOf(row: PointRow): number {
    const key = [row.x, row.y, row.layer, row.model].join();
    return this.found.get(key) ?? this.found.set(key, this.search(row)).get(key)!;
  }

  private search(row: PointRow): number {
    const fault = (reason: string): InputError =>
      new InputError(`observation ${row.name} is at x ${row.x}, y ${row.y}, ${reason}`, row.at);
    const models = gridModels(this.grid).filter((model, index) => (row.model ?? index) === index && hasPlan(model));
    if (!models.length) throw fault("but the grid has no vertices that say where its cells lie: give a node");
    const stacks = models.flatMap((model) => {
      const tops = cellsAtPoint(model, row).map((cell) => model.firstCell + cell);
      const below = (top: number): number[] =>
        Array.from({ length: model.layers }, (_, n) => top + n * model.rows * model.columns);
      return tops.length ? [{ model, cells: model.kind === "unstructured" ? tops : below(tops[0]) }] : [];
    });
    if (!stacks.length) throw fault(`outside the grid, which has ${models.map(describeExtent).join("; and ")}`);
    const depth = Math.max(...stacks.map(({ cells }) => cells.length));
    const { layer = depth === 1 ? 1 : NaN } = row;
    if (!Number.isInteger(layer) || layer < 1 || layer > depth) throw fault(`and needs a layer from 1 to ${depth}`);
    const deep = stacks.filter(({ cells }) => layer <= cells.length);
    const active = deep.filter(({ cells }) => this.isActive(cells[layer - 1]));
    if (active.length > 1)
      throw fault(
        `in several models: choose among ${listNames(active.map(({ model }) => model.name!))} with a model column`,
      );
    return (active[0] ?? deep[0]).cells[layer - 1];
  }
}
