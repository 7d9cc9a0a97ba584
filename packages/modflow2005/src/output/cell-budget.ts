import { bytesOf } from "@adj/base";
import {
  isWet,
  NodeStatus,
  type FlowList as NodeFlows,
  type StepFlows,
  type StressFlows,
  type TimeStep,
} from "@adj/flow";
import { type FlowModel, cellCount } from "@adj/simulation";
import type { BudgetTerm, SolvedStep } from "../model-input/package-report.js";
import { integers, packItems, reals, TEXT_LENGTH } from "./binary.js";
import { type BudgetPackage, FixedFaces, packagesOf, reportedTerms, stressesOf } from "./budget-terms.js";
import type { OutputPlan } from "./plan.js";

/** How a compact record holds its values. */
const Method = { Grid: 1, List: 2, LayersAndPlane: 3, Plane: 4, ListWithColumns: 5 } as const;

/** Writes cell-by-cell flows, in MODFLOW's plain or compact form. */
export class CellBudgetOutput {
  private fixedFaces?: FixedFaces;
  private readonly packages: BudgetPackage[];

  constructor(
    private readonly flow: FlowModel,
    private readonly plan: OutputPlan,
    private readonly write: (path: string, bytes: Uint8Array) => void,
  ) {
    this.packages = packagesOf(plan.settings).filter(({ type }) => plan.budgets[type]);
  }

  step(solved: SolvedStep): void {
    const {
      step,
      state: { status },
      flows,
    } = solved;
    const path = this.plan.budgets[this.flow.flowPackage];
    if (path) {
      if (!step.steady) this.saveGrid(path, step, "STORAGE", this.onGrid(flows.storage));
      this.saveFixedHeads(path, step, status, flows);
      this.saveFaces(path, step, status, flows);
    }
    for (const stress of this.packages) {
      const parts = stressesOf(stress, this.flow.model, flows);
      const target = this.plan.budgets[stress.type];
      if (!this.plan.compact) {
        // MODFLOW writes no plain record for an empty list.
        if (parts.some(({ flows }) => flows.length))
          this.saveGrid(target, step, stress.label, this.stressesOnGrid(parts));
      } else if (stress.areal) this.savePlane(target, step, stress, parts, status);
      else this.saveList(target, step, stress, parts);
    }
    for (const term of reportedTerms(this.plan.settings)) {
      if (this.plan.budgets[term.type]) this.saveReported(this.plan.budgets[term.type], step, term, solved);
    }
  }

  private saveReported(path: string, step: TimeStep, term: BudgetTerm, solved: SolvedStep): void {
    const { label, form } = term;
    const parts: NodeFlows[] = term.flows(solved);
    const { model, grid } = this.flow;
    const entries = parts.flatMap(({ nodes, flows }) =>
      Array.from(nodes, (node, n) => ({ node, flow: flows[n], entry: n })),
    );
    const placed = entries.filter(({ node }) => node >= 0 && node < model.nodes.count);
    if (this.plan.compact && form === "list") {
      const columns = term.auxiliary?.(solved);
      const list = new FlowList(placed.length, columns?.length ?? 0);
      for (const { node, flow, entry } of placed) list.add(grid.cellOfNode[node], flow, columns, entry);
      this.saveHeader(path, step, label, columns ? Method.ListWithColumns : Method.List);
      if (columns) this.write(path, packItems(...integers(columns.length + 1), ...columns.map(({ name }) => name)));
      return this.write(path, list.bytes());
    }
    if (this.plan.compact && form === "plane") {
      const size = grid.rows * grid.columns;
      const [layers, values] = [new Int32Array(size).fill(1), new Float32Array(size)];
      for (const { node, flow } of placed) {
        layers[grid.cellOfNode[node] % size] = Math.floor(grid.cellOfNode[node] / size) + 1;
        values[grid.cellOfNode[node] % size] += flow;
      }
      this.saveHeader(path, step, label, Method.LayersAndPlane);
      for (const array of [layers, values]) this.write(path, bytesOf(array));
      return;
    }
    const sums = new Float64Array(model.nodes.count);
    for (const { node, flow } of placed) sums[node] += flow;
    this.saveGrid(path, step, label, this.onGrid(sums));
  }

  private saveHeader(path: string, step: TimeStep, label: string, method: number): void {
    const { layers, rows, columns } = this.flow.grid;
    const { compact } = this.plan;
    const when = integers(step.indexInPeriod + 1, step.period + 1);
    const more = compact ? [...integers(method), ...reals(step.length, step.periodTime, step.totalTime)] : [];
    this.write(
      path,
      packItems(...when, label.padStart(TEXT_LENGTH), ...integers(columns, rows, compact ? -layers : layers), ...more),
    );
  }

  private saveGrid(path: string, step: TimeStep, label: string, values: Float32Array): void {
    this.saveHeader(path, step, label, Method.Grid);
    this.write(path, bytesOf(values));
  }

  private onGrid(ofNodes: Float64Array): Float32Array {
    const { grid } = this.flow;
    const values = new Float32Array(cellCount(grid));
    for (let node = 0; node < ofNodes.length; node++) values[grid.cellOfNode[node]] = ofNodes[node];
    return values;
  }

  private stressesOnGrid(parts: StressFlows[]): Float32Array {
    const { model } = this.flow;
    const sums = new Float64Array(model.nodes.count);
    const add = (nodes: Int32Array, flows: Float64Array): void => {
      for (let entry = 0; entry < nodes.length; entry++) if (nodes[entry] >= 0) sums[nodes[entry]] += flows[entry];
    };
    for (const { table, nodes, flows, returned } of parts) {
      const source = model.tables[table];
      add(nodes, flows);
      if (returned && source.kind === "return-drain") add(source.returnNodes, returned);
    }
    return this.onGrid(sums);
  }

  private saveFixedHeads(path: string, step: TimeStep, status: Uint8Array, flows: StepFlows): void {
    const { model, grid } = this.flow;
    const sums = new Float64Array(model.nodes.count);
    (this.fixedFaces ??= new FixedFaces(model)).visit(status, flows, (node, outflow, toFixed) => {
      if (!toFixed || model.countsFixedToFixed) sums[node] += outflow;
    });
    if (!this.plan.compact) return this.saveGrid(path, step, "CONSTANT HEAD", this.onGrid(sums));

    let count = 0;
    for (let node = 0; node < model.nodes.count; node++) if (status[node] === NodeStatus.Fixed) count++;
    const list = new FlowList(count, 0);
    for (let node = 0; node < status.length; node++) {
      if (status[node] === NodeStatus.Fixed) list.add(grid.cellOfNode[node], sums[node]);
    }
    this.saveHeader(path, step, "CONSTANT HEAD", Method.List);
    this.write(path, list.bytes());
  }

  private saveFaces(path: string, step: TimeStep, status: Uint8Array, flows: StepFlows): void {
    const { grid, model } = this.flow;
    const { cellOfNode, columns, rows, layers } = grid;
    const save = (label: string, stride: number, from: Int32Array, to: Int32Array, through: Float64Array): void => {
      const values = new Float32Array(cellCount(grid));
      for (let face = 0; face < from.length; face++) {
        const cell = cellOfNode[from[face]];
        const betweenFixed = status[from[face]] === NodeStatus.Fixed && status[to[face]] === NodeStatus.Fixed;
        if (cellOfNode[to[face]] - cell !== stride || (betweenFixed && !model.countsFixedToFixed)) continue;
        values[cell] = through[face];
      }
      this.saveGrid(path, step, label.padEnd(TEXT_LENGTH), values);
    };
    const { lateral, vertical } = model;
    if (columns > 1) save("FLOW RIGHT FACE", 1, lateral.from, lateral.to, flows.lateral);
    if (rows > 1) save("FLOW FRONT FACE", columns, lateral.from, lateral.to, flows.lateral);
    if (layers > 1) save("FLOW LOWER FACE", rows * columns, vertical.upper, vertical.lower, flows.vertical);
  }

  private savePlane(
    path: string,
    step: TimeStep,
    { kind, label }: BudgetPackage,
    parts: StressFlows[],
    status: Uint8Array,
  ): void {
    const { cellOfNode, rows, columns } = this.flow.grid;
    const size = rows * columns;
    const layers = new Int32Array(size).fill(1);
    const values = new Float32Array(size);
    for (const { nodes, flows } of parts) {
      for (let entry = 0; entry < nodes.length; entry++) {
        if (nodes[entry] < 0) continue;
        const cell = cellOfNode[nodes[entry]];
        // Recharge that meets a fixed head stays marked as layer 1.
        const acts = kind === "recharge" ? status[nodes[entry]] === NodeStatus.Variable : isWet(status[nodes[entry]]);
        if (acts) layers[cell % size] = Math.floor(cell / size) + 1;
        values[cell % size] += flows[entry];
      }
    }
    const [{ table }] = parts;
    const source = this.flow.model.tables[table];
    const written =
      "highestWet" in source && source.highestWet ? layers : this.plan.settings.budgetLayout.layers.get(table);
    this.saveHeader(path, step, label, written ? Method.LayersAndPlane : Method.Plane);
    if (written) this.write(path, bytesOf(written));
    this.write(path, bytesOf(values));
  }

  private saveList(path: string, step: TimeStep, { kind, label }: BudgetPackage, parts: StressFlows[]): void {
    const { model, grid } = this.flow;
    const { listCells, auxiliary, budgetLayout } = this.plan.settings;
    const names = (this.plan.compact?.auxiliary && budgetLayout.auxiliaryNames[kind]) || [];
    const most = parts.reduce((sum, { flows, returned }) => sum + flows.length + (returned?.length ?? 0), 0);
    const list = new FlowList(most, names.length);
    for (const { table, flows, returned } of parts) {
      const source = model.tables[table];
      const cells = listCells.get(table)!;
      const columns = names.length ? auxiliary.get(table) : undefined;
      for (let entry = 0; entry < cells.length; entry++) {
        list.add(cells[entry], flows[entry], columns, entry);
        const node = source.kind === "return-drain" ? source.returnNodes[entry] : -1;
        if (returned && node >= 0) list.add(grid.cellOfNode[node], returned[entry], columns, entry);
      }
    }
    this.saveHeader(path, step, label, Method.ListWithColumns);
    this.write(path, packItems(...integers(names.length + 1), ...names));
    this.write(path, list.bytes());
  }
}

/** A count, then for each entry its cell's number, its flow and its auxiliary values. */
class FlowList {
  private readonly numbers: Int32Array;
  private readonly values: Float32Array;
  private end = 1;

  constructor(
    most: number,
    private readonly width: number,
  ) {
    this.numbers = new Int32Array(1 + most * (2 + width));
    this.values = new Float32Array(this.numbers.buffer);
  }

  add(cell: number, flow: number, columns?: { values: Float64Array }[], entry = 0): void {
    this.numbers[0]++;
    this.numbers[this.end++] = cell + 1;
    this.values[this.end++] = flow;
    for (let column = 0; column < this.width; column++) this.values[this.end++] = columns?.[column].values[entry] ?? 0;
  }

  bytes(): Uint8Array {
    return bytesOf(this.numbers.subarray(0, this.end));
  }
}
