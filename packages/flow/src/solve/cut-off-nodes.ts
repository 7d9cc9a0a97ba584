import type { ComputationError } from "@adj/base";
import { NodeStatus } from "../model.js";
import type { FlowSystem } from "./flow-system.js";
import { failure, inStep, nameNodes } from "./messages.js";

/** Takes out the nodes that nothing gives a head, or names them in an error. */
export class CutOffNodes {
  private readonly named = new Set<number>();

  constructor(private readonly system: FlowSystem) {}

  /** Takes them out of the assembled matrix too, and returns them. */
  removeLoneNodes(): number[] {
    const { matrix, equations, model } = this.system;
    const { values, diagonal, anchorage } = matrix;
    const { status } = equations.conditions;
    const lone: number[] = [];
    let linked: Set<number> | undefined;
    for (let node = 0; node < model.nodes.count; node++) {
      const own = values[diagonal[node]];
      if (own !== anchorage[node] || status[node] !== NodeStatus.Variable) continue;
      if (own !== 0) {
        if (!model.solver.dropsLoneNodes || this.hasNeighbour(node)) continue;
        if ((linked ??= new Set(matrix.fixedLinks.map(({ variable }) => variable))).has(node)) continue;
      }
      lone.push(node);
      values.fill(0, matrix.pattern.rowStart[node], matrix.pattern.rowStart[node + 1]);
      values[diagonal[node]] = 1;
    }
    this.remove(lone, (nodes) =>
      nodes.length === 1
        ? `the cell in ${nameNodes(this.system, nodes)} is cut off from every other cell. It is made inactive, as MODFLOW does`
        : `${nodes.length} cells are each cut off from every other cell: ${nameNodes(this.system, nodes)}. They are made inactive, as MODFLOW does`,
    );
    return lone;
  }

  /** True if floating nodes were taken out: those whose water stands still, if they leave a model to solve. */
  removeIfStagnant(floating: readonly number[]): boolean {
    const { terms, conditions } = this.system.equations;
    const isFloating = new Set(floating);
    const leavesModel = conditions.status.some((code, node) => code === NodeStatus.Variable && !isFloating.has(node));
    const isStressed = terms.some(
      ({ nodes, flows, drawsFromOthers }) =>
        !drawsFromOthers && nodes.some((node, entry) => flows[entry] !== 0 && isFloating.has(node)),
    );
    if (!leavesModel || isStressed || floating.some((node) => node >= this.system.model.nodes.count)) return false;
    this.remove(
      floating,
      (nodes) => `${this.describe(nodes)}. No water enters or leaves them, so they are made inactive`,
    );
    return true;
  }

  failure(floating: readonly number[]): ComputationError {
    const advice = "Make them inactive, or connect them to a fixed head or a head-dependent boundary";
    return failure(this.system, `${this.describe(floating)}. ${advice}`);
  }

  private describe(nodes: readonly number[]): string {
    return `${nodes.length} cells are cut off from every boundary that could set their heads: ${nameNodes(this.system, nodes)}`;
  }

  private hasNeighbour(node: number): boolean {
    const { pattern, values, diagonal } = this.system.matrix;
    for (let slot = pattern.rowStart[node]; slot < pattern.rowStart[node + 1]; slot++) {
      if (slot !== diagonal[node] && values[slot] !== 0) return true;
    }
    return false;
  }

  /** Each node is warned of once, however often it is wetted again. */
  private remove(nodes: readonly number[], warning: (nodes: number[]) => string): void {
    const { equations, model, warn } = this.system;
    for (const node of nodes) {
      equations.conditions.status[node] = NodeStatus.Dry;
      equations.conditions.heads[node] = model.nodes.bottom[node];
    }
    const unnamed = nodes.filter((node) => !this.named.has(node));
    for (const node of unnamed) this.named.add(node);
    if (unnamed.length) warn(inStep(this.system, warning(unnamed)));
  }
}
