import { InputError } from "@adj/base";
import { closeSources, convert, formatOfPath, mergeShards, readSensitivities, readStageFile } from "@adj/formats";
import { ALL_FORMATS } from "../all-formats.js";
import { assembleFiles } from "../assemble.js";
import { readForward } from "../forward.js";
import { handOut, insideOf, type OpenSensitivities, type Origin } from "./handles.js";
import { InputFiles } from "./input-files.js";
import type { ForwardOptions, ReadOptions, WarningOptions } from "./option-types.js";
import { check, checkOptions, FORWARD, KIND, PATHS, READ, warningsOf } from "./options.js";
import { publicGrid, sensitivitiesOf } from "./results.js";
import { solutionOf } from "./solution.js";
import type { Adjoint, Sensitivities, Solution } from "./types.js";

type StageOptions = ForwardOptions & WarningOptions;
type Paths<Path = string> = Path | readonly Path[];

/**
 * Reads a solution (.fwd), adjoint states (.lam), or sensitivities in any format that adj-convert reads. `kind` stands
 * in for the extension. Several files are the shards, or the tables, of one result.
 */
export function read(path: `${string}.fwd`, options?: StageOptions): Promise<Solution>;
export function read(path: string, options: StageOptions & { kind: "fwd" }): Promise<Solution>;
export function read(paths: Paths<`${string}.lam`>, options?: StageOptions): Promise<Adjoint>;
export function read(paths: Paths, options: StageOptions & { kind: "lam" }): Promise<Adjoint>;
export function read(paths: Paths, options?: ReadOptions & { kind?: "sens" }): Promise<Sensitivities>;
export async function read(
  paths: Paths,
  options: StageOptions & ReadOptions & { kind?: string } = {},
): Promise<Solution | Adjoint | Sensitivities> {
  check("the file to read", paths, PATHS);
  const files = new InputFiles(paths);
  const kind = options?.kind ?? formatOfPath(files.paths[0]);
  checkOptions(options, KIND, kind === "fwd" || kind === "lam" ? FORWARD : READ);
  const origin = { warn: warningsOf(options), inputPaths: files.paths };
  const { threads, memory, solver } = options;
  const resources = { threads, memory, solver, warn: origin.warn };
  if (kind === "lam") return readAdjoint(files, resources, origin);
  if (kind !== "fwd") return readResult(files, options, origin);
  if (files.paths.length > 1) throw new InputError("a solution is read from one file");
  return solutionOf(await files.open(([source]) => readForward(source, resources)), origin);
}

async function readAdjoint(files: InputFiles, resources: StageOptions, origin: Origin): Promise<Adjoint> {
  await files.open(async (sources) => {
    for (const source of sources) await readStageFile(source, "lam");
    await closeSources(sources);
  });
  return handOut<Adjoint>(
    { kind: "lam" },
    {
      ...origin,
      write: (sink) => files.open((sources) => convert(sources, sink, "lam", { warn: origin.warn })),
      assemble: (choose) =>
        files.open(async (sources) => {
          const parts = await assembleFiles(sources, choose, resources);
          const { header, rows } = mergeShards(parts, sources, origin.warn);
          const release = (): Promise<void> => closeSources(sources);
          async function* releasing(): typeof rows {
            try {
              yield* rows;
            } finally {
              await release();
            }
          }
          return { header, rows: releasing(), release };
        }),
    },
  );
}

async function readResult(files: InputFiles, options: ReadOptions, origin: Origin): Promise<Sensitivities> {
  const model = options.model && insideOf(options.model, "model");
  const grid = options.grid && publicGrid(options.grid);
  const settled = {
    grid,
    formats: ALL_FORMATS,
    model: model?.simulation,
    echo: model?.echo?.(),
    allowMissing: options.allowMissing,
    warn: origin.warn,
  };
  const open: OpenSensitivities = () =>
    files.open(async (sources) => {
      const { header, rows } = await readSensitivities(sources, settled);
      async function release(): Promise<void> {
        // A generator cleans up only once it has been started.
        for await (const row of rows) if (row) break;
      }
      return { header, rows, release };
    });
  const first = await open();
  await first.release!();
  return sensitivitiesOf(first.header, open, {
    ...origin,
    echo: model?.echo,
    inputPaths: [...files.paths, ...(model?.inputPaths ?? [])],
  });
}
