import { sequence } from "@adj/base";
import type { DistributedParameter, ObservationSummary, ParameterSummary, SensitivityGrid } from "@adj/formats";
import { cellCount } from "@adj/simulation";
import { pack, packValues } from "./pack.js";
import type { Packed, PageField } from "./shared/page-data.js";
import { DIGITS, positionsAbove } from "./shared/value-codec.js";

/** Packs one distributed parameter's maps, and sums their composite. */
export class FieldMaps {
  readonly cells: Int32Array;
  private readonly above: Int32Array;
  private readonly squares: Float64Array;
  private count = 0;

  /** @param lumped The parameter of the same name, which has its type and value. */
  constructor(
    private readonly field: DistributedParameter,
    private readonly lumped: ParameterSummary | undefined,
    private readonly grid: SensitivityGrid,
  ) {
    this.cells = field.cells ?? sequence(cellCount(grid));
    this.above = positionsAbove(this.cells, grid.columns);
    this.squares = new Float64Array(this.cells.length);
  }

  add({ dry, weight = 1 }: ObservationSummary, values: Float64Array): void {
    if (dry) return;
    this.count++;
    const { squares } = this;
    for (let n = 0; n < squares.length; n++) squares[n] += weight * values[n] * values[n];
  }

  pack(values: Float64Array, digits: number): Packed {
    return packValues(values, digits, this.above);
  }

  /** @param compositeDigits Without them, there is no composite map. */
  describe(compositeDigits: number | undefined): PageField {
    const mask = new Uint8Array(cellCount(this.grid));
    for (const cell of this.cells) mask[cell] = 1;
    const composite = this.squares.map((sum) => Math.sqrt(sum / Math.max(1, this.count)));
    const multipliers = this.multipliers();
    return {
      name: this.field.name,
      variable: this.variable(),
      cells: pack(mask),
      multipliers: multipliers && this.pack(multipliers, DIGITS.most),
      composite: compositeDigits === undefined ? undefined : this.pack(composite, compositeDigits),
    };
  }

  private variable(): PageField["variable"] {
    const type = this.lumped?.type;
    if (this.field.logarithmic) return "logarithm";
    if (type === undefined) return "unknown";
    // MODFLOW's parameter types are in capitals, and the names of whole inputs are not.
    return type === type.toUpperCase() ? "multiplier" : "value";
  }

  private multipliers(): Float64Array | undefined {
    const { cellValues, logarithmic } = this.field;
    const value = this.lumped?.value;
    if (logarithmic || !value || !cellValues?.some((entry) => entry !== 0)) return undefined;
    return cellValues.map((entry) => Math.abs(entry / value));
  }
}
