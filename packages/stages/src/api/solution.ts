import { InputError } from "@adj/base";
import { isWet } from "@adj/flow";
import { cellCount } from "@adj/simulation";
import type { ForwardRun } from "../forward-run.js";
import { observe } from "../observe.js";
import { GuardedRun } from "./guarded-run.js";
import { handOut, type Origin } from "./handles.js";
import { publicObservation } from "./observations.js";
import { publicGrid } from "./results.js";
import type { Solution } from "./types.js";

export function solutionOf(run: ForwardRun, origin: Origin, followed?: Solution["followed"]): Solution {
  const guarded = new GuardedRun(run);
  const { grid, observations } = run.simulation;
  const solution: Solution = {
    kind: "fwd",
    grid: publicGrid(grid),
    times: run.solution.system.equations.steps.map(({ totalTime }) => totalTime),
    heads(step = run.stepCount - 1) {
      if (!Number.isInteger(step) || step < 0 || step >= run.stepCount) {
        throw new InputError(`there is no step ${step}: they are numbered from 0 to ${run.stepCount - 1}`);
      }
      const { heads, status } = guarded.open.state(step);
      const cells = new Float64Array(cellCount(grid)).fill(NaN);
      grid.cellOfNode.forEach((cell, node) => (cells[cell] = isWet(status[node]) ? heads[node] : NaN));
      return cells;
    },
    observations: () =>
      observe(guarded.idle, [...observations, ...(run.defaults.observations ?? [])]).map(({ summary }) =>
        publicObservation(summary),
      ),
    ...(followed && { followed }),
    close: () => guarded.close(),
  };
  return handOut(solution, { ...origin, guarded });
}
