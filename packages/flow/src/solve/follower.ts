import { counted } from "@adj/base";
import { isUpstream, isWet, NodeStatus } from "../model.js";
import type { Conditions } from "../terms/term.js";
import { describeStep } from "../time-steps.js";
import type { Drying } from "./drying.js";
import type { FlowSystem } from "./flow-system.js";
import type { Followed, HeadGuide } from "./guide.js";
import { inStep, nameNodes } from "./messages.js";

/** Single precision can round a wet node's head down to its bottom, by about this share. */
const SINGLE_ROUNDING = 1e-7;
/** A move beyond this share of the range of the heads is more than a loose closure explains. */
const FAR_SHARE = 0.02;

/** Starts steps from a guide's heads and wet nodes, and measures how far they end from them. */
export class Follower {
  private readonly followed: Followed = { steps: 0, largestMove: 0, where: "" };
  private heads?: Float64Array;
  private lowest = Infinity;
  private highest = -Infinity;
  private hasWarned = false;

  constructor(
    private readonly system: FlowSystem,
    private readonly guide: HeadGuide,
    private readonly drying: Drying,
  ) {}

  /** True if the guide has settled which nodes are wet. */
  start({ step, heads, status }: Conditions): boolean {
    const { model } = this.system;
    const { bottom, status: initial } = model.nodes;
    this.heads = this.guide.headsAt(step);
    let isComplete = this.heads !== undefined;
    this.heads?.forEach((head, node) => {
      if (status[node] === NodeStatus.Fixed || initial[node] === NodeStatus.Dry) return;
      const canDry = this.drying.canDry(node);
      if (Number.isNaN(head)) isComplete &&= !canDry;
      else if (!canDry) {
        if (isWet(status[node]) && head > -Infinity) heads[node] = head;
        else if (isUpstream(model, node)) heads[node] = Math.min(heads[node], bottom[node]);
      } else {
        const margin = SINGLE_ROUNDING * Math.abs(bottom[node]);
        if (head > bottom[node] - margin)
          [status[node], heads[node]] = [NodeStatus.Variable, Math.max(head, bottom[node] + margin)];
        else if (isWet(status[node])) [status[node], heads[node]] = [NodeStatus.Dry, bottom[node]];
      }
    });
    return isComplete;
  }

  end({ step, heads, status }: Conditions): void {
    const { followed, system } = this;
    const { model } = system;
    if (!this.heads) return;
    const lost: number[] = [];
    let worst = -1;
    this.heads.forEach((head, node) => {
      // The equations need not set a head below the bottom of a cell that can run dry.
      const hasBottom = isUpstream(model, node) || this.drying.canDry(node);
      if (!(head > (hasBottom ? model.nodes.bottom[node] : -Infinity)) || model.nodes.status[node] === NodeStatus.Dry)
        return;
      if (!isWet(status[node])) return void lost.push(node);
      this.lowest = Math.min(this.lowest, head);
      this.highest = Math.max(this.highest, head);
      const move = Math.abs(heads[node] - head);
      if (move > followed.largestMove) [followed.largestMove, worst] = [move, node];
    });
    followed.steps++;
    if (worst >= 0) followed.where = `${system.describeNode(worst)}, in ${describeStep(step)}`;
    if (!lost.length || this.hasWarned) return;
    this.hasWarned = true;
    const text = `the head file's solution does not hold once it is converged, and ${counted(lost.length, "more cell")} dried`;
    system.warn(inStep(system, `${text}: ${nameNodes(system, lost)}`));
  }

  finish(): void {
    const { largestMove, where } = this.followed;
    this.guide.report?.(this.followed);
    const size = Math.max(Math.abs(this.lowest), Math.abs(this.highest));
    if (largestMove <= FAR_SHARE * (this.highest - this.lowest) + 10 * SINGLE_ROUNDING * size || !where) return;
    this.system.warn(
      `the heads moved far from those of the head file, by ${largestMove.toPrecision(3)} in ${where}. Either its run ` +
        "had not converged, or it is of other inputs.",
    );
  }
}
