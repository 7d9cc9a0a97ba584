import { sequence } from "@adj/base";
import type { SparsePattern } from "../pattern.js";
import { LEFT, RIGHT, SEPARATOR } from "./cut.js";
import { GraphCutter } from "./graph-cutter.js";
import { GridCutter } from "./grid-cutter.js";
import { findHubs } from "./hubs.js";

/** A piece this small is factored as a dense block. */
const LEAF_SIZE = 8;

export interface Ordering {
  /** The vertex at each place. */
  order: Int32Array;
  /** 1 at each place where a separator or a leaf begins. */
  blockStarts: Uint8Array;
}

export interface FactorSize {
  /** Stored values of one triangle. */
  entries: number;
  /** Of a symmetric factorisation; an unsymmetric one takes twice as many. */
  flops: number;
}

/** Nested dissection: each piece is ordered as its two halves, then the separator between them. Hubs come last. */
export class Dissection {
  private readonly order: Int32Array;
  private readonly side: Uint8Array;
  private readonly spare: Int32Array;
  /** For each side, where its next vertex goes. */
  private readonly next = new Int32Array(3);
  private readonly graph: GraphCutter;
  private readonly grid?: GridCutter;
  private readonly hubs: Int32Array;
  /** The bounds of the connected components, without the hubs. */
  private readonly components: number[];

  constructor(
    private readonly pattern: SparsePattern,
    coordinates?: readonly Float64Array[],
  ) {
    const size = pattern.rows;
    const natural = sequence(size);
    this.side = new Uint8Array(size);
    this.spare = new Int32Array(size);
    this.graph = new GraphCutter(pattern);
    const hubs = (this.hubs = findHubs(pattern));
    this.resetSides();
    this.grid = coordinates && GridCutter.create(pattern, coordinates, this.side);
    this.order = this.grid?.sort(natural) ?? natural;
    if (hubs.length) {
      this.order.set(this.order.filter((vertex) => this.side[vertex] !== SEPARATOR));
      this.order.set(hubs, size - hubs.length);
    }
    this.components = this.graph.separateComponents(this.order, 0, size - hubs.length, this.side);
  }

  complete(): Ordering {
    const order = this.order.slice();
    const blockStarts = new Uint8Array(order.length + 1);
    const pieces: number[] = [];
    pushPieces(this.components, pieces);
    this.resetSides();
    blockStarts[order.length - this.hubs.length] = 1;
    while (pieces.length > 0) {
      const to = pieces.pop()!;
      const from = pieces.pop()!;
      blockStarts[from] = 1;
      blockStarts[this.split(order, from, to, pieces)] = 1;
    }
    return { order, blockStarts };
  }

  /** The factor's size, to within a factor of about two, from one path down the tree of separators. */
  estimate(): FactorSize {
    const order = this.order.slice();
    const counted = new Int32Array(order.length);
    const size = { entries: 0, flops: 0 };
    let pieces: number[] = [];
    pushPieces(this.components, pieces);
    this.resetSides();
    for (let depth = 1, remaining = order.length - this.hubs.length; pieces.length > 0; depth++) {
      let [from, to] = [0, 0];
      for (let index = 0; index < pieces.length; index += 2) {
        if (pieces[index + 1] - pieces[index] > to - from) [from, to] = [pieces[index], pieces[index + 1]];
      }
      const border = this.countBorder(order, from, to, counted, depth);
      const width = to - this.split(order, from, to, (pieces = []));
      const copies = remaining / (to - from);
      size.entries += copies * width * (border + (width + 1) / 2);
      size.flops += (copies * ((border + width) ** 3 - border ** 3)) / 3;
      remaining -= copies * width;
    }
    return size;
  }

  private resetSides(): void {
    this.side.fill(LEFT);
    for (const hub of this.hubs) this.side[hub] = SEPARATOR;
  }

  private countBorder(order: Int32Array, from: number, to: number, counted: Int32Array, mark: number): number {
    const { side } = this;
    const { rowStart, columnIndex } = this.pattern;
    let count = 0;
    for (let index = from; index < to && (mark > 1 || this.hubs.length); index++) {
      for (let entry = rowStart[order[index]], end = rowStart[order[index] + 1]; entry < end; entry++) {
        const other = columnIndex[entry];
        if (side[other] !== SEPARATOR || counted[other] === mark) continue;
        counted[other] = mark;
        count++;
      }
    }
    return count;
  }

  /** Reorders a piece, pushes its parts' bounds, and returns where its separator begins. A leaf is all separator. */
  private split(order: Int32Array, from: number, to: number, pieces: number[]): number {
    const { side, spare, next } = this;
    if (to - from <= LEAF_SIZE) return from;
    if (!this.grid?.cut(order, from, to, side)) {
      const bounds = this.graph.separateComponents(order, from, to, side);
      if (bounds.length > 2) {
        pushPieces(bounds, pieces);
        return to;
      }
      if (!this.graph.cut(order, from, to, side)) return from;
    }
    next[LEFT] = next[RIGHT] = next[SEPARATOR] = 0;
    copyAndCount(order, from, to, side, spare, next);
    const middle = from + next[LEFT];
    const end = middle + next[RIGHT];
    next[LEFT] = from;
    next[RIGHT] = middle;
    next[SEPARATOR] = end;
    distribute(spare, from, to, side, order, next);
    if (middle > from) pieces.push(from, middle);
    if (end > middle) pieces.push(middle, end);
    return end;
  }
}

// These loops are functions of their own, as V8 throws out code optimised within a long loop at whatever follows it.
function copyAndCount(
  order: Int32Array,
  from: number,
  to: number,
  side: Uint8Array,
  copy: Int32Array,
  counts: Int32Array,
): void {
  for (let index = from; index < to; index++) counts[side[(copy[index] = order[index])]]++;
}

function distribute(
  copy: Int32Array,
  from: number,
  to: number,
  side: Uint8Array,
  order: Int32Array,
  next: Int32Array,
): void {
  for (let index = from; index < to; index++) order[next[side[copy[index]]]++] = copy[index];
}

function pushPieces(bounds: readonly number[], pieces: number[]): void {
  for (let index = 1; index < bounds.length; index++) pieces.push(bounds[index - 1], bounds[index]);
}
