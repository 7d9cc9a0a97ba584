import { InputError } from "@adj/base";
import { decodeText } from "@adj/fortran";
import { attempt, isFile, readInput, resolvePath } from "@adj/simulation";
import { statSync } from "node:fs";
import { basename } from "node:path";

const SIMULATION_FILE = "mfsim.nam";

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

function hasBlock(path: string, names: string): boolean {
  const text = isFile(path)
    ? attempt(
        () => decodeText(readInput(path).subarray(0, 2 ** 20)),
        () => {},
      )
    : undefined;
  return new RegExp(`^[ \\t]*BEGIN[ \\t]+(${names})\\b`, "im").test(text ?? "");
}

/** True for a name file of MODFLOW 6, and for a folder that holds a simulation. */
export function isSimulation(path: string): boolean {
  if (isFolder(path)) return isFile(resolvePath(path, SIMULATION_FILE));
  return basename(path).toLowerCase() === SIMULATION_FILE || hasBlock(path, "TIMING|MODELS|PACKAGES");
}

export function findSimulationFile(path: string): string {
  if (isFolder(path)) return resolvePath(path, SIMULATION_FILE);
  if (!hasBlock(path, "PACKAGES")) return path;
  throw new InputError(`this is the name file of one model: give the simulation's, ${SIMULATION_FILE}`, { file: path });
}
