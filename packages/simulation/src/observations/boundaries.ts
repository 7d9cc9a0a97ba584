import type { ShelvedMap } from "@adj/base";
import { NodeStatus, tablesAt, type StressTable } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { nodesOfCells } from "../grid.js";
import type { EntryGroup, FlowKind } from "./spec.js";

export type ListKind = Exclude<FlowKind, "chd">;

const TABLE_KINDS: Record<ListKind, StressTable["kind"]> = {
  drn: "drain",
  riv: "river",
  ghb: "general-head",
  drt: "return-drain",
};

/** A package's list in one stress period: its tables, end to end. */
export interface BoundaryList {
  cells: Int32Array;
  tables: Int32Array;
  entries: Int32Array;
}

/** Finds the boundaries that act in a cell. */
export class Boundaries {
  private readonly lists = new Map<string, BoundaryList>();
  private cachedNodes?: Int32Array;
  private firstFixedPeriods?: Float64Array;

  /** Without `listCells`, entries in inactive cells cannot be found. */
  constructor(
    private readonly flow: FlowModel,
    private readonly listCells?: ShelvedMap<number, Int32Array>,
  ) {}

  /** -1 for a cell that is never active. */
  nodeOf(cell: number): number {
    return (this.cachedNodes ??= nodesOfCells(this.flow.grid))[cell];
  }

  /** Periods that use the same tables get the same object. */
  list(kind: ListKind, period: number, indexInPeriod = 0): BoundaryList {
    const { model } = this.flow;
    const tables = tablesAt(model, { period, indexInPeriod }).filter(
      (table) => model.tables[table].kind === TABLE_KINDS[kind],
    );
    const key = tables.join();
    if (!this.lists.has(key)) this.lists.set(key, this.joined(tables));
    return this.lists.get(key)!;
  }

  /** The first stress period in which a cell's head is constant, or Infinity. */
  fixedFrom(cell: number): number {
    this.firstFixedPeriods ??= this.findFixedPeriods();
    return this.firstFixedPeriods[this.nodeOf(cell)] ?? Infinity;
  }

  /** The entries at these positions of a list. Those in cells that are never active carry no flow. */
  group(list: BoundaryList, positions: number[], factors: number[]): EntryGroup {
    const kept = [...positions.keys()].filter((index) => this.nodeOf(list.cells[positions[index]]) >= 0);
    return {
      tables: Int32Array.from(kept, (index) => list.tables[positions[index]]),
      entries: Int32Array.from(kept, (index) => list.entries[positions[index]]),
      factors: Float64Array.from(kept, (index) => factors[index]),
    };
  }

  private joined(tables: number[]): BoundaryList {
    const { model, grid } = this.flow;
    const length = tables.reduce((sum, table) => sum + model.tables[table].nodes.length, 0);
    const list = { cells: new Int32Array(length), tables: new Int32Array(length), entries: new Int32Array(length) };
    let position = 0;
    for (const table of tables) {
      const cells = this.listCells?.get(table) ?? model.tables[table].nodes.map((node) => grid.cellOfNode[node] ?? -1);
      list.cells.set(cells, position);
      list.tables.fill(table, position, position + cells.length);
      for (let entry = 0; entry < cells.length; entry++) list.entries[position++] = entry;
    }
    return list;
  }

  private findFixedPeriods(): Float64Array {
    const { nodes, periods, tables } = this.flow.model;
    const first = Float64Array.from(nodes.status, (status) => (status === NodeStatus.Fixed ? 0 : Infinity));
    periods.forEach((period, index) => {
      for (const table of [period.tables, period.stepTables?.[0] ?? []].flat().map((number) => tables[number])) {
        if (table.kind !== "specified-head") continue;
        for (const node of table.nodes) if (node >= 0) first[node] = Math.min(first[node], index);
      }
    });
    return first;
  }
}
