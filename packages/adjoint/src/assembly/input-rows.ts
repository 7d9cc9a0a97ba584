import { isSameStatus, type TermPartials } from "@adj/flow";
import { EntryBuffer, WAS_ZERO, type SparseRows } from "./sparse-rows.js";

export interface InputPartialsAt {
  /** The row of the input's first entry. */
  offset: number;
  /** The input has an entry for each node. */
  isNodal: boolean;
  partials: TermPartials[];
}

/** Where the values of one source went: two slots each, for its flow's node and for the other. */
interface Placement {
  source: TermPartials;
  slots: Int32Array;
}

/** The slot of a value that enters no equation. */
const NOWHERE = -2;

/**
 * A row for each entry of some inputs, holding the derivative of each node's equation to it. Columns may repeat, but a
 * node's own input mostly acts on that node, so the first place in its row gathers all of that.
 */
export class InputRows {
  private readonly entries = new EntryBuffer();
  private rowStart = new Int32Array(0);
  private next = new Int32Array(0);
  private last?: { matrix: SparseRows; status: Uint8Array; placements: Placement[] };

  /** @param repeats Keep what `refill` needs. */
  constructor(
    private readonly nodeCount: number,
    private readonly repeats: boolean,
  ) {}

  /** The matrix holds until the next call. */
  build(inputs: InputPartialsAt[], rows: number, status: Uint8Array): SparseRows {
    if (this.rowStart.length !== rows + 1)
      [this.rowStart, this.next] = [new Int32Array(rows + 1), new Int32Array(rows + 1)];
    const { rowStart, next, entries } = this;
    rowStart.fill(0);
    for (const { offset, isNodal, partials } of inputs) {
      if (isNodal) rowStart.fill(1, offset + 1, offset + this.nodeCount + 1);
      for (const source of partials) count(source, isNodal, rowStart.subarray(offset + 1));
    }
    accumulate(rowStart);
    entries.reserve(rowStart[rows]);
    entries.values.fill(0, 0, rowStart[rows]);
    next.set(rowStart);
    const placements: Placement[] = [];
    for (const { offset, isNodal, partials } of inputs) {
      if (isNodal) reserveOwnPlaces(next.subarray(offset, offset + this.nodeCount), entries.columnIndex);
      for (const source of partials) {
        const slots = this.repeats ? this.roomForSlots(placements.length, 2 * source.values.length) : undefined;
        place(source, isNodal, status, rowStart.subarray(offset), next.subarray(offset), entries, slots);
        if (slots) placements.push({ source, slots });
      }
    }
    const matrix = { rows, columns: status.length, rowStart, columnIndex: entries.columnIndex, values: entries.values };
    if (this.repeats) this.last = { matrix, status: status.slice(), placements };
    return matrix;
  }

  /** What `build` would give for the same inputs as last time, or undefined if that has another pattern. */
  refill(inputs: InputPartialsAt[], status: Uint8Array): SparseRows | undefined {
    if (!this.last || !isSameStatus(this.last.status, status)) return undefined;
    const { matrix, placements } = this.last;
    const sources = inputs.flatMap(({ partials }) => partials);
    if (sources.length !== placements.length) return undefined;
    matrix.values.fill(0, 0, matrix.rowStart[matrix.rows]);
    const fits = placements.every(
      ({ source, slots }, n) => isSameLayout(source, sources[n]) && placeAgain(sources[n].values, slots, matrix.values),
    );
    return fits ? matrix : undefined;
  }

  private roomForSlots(source: number, length: number): Int32Array {
    const spare = this.last?.placements[source]?.slots;
    return spare?.length === length ? spare : new Int32Array(length);
  }
}

function accumulate(counts: Int32Array): void {
  for (let row = 1; row < counts.length; row++) counts[row] += counts[row - 1];
}

function reserveOwnPlaces(next: Int32Array, columnIndex: Int32Array): void {
  for (let node = 0; node < next.length; node++) columnIndex[next[node]++] = node;
}

function count({ term, values, flows, entries }: TermPartials, isNodal: boolean, counts: Int32Array): void {
  const { nodes } = term;
  const others = term.drawsFromOthers ? term.others : undefined;
  for (let n = 0; n < values.length; n++) {
    if (values[n] === 0) continue;
    const entry = entries ? entries[n] : n;
    const flow = flows ? flows[n] : n;
    if (nodes[flow] >= 0 && (!isNodal || nodes[flow] !== entry)) counts[entry]++;
    if (others && others[flow] >= 0 && (!isNodal || others[flow] !== entry)) counts[entry]++;
  }
}

function place(
  { term, values, flows, entries }: TermPartials,
  isNodal: boolean,
  status: Uint8Array,
  rowStart: Int32Array,
  next: Int32Array,
  { columnIndex, values: sums }: EntryBuffer,
  slots: Int32Array | undefined,
): void {
  const { nodes, actsOn } = term;
  const others = term.drawsFromOthers ? term.others : undefined;
  for (let n = 0; n < values.length; n++) {
    const value = values[n];
    if (slots) slots[2 * n] = slots[2 * n + 1] = value === 0 ? WAS_ZERO : NOWHERE;
    if (value === 0) continue;
    const entry = entries ? entries[n] : n;
    const flow = flows ? flows[n] : n;
    const node = nodes[flow];
    if (node >= 0 && status[node] === actsOn) {
      const slot = isNodal && node === entry ? rowStart[entry] : next[entry]++;
      columnIndex[slot] = node;
      sums[slot] += value;
      if (slots) slots[2 * n] = slot;
    }
    if (others && others[flow] >= 0 && status[others[flow]] === actsOn) {
      const slot = isNodal && others[flow] === entry ? rowStart[entry] : next[entry]++;
      columnIndex[slot] = others[flow];
      sums[slot] -= value;
      if (slots) slots[2 * n + 1] = slot;
    }
  }
}

/** A term's nodes follow from the status alone. */
function isSameLayout(a: TermPartials, b: TermPartials): boolean {
  return a.term === b.term && a.flows === b.flows && a.entries === b.entries && a.values.length === b.values.length;
}

function placeAgain(values: Float64Array, slots: Int32Array, sums: Float64Array): boolean {
  for (let n = 0; n < values.length; n++) {
    const value = values[n];
    const own = slots[2 * n];
    const other = slots[2 * n + 1];
    if ((value === 0) !== (own === WAS_ZERO)) return false;
    if (own >= 0) sums[own] += value;
    if (other >= 0) sums[other] -= value;
  }
  return true;
}
