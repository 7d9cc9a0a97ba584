import { isWet, NodeStatus, type State, type StepFlows, type StressFlows, type TimeStep } from "@adj/flow";
import { DEFAULT_DRY_VALUE, type FlowModel, modelOfCell, type Reading } from "@adj/simulation";
import type { SolvedStep } from "../package/flow-package.js";
import { Faces } from "./faces.js";

/** A solved time step, and the values that output files take from it. Flows are worked out only if one needs them. */
export class StepResult {
  readonly faces: Faces;
  private knownFlows?: StepFlows;
  private readonly flowsOfTable = new Map<number, StressFlows | undefined>();

  constructor(
    private readonly flow: FlowModel,
    readonly step: TimeStep,
    readonly state: State,
    private readonly findFlows: () => StepFlows,
  ) {
    this.faces = new Faces(flow.model);
  }

  get flows(): StepFlows {
    return (this.knownFlows ??= this.findFlows());
  }

  /** @param table An index, or -1. */
  solved(table: number): SolvedStep {
    const { step, state } = this;
    return { step, state, table: this.flow.model.tables[table], flows: table < 0 ? undefined : this.stress(table) };
  }

  valueOf({ unknowns = [], flows = [], faces = [], initialHeads = [], constant = 0 }: Reading, table: number): number {
    const { heads, status } = this.state;
    let sum = constant;
    for (const { unknown, weight } of unknowns)
      sum += weight * (isWet(status[unknown]) ? heads[unknown] : DEFAULT_DRY_VALUE);
    for (const { node, weight } of initialHeads) sum += weight * this.flow.model.inputs.initialHead[node];
    for (const { into, from, weight } of faces)
      sum += weight * this.faces.inflow(this.flows, into, (node) => node === from);
    for (const { group, entry, weight } of table < 0 ? [] : flows) {
      const values = this.group(table, group);
      sum += weight * (entry === undefined ? values.reduce((total, value) => total + value, 0) : values[entry]);
    }
    return sum;
  }

  inSameModel(node: number, other: number): boolean {
    const { grid } = this.flow;
    return modelOfCell(grid, grid.cellOfNode[node]) === modelOfCell(grid, grid.cellOfNode[other]);
  }

  private group(index: number, group: string | undefined): Float64Array {
    const { flows, groups, nodes } = this.stress(index)!;
    const table = this.flow.model.tables[index];
    if (group === undefined) return flows;
    if (table.kind !== "well") return groups![group].flows;
    const { status } = this.state;
    return table.inputs.rate.map((rate, entry) =>
      status[nodes[entry]] === NodeStatus.Variable ? rate * (table.multipliers?.[entry] ?? 1) - flows[entry] : 0,
    );
  }

  private stress(index: number): StressFlows | undefined {
    if (!this.flowsOfTable.has(index)) this.flowsOfTable.set(index, this.findStress(index));
    return this.flowsOfTable.get(index);
  }

  /** A constant head gives what flows to its neighbours, apart from those in other models. */
  private findStress(index: number): StressFlows | undefined {
    const { kind, nodes } = this.flow.model.tables[index];
    if (kind !== "specified-head") return this.flows.stresses.find(({ table }) => table === index);
    const outflow = (node: number): number =>
      0 - this.faces.inflow(this.flows, node, (other) => this.inSameModel(node, other));
    return { table: index, nodes, flows: Float64Array.from(nodes, outflow) };
  }
}
