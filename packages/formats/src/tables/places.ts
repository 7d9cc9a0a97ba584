import { LIMITS } from "@adj/base";
import { cellAt, cellCount, describeCell, findModel, joinModels } from "@adj/simulation";
import type { CellAddress, GridShape, ModelGrid } from "@adj/simulation";
import type { TableRecord } from "./records.js";

const AXES = ["layer", "row", "column"] as const;
const VAST: GridShape = { layers: LIMITS.layers, rows: LIMITS.cells, columns: LIMITS.cells };

/** The cells that a distributed table names. Without a true grid, it is the smallest that holds them all. */
export class Places {
  private readonly found: ModelGrid[] = [];
  /** Without a true grid: each row of cells that has come up, and its place in that list. */
  private readonly rows: CellAddress[] = [];
  private readonly rowNumbers = new Map<string, number>();

  constructor(private readonly given: GridShape | undefined) {}

  /** A number for the line's cell, which `cellOf` turns into the true one. */
  read(record: TableRecord): number {
    const { given, found } = this;
    const model = this.modelOf(record);
    const shape = given ? (given.models?.[model] ?? given) : VAST;
    const [layer, row, column] = AXES.map((axis) => record.index(axis, shape[`${axis}s`]));
    const address = { layer, row, column, model };
    if (given) return cellAt(given, address);

    for (const axis of AXES) found[model][`${axis}s`] = Math.max(found[model][`${axis}s`], address[axis]);
    const key = `${model} ${layer} ${row}`;
    if (!this.rowNumbers.has(key)) this.rowNumbers.set(key, this.rows.push(address) - 1);
    return this.rowNumbers.get(key)! * VAST.columns + column - 1;
  }

  grid(): GridShape {
    if (this.given) return this.given;
    let firstCell = 0;
    for (const model of this.found) [model.firstCell, firstCell] = [firstCell, firstCell + cellCount(model)];
    return this.found.length ? joinModels(this.found) : { layers: 1, rows: 1, columns: 1 };
  }

  cellOf(number: number, grid: GridShape): number {
    if (this.given) return number;
    return cellAt(grid, { ...this.rows[Math.floor(number / VAST.columns)], column: (number % VAST.columns) + 1 });
  }

  describe(number: number): string {
    const grid = this.grid();
    return describeCell(grid, this.cellOf(number, grid));
  }

  private modelOf(record: TableRecord): number {
    const { given, found } = this;
    const name = record.text("model");
    if (given) {
      if (!name && !given.models) return 0;
      const model = findModel(given, record.name("model"));
      if (model < 0) throw record.fault(`the grid has no model named ${name}; --model gives the right grid`);
      return model;
    }
    const model = found.findIndex((other) => (other.name ?? "").toUpperCase() === name.toUpperCase());
    if (model >= 0) return model;
    if (found.length && !(name && found[0].name)) throw record.fault("some lines name a model, and others do not");
    return found.push({ layers: 1, rows: 1, columns: 1, firstCell: 0, ...(name && { name }) }) - 1;
  }
}
