import type { InputName } from "@adj/flow";
import type { ParameterPart, ParameterSelection, SelectedParameter } from "../parameter.js";
import { append } from "../target.js";

export interface DistributedColumns {
  selected: SelectedParameter;
  /** Ascending. */
  cells: Int32Array;
  /** The position of its first cell in a row. */
  offset: number;
  /** Where the cells of each part stand in `cells`. */
  positionsOf: Map<Int32Array, Int32Array>;
}

/** One part's share of the map from inputs to columns: entry n weighs `scale` × its multiplier, or `scale` alone. */
export interface Share {
  part: ParameterPart;
  scale: number;
  withMultipliers: boolean;
  /** The column of each entry is `offset` + `positions[n]`; without positions, all have the one column. */
  offset: number;
  positions?: Int32Array;
}

export interface InputShares {
  name: InputName;
  periods?: ParameterPart["periods"];
  shares: Share[];
}

/** The layout of a row of sensitivities: the lumped parameters, then the cells of each distributed one. */
export class Columns {
  readonly lumpedCount: number;
  readonly distributed: DistributedColumns[] = [];
  readonly count: number;
  /** Every input that some parameter acts on. */
  readonly inputs: InputShares[];

  constructor({ lumped, distributed }: ParameterSelection) {
    const byInput = new Map<string, Share[]>();
    const add = (share: Share): void =>
      append(
        byInput,
        `${share.part.table} ${share.part.input} ${share.part.periods?.first} ${share.part.periods?.last}`,
        share,
      );
    lumped.forEach(({ parameter, logarithmic }, offset) => {
      const scale = logarithmic ? parameter.value : 1;
      for (const part of parameter.parts)
        if (part.only !== "distributed") add({ part, scale, withMultipliers: true, offset });
    });

    let offset = (this.lumpedCount = lumped.length);
    for (const selected of distributed.map((index) => lumped[index])) {
      const parts = distributedParts(selected);
      const { cells, positionsOf } = mergeCells(parts);
      for (const part of parts) {
        const positions = positionsOf.get(part.cells);
        add({
          part,
          scale: selected.parameter.value,
          withMultipliers: selected.logarithmic && !selected.linearCells,
          offset,
          positions,
        });
      }
      this.distributed.push({ selected, cells, offset, positionsOf });
      offset += cells.length;
    }
    this.count = offset;
    this.inputs = [...byInput.values()].map((shares) => {
      const { table, input, periods } = shares[0].part;
      return { name: { table, input }, periods, shares };
    });
  }

  /** Views on a row's values. */
  split(row: Float64Array): { lumped: Float64Array; distributed: Float64Array[] } {
    return {
      lumped: row.subarray(0, this.lumpedCount),
      distributed: this.distributed.map(({ offset, cells }) => row.subarray(offset, offset + cells.length)),
    };
  }
}

/** The value times the multiplier in each cell. Where several parts share a cell, as instances do, the first counts. */
export function cellValues({ selected, cells, positionsOf }: DistributedColumns): Float64Array {
  const parts = distributedParts(selected);
  const values = new Float64Array(cells.length);
  const firstOfEachList = new Map(parts.toReversed().map((part) => [part.cells, part]));
  for (const { cells: list, multipliers } of parts
    .filter((part) => firstOfEachList.get(part.cells) === part)
    .reverse()) {
    const positions = positionsOf.get(list)!;
    for (let n = 0; n < positions.length; n++) values[positions[n]] = selected.parameter.value * multipliers[n];
  }
  return values;
}

function distributedParts({ parameter }: SelectedParameter): ParameterPart[] {
  return parameter.parts.filter(({ only }) => only !== "lumped");
}

/** The cells of all the parts, and where each part's cells stand among them. */
function mergeCells(parts: ParameterPart[]): { cells: Int32Array; positionsOf: Map<Int32Array, Int32Array> } {
  const lists = [...new Set(parts.map(({ cells }) => cells))];
  let [lowest, highest] = [2 ** 30, -1];
  for (const list of lists) {
    for (let n = 0; n < list.length; n++) {
      if (list[n] < lowest) lowest = list[n];
      if (list[n] > highest) highest = list[n];
    }
  }
  const position = new Int32Array(Math.max(0, highest - lowest + 1));
  for (const list of lists) for (let n = 0; n < list.length; n++) position[list[n] - lowest] = 1;
  const cells = new Int32Array(position.length);
  let count = 0;
  for (let n = 0; n < position.length; n++) if (position[n]) cells[(position[n] = count++)] = lowest + n;
  const positionsOf = new Map(lists.map((list) => [list, list.map((cell) => position[cell - lowest])]));
  return { cells: cells.slice(0, count), positionsOf };
}
