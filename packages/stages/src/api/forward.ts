import { resolve } from "node:path";
import type { HeadGuide } from "@adj/flow";
import { SavedHeads } from "@adj/simulation";
import { ForwardRun } from "../forward-run.js";
import { solveForward } from "../forward.js";
import { withStyle } from "../like-2007.js";
import { insideOf } from "./handles.js";
import type { ForwardOptions, StyleOptions } from "./option-types.js";
import { checkOptions, FORWARD, STYLE } from "./options.js";
import { solutionOf } from "./solution.js";
import type { Model, Solution } from "./types.js";

/** Solves the flow. It writes no file. Close the solution when done with it. */
export async function forward(model: Model, options: ForwardOptions & StyleOptions = {}): Promise<Solution> {
  const { simulation, headMarks, warn, inputPaths, echo } = insideOf(model, "model");
  checkOptions(options, FORWARD, STYLE);
  const saved =
    options.follow === undefined ? undefined : new SavedHeads([options.follow].flat(), simulation, headMarks);
  let followed: Solution["followed"];
  const guide: HeadGuide | undefined = saved && {
    headsAt: (step) => saved.headsAt(step),
    report: ({ steps, largestMove }) => (followed = { steps, largestMove }),
  };
  const run = new ForwardRun(
    simulation,
    { ...options, warn, guide },
    withStyle({ solver: options.solver }, options.like, { echo }),
  );
  try {
    await solveForward(run);
  } catch (error) {
    run.close();
    throw error;
  }
  return solutionOf(
    run,
    { warn, echo, inputPaths: [...inputPaths, ...(saved?.paths ?? []).map((path) => resolve(path))] },
    followed,
  );
}
