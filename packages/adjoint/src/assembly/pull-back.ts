import { inputValues, type InputName, type Model } from "@adj/flow";
import type { InputShares, Share } from "./columns.js";
import type { SparseRows } from "./sparse-rows.js";

export function entryCount(model: Model, name: InputName): number {
  return name.table === undefined ? model.nodes.count : inputValues(model, name)!.length;
}

/** Adds `weight` times the gradient to one input to the columns of a row of sensitivities. */
export function pullBack({ shares }: InputShares, gradient: Float64Array, weight: number, sums: Float64Array): void {
  for (const { part, scale, withMultipliers, offset, positions } of shares) {
    const { entries, multipliers } = part;
    for (let n = 0; n < entries.length; n++) {
      const factor = withMultipliers ? scale * multipliers[n] : scale;
      sums[positions ? offset + positions[n] : offset] += weight * factor * gradient[entries[n]];
    }
  }
}

/** `pullBack` as a matrix, for some inputs laid end to end. */
export class PullBackMatrix {
  /** Where each input starts, and at the end their total length. */
  readonly offsets: number[] = [0];
  readonly matrix: SparseRows;

  constructor(
    readonly inputs: readonly InputShares[],
    model: Model,
    columnCount: number,
  ) {
    for (const { name } of inputs) this.offsets.push(this.offsets[this.offsets.length - 1] + entryCount(model, name));
    const rowStart = new Int32Array(columnCount + 1);
    for (const { shares } of inputs) for (const share of shares) countEntries(share, rowStart);
    for (let row = 0; row < columnCount; row++) rowStart[row + 1] += rowStart[row];
    const size = rowStart[columnCount];
    const columns = this.offsets[inputs.length];
    this.matrix = {
      rows: columnCount,
      columns,
      rowStart,
      columnIndex: new Int32Array(size),
      values: new Float64Array(size),
    };
    const next = rowStart.slice();
    inputs.forEach(({ shares }, n) =>
      shares.forEach((share) => placeEntries(share, this.offsets[n], next, this.matrix)),
    );
  }

  isFor(inputs: readonly InputShares[]): boolean {
    return inputs.length === this.inputs.length && inputs.every((input, n) => input === this.inputs[n]);
  }
}

function countEntries({ part, offset, positions }: Share, counts: Int32Array): void {
  if (!positions) counts[offset + 1] += part.entries.length;
  else for (let n = 0; n < positions.length; n++) counts[offset + positions[n] + 1]++;
}

function placeEntries(share: Share, inputOffset: number, next: Int32Array, { columnIndex, values }: SparseRows): void {
  const { part, scale, withMultipliers, offset, positions } = share;
  const { entries, multipliers } = part;
  for (let n = 0; n < entries.length; n++) {
    const slot = next[positions ? offset + positions[n] : offset]++;
    columnIndex[slot] = inputOffset + entries[n];
    values[slot] = withMultipliers ? scale * multipliers[n] : scale;
  }
}
