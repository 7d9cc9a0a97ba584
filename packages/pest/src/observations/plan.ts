// Which of a control file's observations come from where.
import { resolve } from "node:path";
import { InputError, listNames, suggestion, type Warn } from "@adj/base";
import { isFile, type ObservationSpec, type TracedFile } from "@adj/simulation";
import type { PestControl } from "../control/control.js";
import type { FilePair } from "../control/model-interface.js";
import type { Gaps } from "../gaps.js";
import { namedReads, readInstructions, type Instructions } from "./instructions.js";

export interface ObservationPlan {
  /** Those that the user has defined, by name in lower case. */
  defined: Map<string, ObservationSpec>;
  /** The instructions that must be followed for the rest. */
  outputs: { instructions: Instructions; file: TracedFile }[];
}

function byName(
  specs: ObservationSpec[],
  indices: Map<string, number>,
  { path }: PestControl,
  warn: Warn,
): ObservationPlan["defined"] {
  const defined = new Map<string, ObservationSpec>();
  for (const spec of specs) {
    if (defined.has(spec.name.toLowerCase())) throw new InputError(`--obs defines ${spec.name} twice`);
    defined.set(spec.name.toLowerCase(), spec);
  }
  const unused = specs.map(({ name }) => name).filter((name) => !indices.has(name.toLowerCase()));
  if (unused.length)
    warn(`${path} does not list these observations of --obs, which are left out: ${listNames(unused)}`);
  return defined;
}

export function planObservations(
  control: PestControl,
  pairs: FilePair[],
  { specs, traced }: { specs: ObservationSpec[]; traced: TracedFile[] },
  gaps: Gaps,
  warn: Warn,
): ObservationPlan {
  const indices = new Map(control.observations.map(({ name }, index) => [name.toLowerCase(), index]));
  const defined = byName(specs, indices, control, warn);
  const areAllDefined = [...indices.keys()].every((name) => defined.has(name));
  const read = new Set<string>();
  const outputs: ObservationPlan["outputs"] = [];
  for (const { pestFile, modelFile, place } of pairs) {
    if (areAllDefined && !isFile(pestFile)) continue;
    const instructions = readInstructions(pestFile, place);
    const file = traced.find(({ path }) => resolve(path).toLowerCase() === resolve(modelFile).toLowerCase());
    let isNeeded = false;
    for (const { name, place } of namedReads(instructions)) {
      const key = name.toLowerCase();
      if (!indices.has(key))
        throw new InputError(
          `${name} is not an observation of the control file.${suggestion(name, indices.keys())}`,
          place,
        );
      if (read.size === read.add(key).size) throw new InputError(`the observation ${name} is read twice`, place);
      if (defined.has(key)) continue;
      isNeeded = true;
      if (!file)
        gaps.observation(
          indices.get(key)!,
          `are read from ${modelFile}, which is not an observation, gage or OBS6 text file of the model`,
        );
    }
    if (file && isNeeded) outputs.push({ instructions, file });
  }
  for (const { name, value, weight, place } of [...control.observations, ...control.prior]) {
    if (Number.isNaN(value + weight)) throw new InputError(`${name} needs a value and a weight`, place);
  }
  const unread = control.observations.find(
    ({ name }) => !read.has(name.toLowerCase()) && !defined.has(name.toLowerCase()),
  );
  if (unread) throw new InputError(`the observation ${unread.name} is in no instruction file`, unread.place);
  return { defined, outputs };
}
