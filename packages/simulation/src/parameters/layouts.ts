import { indicesWhere, sameBits, sequence } from "@adj/base";
import { topCellOf, type Grid } from "../grid.js";

/** Entries of an input, and the cells in which they are reported. */
export interface Layout {
  entries: Int32Array;
  cells: Int32Array;
}

/** Several packages of a type take turns. */
const KEPT = 8;

/** Most tables list the nodes that an earlier one of their package did, and then share its layout. */
export class Layouts {
  private recent: { nodes: Int32Array; isAreal: boolean; placed: Layout; rest: Layout }[] = [];
  private readonly ofLength = new Map<number, Layout>();

  constructor(private readonly grid: Grid) {}

  /** The entries that have a node, and the rest. */
  of(list: ArrayLike<number>, isAreal: boolean): { placed: Layout; rest: Layout } {
    const nodes = list instanceof Int32Array ? list : Int32Array.from(list);
    const known = this.recent.find(
      (other) => other.isAreal === isAreal && (other.nodes === nodes || sameBits(other.nodes, nodes)),
    );
    if (known) return known;
    const { grid } = this;
    const entries = indicesWhere(nodes.length, (entry) => nodes[entry] >= 0);
    const cells = entries.map((entry) =>
      isAreal ? topCellOf(grid, grid.cellOfNode[nodes[entry]]) : grid.cellOfNode[nodes[entry]],
    );
    const others = indicesWhere(nodes.length, (entry) => nodes[entry] < 0).slice();
    const made = {
      nodes,
      isAreal,
      placed: { entries, cells },
      rest: { entries: others, cells: others.map(() => -1) },
    };
    this.recent = [made, ...this.recent].slice(0, KEPT);
    return made;
  }

  /** Every entry of an input that lies in no cells. */
  unplaced(length: number): Layout {
    const { ofLength } = this;
    return (
      ofLength.get(length) ??
      ofLength.set(length, { entries: sequence(length), cells: new Int32Array(length).fill(-1) }).get(length)!
    );
  }
}
