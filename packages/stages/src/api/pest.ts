import { resolve } from "node:path";
import { OutputSet } from "@adj/formats";
import type { SetUpOptions } from "@adj/pest";
import { SavedHeads } from "@adj/simulation";
import { loadSetUp } from "../pest-job.js";
import { runPest } from "../pest.js";
import { readObservations } from "./observations.js";
import type { BackwardOptions, ForwardOptions, SensitivityOptions, WarningOptions } from "./option-types.js";
import {
  BACKWARD,
  check,
  checkOptions,
  FORWARD,
  JACOBIAN,
  READ,
  RECORD,
  TEXT,
  WARNING,
  warningsOf,
} from "./options.js";

/** Each means what the flag of `adj pest` with that name means. */
export interface PestOptions
  extends
    ForwardOptions,
    WarningOptions,
    Pick<BackwardOptions, "observations" | "gradient" | "shard">,
    Pick<SensitivityOptions, "method"> {
  /** The name file. By default it is found. */
  model?: string;
  allowMissing?: boolean;
  /** A .sens file to write as well. */
  output?: string;
  /** Each list has an item for each file of points. */
  pilotPoints?: {
    points: string[];
    arrays: string[];
    factors: string[];
    multiplier?: boolean;
    transform?: "log" | "none";
  };
}

export interface PestResult {
  /** Absolute paths. */
  written: string[];
  /** What `allowMissing` has left out. */
  missing: { parameters: string[]; observations: string[] };
}

const { observations, gradient, shard } = BACKWARD;
const PEST = { observations, gradient, shard, method: JACOBIAN.method, allowMissing: READ.allowMissing };
const NAMES = { model: TEXT, output: TEXT, pilotPoints: RECORD };
const TRANSFORM: typeof TEXT = ["one of log, none", (value) => value === "log" || value === "none"];
const POINTS = {
  points: BACKWARD.only,
  arrays: BACKWARD.only,
  factors: BACKWARD.only,
  multiplier: gradient,
  transform: TRANSFORM,
};

/** Writes the .jcb and .rei files of a PEST set-up beside its control file, as `adj pest` does. */
export async function pest(path: string, options: PestOptions = {}): Promise<PestResult> {
  check("the control file", path, TEXT);
  checkOptions(options, PEST, NAMES, FORWARD, WARNING);
  checkOptions(options.pilotPoints ?? {}, POINTS);
  const { observations: table, model, pilotPoints, allowMissing, follow, threads, memory, solver } = options;
  const warn = warningsOf(options);
  const outputs = new OutputSet(typeof table === "string" ? [table] : []);
  const defineObservations: SetUpOptions["defineObservations"] = async (simulation) =>
    table === undefined ? [] : (await readObservations(table, simulation, { warn, inputPaths: [] })).specs;
  try {
    const setUp = await loadSetUp(resolve(path), { model, pilotPoints, allowMissing, defineObservations, warn });
    const { simulation, headMarks } = setUp.loaded;
    const guide = follow === undefined ? undefined : new SavedHeads([follow].flat(), simulation, headMarks);
    outputs.protect(guide?.paths ?? []);
    const resources = { threads, memory, solver, warn, guide };
    const sensPath = options.output && resolve(options.output);
    const { written } = await runPest(setUp, { ...options, resources, sensPath }, outputs);
    await outputs.commit();
    return { written, missing: setUp.missing };
  } finally {
    outputs.abort();
  }
}
