import type { Conditions } from "../terms/term.js";
import { largestOf, type Corrector } from "./corrector.js";
import type { Drying } from "./drying.js";
import type { FlowSystem } from "./flow-system.js";
import { failure, inStep, nameNodes } from "./messages.js";
import type { Newton } from "./newton.js";
import { Relaxation } from "./relaxation.js";
import { Restraint } from "./restraint.js";

/** Newton takes over once Picard steps move no node by more than this share of its height above its bottom. */
const HANDOVER_NEARNESS = 0.05;
const PATIENCE = 30;

/** MODFLOW's own iteration, which decides the nodes that are wet. Newton steps finish. */
export class Picard {
  private hasWarned = false;

  constructor(
    private readonly system: FlowSystem,
    private readonly corrector: Corrector,
    private readonly drying: Drying,
    private readonly newton: Newton,
  ) {}

  /**
   * True if it converged.
   * @param isGuided The conditions are another program's solution, so no node is wetted, and Newton steps come first.
   */
  solve(conditions: Conditions, isGuided: boolean): boolean {
    const { corrector, drying, system } = this;
    const { steadyDamping, transientDamping, dryingDamping = 1 } = system.model.solver;
    const damping = (conditions.step.steady ? steadyDamping : transientDamping) || 1;
    const isSettled = (): boolean => drying.isSettled(conditions);
    const restraint = system.equations.memory && new Restraint(system.equations);
    let relaxation: Relaxation | undefined;
    let nearness = Infinity;
    let handover = HANDOVER_NEARNESS;
    let smallestChange = Infinity;
    let stalled = 0;
    drying.restart(!isGuided);
    if (isGuided && isSettled() && this.newton.finish(conditions, isSettled)) return true;
    for (let iteration = 1; corrector.canGoOn; iteration++) {
      const changed = drying.update(conditions, iteration, (node) => {
        system.equations.evaluate(conditions);
        throw failure(system, `the fixed head in ${system.describeNode(node)} is below the bottom of its cell`);
      });
      if (!changed && iteration > 1 && isSettled()) {
        const tolerance = corrector.tolerance(conditions);
        if (corrector.largestChange <= tolerance) {
          corrector.evaluate(conditions);
          if (corrector.isProven("small", tolerance)) return true;
        }
        if (!corrector.floating.length && (nearness < handover || (stalled > 0 && stalled % PATIENCE === 0))) {
          if (this.newton.finish(conditions, isSettled)) return true;
          handover = Math.min(handover, nearness) / 4;
        }
      }
      corrector.evaluate({ ...conditions, lagged: true }, restraint);
      const imbalance = Math.abs(corrector.change[largestOf(corrector.change)]);
      corrector.solve(1e-3, 1, true);
      stalled = corrector.largestChange < 0.9 * smallestChange ? 0 : stalled + 1;
      if (stalled === 0) smallestChange = corrector.largestChange;
      if (stalled >= PATIENCE) relaxation ??= new Relaxation(conditions.heads.length);
      relaxation?.apply(corrector.change);
      const isGradual = dryingDamping < damping && drying.wouldDry(conditions, corrector.change);
      corrector.move(conditions, isGradual ? dryingDamping : damping);
      nearness = drying.nearness(conditions, corrector.change);
      if (drying.isWetting && this.meetsClosure(imbalance)) this.endWetting(conditions);
    }
    return false;
  }

  /** True where MODFLOW would stop. */
  private meetsClosure(imbalance: number): boolean {
    const { closingChange = -1, closingImbalance = Infinity } = this.system.model.solver;
    return this.corrector.largestChange <= closingChange && imbalance <= closingImbalance;
  }

  /** Users set a long wetting interval so that MODFLOW stops between two tries, before cells can flip again. */
  private endWetting(conditions: Conditions): void {
    const { drying, system } = this;
    const left = drying.endWetting(conditions);
    if (left.length === 0 || this.hasWarned) return;
    this.hasWarned = true;
    const reason = "as in MODFLOW, the solver file's closure was met before the next try at wetting";
    system.warn(inStep(system, `cells that could wet stay dry, because, ${reason}: ${nameNodes(system, left)}`));
  }
}
