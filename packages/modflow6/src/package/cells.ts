import type { Line } from "@adj/fortran";

const INDEX_NAMES = [["node"], ["layer", "cell"], ["layer", "row", "column"]];

/** The cells of one flow model, numbered from 0 in the order of its arrays, and the simulation's node for each. */
export class ModelCells {
  readonly count: number;
  readonly layers: number;
  /** Of a grid with rows. */
  readonly columns?: number;
  private readonly names: string[];

  constructor(
    /** Layers, rows and columns for DIS; layers and cells of a layer for DISV; cells for DISU. */
    readonly shape: readonly number[],
    /** -1 for a cell that is no node. */
    readonly nodeOfCell: Int32Array,
    /** 1 for a cell that is no node, but joins the cells above and below it. */
    readonly passesThrough?: Uint8Array,
  ) {
    this.count = shape.reduce((product, size) => product * size);
    this.layers = shape.length > 1 ? shape[0] : 1;
    this.columns = shape.length === 3 ? shape[2] : undefined;
    this.names = INDEX_NAMES[shape.length - 1];
  }

  /** Takes a cell's indices from a line. The cell need not be a node. */
  readCell(line: Line): number {
    let cell = 0;
    for (let axis = 0; axis < this.shape.length; axis++) {
      const [name, size] = [this.names[axis], this.shape[axis]];
      const index = line.integer(name);
      if (index < 1 || index > size) throw line.error(`${name} ${index} is outside the grid, which has 1 to ${size}`);
      cell = cell * size + index - 1;
    }
    return cell;
  }

  /** Takes a cell's indices from a line. The cell must be a node. */
  readNode(line: Line): number {
    const cell = this.readCell(line);
    const node = this.nodeOfCell[cell];
    if (node < 0) throw line.error(`IDOMAIN leaves ${this.describe(cell)} out of the model`);
    return node;
  }

  /** As `readNode`, but -1 for NONE and for indices that are all 0. */
  readOptionalNode(line: Line): number {
    if (line.accept("NONE")) return -1;
    const { at } = line;
    if (this.names.every((name) => line.integer(name) === 0)) return -1;
    line.at = at;
    return this.readNode(line);
  }

  describe(cell: number): string {
    const indices = this.shape.map((size, axis) => {
      const stride = this.shape.slice(axis + 1).reduce((product, inner) => product * inner, 1);
      return `${this.names[axis]} ${(Math.floor(cell / stride) % size) + 1}`;
    });
    return indices.join(", ");
  }
}
