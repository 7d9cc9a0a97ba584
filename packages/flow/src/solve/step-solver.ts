import { counted, type ComputationError } from "@adj/base";
import { Law } from "../law/law.js";
import type { Conditions } from "../terms/term.js";
import { Corrector } from "./corrector.js";
import { Drying } from "./drying.js";
import { tameStartingHeads } from "./first-guess.js";
import type { FlowSystem } from "./flow-system.js";
import { Follower } from "./follower.js";
import { failure, inStep, nameNodes } from "./messages.js";
import { Newton } from "./newton.js";
import { Picard } from "./picard.js";

/** Solves one time step after another. docs/flow-solution.md describes the method. */
export class StepSolver {
  private readonly corrector: Corrector;
  private readonly drying: Drying;
  private readonly method: Newton | Picard;
  private readonly follower?: Follower;
  private readonly departuresTold = new Set<string>();
  private hasDoubted = false;

  constructor(private readonly system: FlowSystem) {
    this.corrector = new Corrector(system);
    this.drying = new Drying(system.model);
    const newton = new Newton(system, this.corrector);
    this.method = this.drying.isPossible ? new Picard(system, this.corrector, this.drying, newton) : newton;
    this.follower = system.guide && new Follower(system, system.guide, this.drying);
  }

  /** Moves `conditions` to the solution, leaves the equations evaluated there, and returns the number of iterations. */
  solve(conditions: Conditions): number {
    const { corrector, follower, system } = this;
    system.equations.conditions = conditions;
    if (conditions.step.index === 0) tameStartingHeads(system, conditions, this.drying);
    const isGuided = follower?.start(conditions) ?? false;
    let iterations = 0;
    do {
      corrector.restart();
      this.converge(conditions, isGuided);
      iterations += corrector.iterations;
    } while (system.equations.terms.filter((term) => term instanceof Law && term.revise?.(conditions)).length);
    follower?.end(conditions);
    if (!isGuided) this.warnOfDoubtfulNodes(conditions);
    this.warnOfDepartures(conditions);
    if (conditions.step.index === system.equations.steps.length - 1) follower?.finish();
    return iterations;
  }

  release(): void {
    this.corrector.release();
  }

  private converge(conditions: Conditions, isGuided: boolean): void {
    const { corrector } = this;
    const converged = this.method.solve(conditions, isGuided);
    const { floating, cutOff } = corrector;
    if (floating.length) {
      if (!converged || !cutOff.removeIfStagnant(floating)) throw this.flipFailure() ?? cutOff.failure(floating);
      corrector.evaluate(conditions);
    }
    if (converged) return;
    if (corrector.fault && corrector.largestChange <= corrector.tolerance(conditions))
      throw failure(this.system, corrector.describeFault());
    throw (
      this.flipFailure() ??
      this.failure(
        `The worst cell is in ${this.system.describeNode(corrector.worstNode)}, whose head still changes by ` +
          corrector.largestChange.toPrecision(3),
      )
    );
  }

  private warnOfDoubtfulNodes(conditions: Conditions): void {
    const { system } = this;
    const nodes = this.hasDoubted ? [] : this.drying.doubtfulNodes(conditions);
    if (!nodes.length) return;
    this.hasDoubted = true;
    const text =
      `${counted(nodes.length, "cell")} dried on the way to the solution and might have stayed wet: ${nameNodes(system, nodes)}. ` +
      `Which cells dry depends on the solver, in MODFLOW too. For the derivatives of MODFLOW's own solution, ` +
      (system.guide ? "let it save this step's heads for --follow" : "give its head file with --follow");
    system.warn(inStep(system, text));
  }

  /** Each reason is given once in a run, where it first holds. */
  private warnOfDepartures(conditions: Conditions): void {
    const { system, departuresTold } = this;
    for (const term of system.equations.terms) {
      for (const { unknown, reason } of (term instanceof Law && term.departures?.(conditions)) || []) {
        if (departuresTold.has(reason)) continue;
        departuresTold.add(reason);
        system.warn(inStep(system, `${system.describeNode(unknown)} ${reason}, so its results can differ`));
      }
    }
  }

  private flipFailure(): ComputationError | undefined {
    const flipping = this.drying.flippingNode();
    return (
      flipping &&
      this.failure(
        `The worst cell is in ${this.system.describeNode(flipping.node)}, which has been wetted ${flipping.times} ` +
          "times and dries again. A higher wetting threshold, or a longer wetting interval, may settle it",
      )
    );
  }

  private failure(detail: string): ComputationError {
    const { system, corrector } = this;
    return failure(system, `the flow solution did not converge in ${corrector.iterations} iterations. ${detail}`);
  }
}
