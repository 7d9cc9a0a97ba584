import { insideOf } from "./handles.js";
import type { ForwardOptions, StyleOptions } from "./option-types.js";
import { checkOptions, FORWARD, STYLE } from "./options.js";
import { solve } from "./solve.js";
import type { Model, Solution } from "./types.js";

/** Solves the flow. It writes no file. Close the solution when done with it. */
export async function forward(model: Model, options: ForwardOptions & StyleOptions = {}): Promise<Solution> {
  const inside = insideOf(model, "model");
  checkOptions(options, FORWARD, STYLE);
  return solve(inside, options);
}
