import type { Warn } from "@adj/base";
import { pilotPointParameters, type PilotPointChoices } from "@adj/pest";
import { readZoneFile, zoneFileOf, type Simulation } from "@adj/simulation";
import type { ColumnChoices } from "./assemble.js";

/** Parameters as users ask for them, by names and files. */
export interface ColumnRequest {
  wrt?: readonly string[];
  lumpedOnly?: boolean;
  pilotPoints?: PilotPointChoices;
}

export interface ReadingContext {
  warn: Warn;
  /** Told of each file that is read. */
  protect: (paths: string[]) => void;
}

export function readColumnChoices(
  { wrt, lumpedOnly, pilotPoints = {} }: ColumnRequest,
  simulation: Simulation,
  { warn, protect }: ReadingContext,
): ColumnChoices {
  const { parameters, inputPaths } = pilotPointParameters(pilotPoints, simulation, warn);
  const zoneFiles = wrt?.flatMap((request) => zoneFileOf(request) ?? []) ?? [];
  protect([...inputPaths, ...zoneFiles]);
  const zones = Object.fromEntries(zoneFiles.map((file) => [file, readZoneFile(file, simulation.grid)]));
  return {
    wrt: wrt && [...wrt],
    zones: zoneFiles.length ? zones : undefined,
    lumpedOnly,
    pilotPoints: parameters.length ? parameters : undefined,
  };
}
