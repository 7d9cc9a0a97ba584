import { append } from "@adj/base";
import type { Model } from "../../model.js";
import type { BarrierTable } from "../../stress-tables.js";

export interface Barrier {
  table: number;
  entry: number;
  /** Conductance per area or, where it is not above 0, minus a factor on the face's conductance. */
  characteristic: number;
}

/** The barriers of some tables on each lateral face, in the order in which they act. */
export function barriersByFace(model: Model, tables: readonly number[]): Map<number, Barrier[]> {
  const lists = new Map<number, Barrier[]>();
  for (const table of tables) {
    const { faces, inputs } = model.tables[table] as BarrierTable;
    faces.forEach((face, entry) => {
      if (face >= 0) append(lists, face, { table, entry, characteristic: inputs.characteristic[entry] });
    });
  }
  return lists;
}

/** A face's conductance behind its barriers, with its derivatives. */
export class BarrierSeries {
  value = 0;
  perOpen = 1;
  perArea = 0;
  /** To the characteristic of the chosen barrier. */
  perChosen = 0;

  evaluate(open: number, area: number, barriers: readonly Barrier[], chosen?: Barrier): this {
    this.value = open;
    this.perOpen = 1;
    this.perArea = this.perChosen = 0;
    for (const barrier of barriers) {
      const { characteristic } = barrier;
      const before = this.value;
      const inSeries = characteristic >= 0;
      const own = characteristic * area;
      const passed = !inSeries ? -characteristic : before + own === 0 ? 0 : own / (before + own);
      const perBefore = inSeries ? passed ** 2 : passed;
      const perOwn = inSeries && before !== 0 ? (1 - passed) ** 2 : 0;
      this.value = before * passed;
      this.perOpen *= perBefore;
      this.perArea = this.perArea * perBefore + perOwn * characteristic;
      this.perChosen = barrier !== chosen ? this.perChosen * perBefore : inSeries ? perOwn * area : -before;
    }
    return this;
  }
}
