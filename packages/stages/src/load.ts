import { tallied, type Warn } from "@adj/base";
import { scratchShelf } from "@adj/formats";
import * as modflow2005 from "@adj/modflow2005";
import type { CheckedSimulation, LoadedSimulation } from "@adj/simulation";

/** Reads a model of either family, with its observations, its job and the output that it asks for. */
export function readSimulation(path: string, warn: Warn): LoadedSimulation {
  return tallied(warn, (warn) => modflow2005.readSimulation(path, warn, scratchShelf()));
}

/** Reads as far as it can, and lists every problem on the way. */
export function checkSimulation(path: string): CheckedSimulation {
  const checked = modflow2005.checkSimulation(path, scratchShelf());
  const warnings: string[] = [];
  tallied(
    (message) => warnings.push(message),
    (warn) => checked.warnings.forEach((message) => warn(message)),
  );
  return { ...checked, warnings };
}
