import { InputError, type Warn } from "@adj/base";
import type { GuideRequests } from "@adj/simulation";
import type { NameFile } from "../model-input/index.js";
import { notesTo } from "../model-input/notes.js";
import { readSolverSettings } from "../model-input/solvers.js";
import type { AdjFile, UnitReference } from "./adj-file.js";

/** What iterative adjoint solves reach without being asked. */
const DEFAULT_TOLERANCE = 1e-10;

/** The head closure in unit IUSOLV, a second input file for the model's solver, if it is tighter than the default. */
export function adjointTolerance(
  { solver: { unit, at } }: AdjFile,
  nameFile: NameFile,
  warn: Warn,
): number | undefined {
  if (unit <= 0) return undefined;
  const solverFile = nameFile.entryOfUnit(unit);
  if (!solverFile) throw new InputError(`IUSOLV is unit ${unit}, which is not in the name file`, at);
  const withSolverFile: NameFile = Object.create(nameFile);
  withSolverFile.entry = (type) => nameFile.entry(type) && solverFile;
  const { headTolerance = Infinity } = readSolverSettings(withSolverFile, notesTo(warn));
  return headTolerance < DEFAULT_TOLERANCE ? headTolerance : undefined;
}

/** The inputs that an ADJ file names. */
export function requestedInputs(adj: AdjFile, nameFile: NameFile): GuideRequests {
  const { operation, prefix, transport } = adj;
  const requests: GuideRequests = { operation };
  if (prefix) requests.forwardPath = nameFile.resolve(`${prefix.written}.fwd`, prefix.at);
  if (transport) {
    const [locationsPath, velsensPath] = [transport.locations, transport.velsens].map(({ written, at }) =>
      nameFile.resolve(written, at),
    );
    requests.transport = { locationsPath, velsensPath };
  }
  if (operation === 4) {
    const input = nameFile.textOfUnit(adj.option, adj.operationAt).list("the number of an observation");
    const number = input.integer("the number of an observation");
    if (number < 1) throw input.error(`the observation's number is ${number}, but observations count from 1`);
    requests.observationNumber = number;
  }
  return requests;
}

/** The outputs that an ADJ file names. Ask once all input has been read. */
export function requestedOutputs(adj: AdjFile, nameFile: NameFile, taken: string[]): Omit<GuideRequests, "operation"> {
  const paths = new Set(taken);
  const fileOf = ({ unit, item, at }: UnitReference, types: string[]): { path: string; binary: boolean } => {
    const entry = nameFile.entryOfUnit(unit);
    if (!entry) throw new InputError(`${item} is unit ${unit}, which is not in the name file`, at);
    if (!types.includes(entry.type)) {
      throw new InputError(`${item} is unit ${unit}, whose type must be ${types.join(" or ")}, not ${entry.type}`, at);
    }
    const path = nameFile.outputPath(unit)!;
    if (paths.has(path)) throw new InputError(`${item} is unit ${unit}, but other output goes to ${path} too`, at);
    paths.add(path);
    return { path, binary: entry.type !== "DATA" };
  };

  const { lumped, map, distributedFile } = adj;
  const requests: Omit<GuideRequests, "operation"> = {};
  if (lumped.unit > 0) {
    const { format, scaled, names } = lumped;
    requests.lumped = { path: fileOf(lumped, ["DATA"]).path, format, scaled, names };
  }
  if (map.unit > 0) requests.observationMapPath = fileOf(map, ["DATA"]).path;
  if (distributedFile && distributedFile.unit > 0) {
    const { form, cutoff, withValues } = distributedFile;
    requests.distributed = { ...fileOf(distributedFile, ["DATA", "DATA(BINARY)"]), form, cutoff, withValues };
  }
  return requests;
}
