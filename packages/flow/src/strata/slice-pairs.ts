import type { StrataTable } from "./table.js";

/** Each face, once for every slice of its node on one side. */
export interface SlicePairs {
  flows: Int32Array;
  entries: Int32Array;
  /** A slice's place in the lists is this number of its face, plus its own. */
  offsets: Int32Array;
}

export function slicePairs({ firstSlice }: StrataTable, side: Int32Array): SlicePairs {
  const count = side.reduce((sum, node) => sum + firstSlice[node + 1] - firstSlice[node], 0);
  const pairs = { flows: new Int32Array(count), entries: new Int32Array(count), offsets: new Int32Array(side.length) };
  let at = 0;
  side.forEach((node, face) => {
    pairs.offsets[face] = at - firstSlice[node];
    for (let slice = firstSlice[node]; slice < firstSlice[node + 1]; slice++) {
      pairs.flows[at] = face;
      pairs.entries[at++] = slice;
    }
  });
  return pairs;
}
