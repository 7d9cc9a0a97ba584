import { indicesWhere, InputError, type Place } from "@adj/base";
import { describeCell, type GridShape } from "@adj/simulation";

/** Where an array had NaN or an infinity. */
interface Gap {
  positions: Int32Array;
  item: string;
  place: Place;
}

/** Which cells the values of a plane act in. */
export interface PlaneUse {
  /** From 0. Absent: any layer. */
  layers?: number[];
  /** Absent: the whole plane. */
  positions?: Int32Array;
}

/** Values that are no finite number. They are read as 0, and refused only where they take part in the model. */
export class Gaps {
  private readonly ofPlane = new WeakMap<Float64Array, Gap[]>();
  private readonly waiting: [Gap, PlaneUse][] = [];
  private cells?: { shape: GridShape; takesPart: (cell: number) => boolean };

  fill(values: Float64Array, item: string, place: Place): void {
    if (areFinite(values)) return;
    const positions = indicesWhere(values.length, (position) => !Number.isFinite(values[position]));
    for (const position of positions) values[position] = 0;
    this.ofPlane.set(values, [{ positions, item, place }]);
  }

  /** For a plane that is computed from another. */
  inherit(result: Float64Array, operand: Float64Array): void {
    const gaps = this.ofPlane.get(operand);
    if (!gaps) return;
    for (const { positions } of gaps) for (const position of positions) result[position] = 0;
    this.ofPlane.set(result, [...new Set([...(this.ofPlane.get(result) ?? []), ...gaps])]);
  }

  use(values: Float64Array, use: PlaneUse): void {
    for (const gap of this.ofPlane.get(values) ?? []) this.waiting.push([gap, use]);
    this.check();
  }

  /** Checks the uses so far, and later ones as they come. */
  setCells(shape: GridShape, takesPart: (cell: number) => boolean): void {
    this.cells = { shape, takesPart };
    this.check();
  }

  takesPart(cell: number): boolean {
    return this.cells?.takesPart(cell) ?? true;
  }

  private check(): void {
    if (!this.cells) return;
    const { shape, takesPart } = this.cells;
    for (const [{ positions, item, place }, use] of this.waiting.splice(0)) {
      const within = use.positions && new Set(use.positions);
      for (const layer of use.layers ?? Array(shape.layers).keys()) {
        const first = layer * shape.rows * shape.columns;
        const bad = positions.find((position) => takesPart(first + position) && (within?.has(position) ?? true));
        if (bad === undefined) continue;
        throw new InputError(
          `${item} is no finite number for the active cell in ${describeCell(shape, first + bad)}`,
          place,
        );
      }
    }
  }
}

export function areFinite(values: Float64Array): boolean {
  for (let index = 0; index < values.length; index++) if (!Number.isFinite(values[index])) return false;
  return true;
}
