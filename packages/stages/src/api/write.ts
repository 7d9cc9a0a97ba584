import { resolve } from "node:path";
import { InputError } from "@adj/base";
import {
  checkTarget,
  formatOfPath,
  OutputSet,
  writeSensitivities,
  writeStageFile,
  type ByteSink,
  type ConvertOptions,
} from "@adj/formats";
import { readPestControl } from "@adj/pest";
import { ALL_FORMATS } from "../all-formats.js";
import { weightsFrames } from "../transport.js";
import { insideOf } from "./handles.js";
import type { WriteOptions } from "./option-types.js";
import { check, checkOptions, TEXT, WRITE } from "./options.js";
import type { Adjoint, Sensitivities, Solution } from "./types.js";

/**
 * Writes a solution as .fwd, adjoint states as .lam, or sensitivities in any format of adj-convert. The file appears
 * whole or not at all, and never replaces one that the data was read from.
 */
export async function write(
  path: string,
  data: Solution | Adjoint | Sensitivities,
  options: WriteOptions = {},
): Promise<void> {
  check("the file to write", path, TEXT);
  const { warn, inputPaths, echo } = insideOf(data, "fwd", "lam", "sens");
  checkOptions(options, WRITE);
  const to =
    options.to?.toLowerCase() ?? formatOfPath(path, ALL_FORMATS) ?? (data.kind === "sens" ? undefined : data.kind);
  const fitting = data.kind === "sens" ? ALL_FORMATS.map(({ name }) => name) : [data.kind];
  if (to === undefined || !fitting.includes(to)) {
    const fault = to === undefined ? `the name ${path} says no format` : `this cannot be written as ${to}`;
    throw new InputError(`${fault}. The option \`to\` may be: ${fitting.join(", ")}`);
  }
  if (options.like && data.kind !== "sens") throw new InputError("give the option `like` to forward or backward");
  const pst = options.pst === undefined ? undefined : await readPestControl(options.pst);
  const settled = { ...options, pst, formats: ALL_FORMATS, echo: echo?.(), warn };

  const outputs = new OutputSet([...inputPaths, ...(pst?.inputPaths ?? [])]);
  try {
    const sink = outputs.open(resolve(path), checkTarget(to, settled));
    if (data.kind === "fwd") await writeSolution(sink, data);
    else if (data.kind === "lam") await insideOf(data, "lam").write(sink);
    else await writeResult(sink, data, to, settled);
    await outputs.commit();
  } finally {
    outputs.abort();
  }
}

async function writeSolution(sink: ByteSink, solution: Solution): Promise<void> {
  const { guarded } = insideOf(solution, "fwd");
  const run = guarded.idle;
  const writer = await writeStageFile(sink, "fwd", run.header);
  const weights = weightsFrames(run.simulation, run.transport?.measurements.keys() ?? [], run.faceWeights);
  for (const frames of [run.stateFrames(), weights]) {
    for await (const frame of guarded.during(frames)) await writer.frame(frame);
  }
  await writer.end();
}

async function writeResult(sink: ByteSink, data: Sensitivities, to: string, options: ConvertOptions): Promise<void> {
  const pass = await insideOf(data, "sens").open({ withHashes: true });
  try {
    await writeSensitivities(sink, pass, to, options);
  } finally {
    await pass.release?.();
  }
}
