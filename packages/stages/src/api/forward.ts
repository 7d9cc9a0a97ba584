import { ForwardRun } from "../forward-run.js";
import { solveForward } from "../forward.js";
import { insideOf } from "./handles.js";
import type { ForwardOptions } from "./option-types.js";
import { checkOptions, FORWARD } from "./options.js";
import { solutionOf } from "./solution.js";
import type { Model, Solution } from "./types.js";

/** Solves the flow. It writes no file. Close the solution when done with it. */
export async function forward(model: Model, options: ForwardOptions = {}): Promise<Solution> {
  const { simulation, ...origin } = insideOf(model, "model");
  checkOptions(options, FORWARD);
  const run = new ForwardRun(simulation, { ...options, warn: origin.warn }, { solver: options.solver });
  try {
    await solveForward(run);
  } catch (error) {
    run.close();
    throw error;
  }
  return solutionOf(run, origin);
}
