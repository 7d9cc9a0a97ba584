import { tallied, type Warn } from "@adj/base";
import { scratchShelf } from "@adj/formats";
import * as modflow2005 from "@adj/modflow2005";
import * as modflow6 from "@adj/modflow6";
import type { CheckedSimulation, LoadedSimulation } from "@adj/simulation";

const familyOf = (path: string): typeof modflow6 | typeof modflow2005 =>
  modflow6.isSimulation(path) ? modflow6 : modflow2005;

/** Reads a model of either family, with its observations, its job and the output that it asks for. */
export function readSimulation(path: string, warn: Warn): LoadedSimulation {
  return tallied(warn, (warn) => familyOf(path).readSimulation(path, warn, scratchShelf()));
}

/** Reads as far as it can, and lists every problem on the way. */
export function checkSimulation(path: string): CheckedSimulation {
  const checked = familyOf(path).checkSimulation(path, scratchShelf());
  const warnings: string[] = [];
  tallied(
    (message) => warnings.push(message),
    (warn) => checked.warnings.forEach((message) => warn(message)),
  );
  return { ...checked, warnings };
}
