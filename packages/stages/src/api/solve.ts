import { resolve } from "node:path";
import type { HeadGuide } from "@adj/flow";
import { SavedHeads } from "@adj/simulation";
import { ForwardRun } from "../forward-run.js";
import { solveForward } from "../forward.js";
import { withStyle } from "../like-2007.js";
import { openTransport } from "../transport.js";
import type { ModelInside } from "./handles.js";
import type { ForwardOptions, StyleOptions } from "./option-types.js";
import { solutionOf } from "./solution.js";
import type { Solution } from "./types.js";

export async function solve(
  { simulation, headMarks, transport, warn, inputPaths, echo }: ModelInside,
  options: ForwardOptions & StyleOptions,
): Promise<Solution> {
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
    if (transport) Object.assign(run, openTransport(simulation, transport, warn));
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
