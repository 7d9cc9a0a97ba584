import type { Warn } from "@adj/base";
import * as modflow2005 from "@adj/modflow2005";
import type { CheckedSimulation, LoadedSimulation } from "@adj/simulation";

/** Reads a model of either family, with its observations, its job and the output that it asks for. */
export function readSimulation(path: string, warn: Warn): LoadedSimulation {
  return modflow2005.readSimulation(path, warn);
}

/** Reads as far as it can, and lists every problem on the way. */
export function checkSimulation(path: string): CheckedSimulation {
  return modflow2005.checkSimulation(path);
}
