import { isWet, NodeStatus, type State, type StressFlows, type TimeStep } from "@adj/flow";
import type { SolvedStep } from "../package-report.js";
import type { StressContext } from "../stresses/stress-package.js";
import { TOP_FACE } from "./lak-faces.js";
import type { LakeLayout } from "./lak-layout.js";

/** What the lakes add to MODFLOW's budget and head files. */
export class LakeReport {
  /** By stress period; undefined while the lakes are switched off. */
  readonly layouts: (LakeLayout | undefined)[] = [];
  private readonly levels = new Map<number, number>();

  constructor(
    private readonly context: StressContext,
    private readonly feature: number,
  ) {
    context.reports.push({
      budget: [{ type: "LAK", label: "LAKE  SEEPAGE", form: "list", flows: (solved) => this.seepage(solved) }],
      levels: (step, state) => this.showStages(step, state),
    });
  }

  /** A connection that carries nothing is listed too. */
  private seepage({ step, flows }: SolvedStep): StressFlows[] {
    const layout = this.layouts[step.period];
    if (!layout) return [];
    const own = flows.stresses.find(({ table }) => this.context.tables[table].kind === "lake")!;
    return [{ ...own, nodes: own.nodes.map((node, entry) => (node < 0 ? layout.nodes[entry] : node)) }];
  }

  /** As in MODFLOW, the lowest cell of a column keeps the last stage that stood above its bottom. */
  private showStages(step: TimeStep, { heads, status }: State): ReadonlyMap<number, number> {
    const { levels } = this;
    const { dis, numbering, features } = this.context;
    const size = dis.shape.rows * dis.shape.columns;
    const { unknowns } = features[this.feature];
    if (step.index === 0) levels.clear();
    for (const { lake, layer, position, side } of this.layouts[step.period]?.faces ?? []) {
      if (side !== TOP_FACE) continue;
      const stage = Math.max(heads[(unknowns.end ?? unknowns.stage) + lake], this.layouts[step.period]!.bottoms[lake]);
      const node = numbering.nodeOfCell[layer * size + position];
      if (node >= 0 && status[node] === NodeStatus.Fixed) continue;
      const lowest = node >= 0 && isWet(status[node]) ? layer - 1 : layer;
      for (let above = 0; above <= lowest; above++) {
        if (stage > dis.layers[above].bottom.values[position]) levels.set(above * size + position, stage);
        else if (above < lowest) levels.delete(above * size + position);
      }
    }
    for (const cell of levels.keys()) {
      const node = numbering.nodeOfCell[cell];
      if (node >= 0 && isWet(status[node])) levels.delete(cell);
    }
    return levels;
  }
}
