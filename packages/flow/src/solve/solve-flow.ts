import { ComputationError } from "@adj/base";
import { refuseMemoryFaults } from "../memory/remembering-law.js";
import { isWet, NodeStatus, type State } from "../model.js";
import { releasesFixedNodes } from "../terms/specified-head.js";
import type { Conditions } from "../terms/term.js";
import { describeStep, type TimeStep } from "../time-steps.js";
import type { FlowSystem } from "./flow-system.js";
import { StepSolver } from "./step-solver.js";

export type { Followed, HeadGuide } from "./guide.js";

export interface SolvedStep {
  step: TimeStep;
  state: State;
  iterations: number;
}

/** The forward run. While a step is yielded, `system.equations` stand evaluated at its solution. */
export function* solveFlow(system: FlowSystem): Generator<SolvedStep> {
  const solver = new StepSolver(system);
  const wetsFixedNodes = releasesFixedNodes(system.model);
  try {
    let state = system.equations.initialState();
    for (const step of system.equations.steps) {
      const conditions = system.equations.startOfStep(step, state);
      if (step.indexInPeriod === 0 && !wetsFixedNodes) refuseFixingDryNodes(system, conditions);
      const iterations = solver.solve(conditions);
      refuseMemoryFaults(system.equations.terms, step, system.describeNode);
      state = { heads: conditions.heads, status: conditions.status };
      yield { step, state, iterations };
    }
  } finally {
    solver.release();
  }
}

/** A specified head does not bring a dry node back. */
function refuseFixingDryNodes({ describeNode }: FlowSystem, { step, status, previous }: Conditions): void {
  for (let node = 0; node < status.length; node++) {
    if (status[node] !== NodeStatus.Fixed || isWet(previous.status[node])) continue;
    throw new ComputationError(
      `In ${describeStep(step)}, a specified head starts in ${describeNode(node)}, but that cell is dry or inactive ` +
        "by then. MODFLOW stops here too: remove the entry, or start it while the cell is wet.",
    );
  }
}
