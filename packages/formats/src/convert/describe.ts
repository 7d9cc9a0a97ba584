import type { Warn } from "@adj/base";
import { countSteps } from "@adj/flow";
import { shapeOf, type GridShape } from "@adj/simulation";
import { claimedKind, claimedVersion, containerForm, drain } from "../container/container.js";
import { readSens } from "../container/sens.js";
import type { ByteSource } from "../io/bytes.js";
import type { ParameterSummary, SensitivityHeader } from "../sensitivities.js";
import { type AdjointHeader, type ForwardHeader, readStageFile } from "../stages/index.js";
import { detectFormat, readSensitivities } from "./read.js";

/** What a file holds and where it came from. What it does not say is absent. */
export interface FileDescription {
  file: string;
  /** fwd, lam, sens, or the name of another format. */
  format: string;
  container?: { form: "binary" | "json"; version: number; frames: number };
  bytes?: number;
  source?: string;
  job?: string;
  grid?: GridShape & { activeCells?: number };
  model?: { flowPackage: string; stressPeriods: number; timeSteps: number; parameters: ParameterSummary[] };
  /** `count` are in this file, of the job's `total`. */
  observations: { count: number; total: number; dry: number; kinds: Record<string, number>; names: string[] };
  transportMeasurements?: number;
  shard?: { index: number; count: number };
  gradient?: { objective: number };
  lumped?: ParameterSummary[];
  distributed?: { name: string; logarithmic?: boolean; cells?: number }[];
  /** The names of the settings that an earlier stage handed on. */
  handedOn?: string[];
}

type Contents = Omit<FileDescription, "file" | "format">;
type Listed = { name: string; kind?: string; dry?: boolean };

/** Reads the whole source, so that a cut or damaged one is an error, and closes it. */
export async function describeFile(source: ByteSource, warn: Warn): Promise<FileDescription> {
  const { name: file, size: bytes } = source;
  try {
    const form = await containerForm(source);
    if (form) {
      const kind = (await claimedKind(source)) ?? "sens";
      const version = await claimedVersion(source);
      const stream = kind === "sens" ? await readSens(source) : await readStageFile(source, kind);
      const [items, contents] =
        "rows" in stream ? [stream.rows, ofSensitivities(stream.header)] : [stream.frames, ofStage(stream.header)];
      return {
        file,
        format: kind,
        container: { form, version, frames: await drain(items) },
        bytes,
        ...contents,
      };
    }
    const format = await detectFormat(source);
    const { header, rows } = await readSensitivities([source], { needs: "nothing", warn });
    await drain(rows);
    // A format that can be written without the grid's size does not store it.
    const storesGrid = (format.needs?.({}) ?? "size") === "size";
    return {
      file,
      format: format.name,
      bytes,
      ...ofSensitivities(storesGrid ? header : { ...header, grid: undefined }),
    };
  } finally {
    await source.close();
  }
}

function ofSensitivities(header: SensitivityHeader): Contents {
  const { source, job, grid, shard, gradient, lumped } = header;
  return {
    source,
    job,
    grid:
      grid &&
      sizeOf(
        grid,
        grid.active?.reduce((sum, flag) => sum + flag, 0),
      ),
    observations: ofObservations(header.observations, header.observationCount),
    shard,
    gradient,
    lumped,
    distributed: header.distributed.map(({ name, logarithmic, cells }) => ({
      name,
      logarithmic,
      cells: cells?.length,
    })),
  };
}

function ofStage(header: ForwardHeader & Partial<AdjointHeader>): Contents {
  const { source, job, shard, gradient, simulation, defaults } = header;
  const { flowPackage, grid, model, parameters } = simulation;
  const observations = header.observations ?? [...simulation.observations, ...(defaults.observations ?? [])];
  return {
    source,
    job,
    grid: sizeOf(grid, model.nodes.count),
    model: {
      flowPackage,
      stressPeriods: model.periods.length,
      timeSteps: countSteps(model.periods),
      parameters: parameters.map(({ name, type, value }) => ({ name, type, value })),
    },
    observations: ofObservations(observations, header.observationCount ?? observations.length),
    transportMeasurements: header.transport?.measurements.length,
    shard,
    gradient,
    handedOn: Object.keys(defaults),
  };
}

function sizeOf(grid: GridShape, activeCells: number | undefined): FileDescription["grid"] {
  return { ...shapeOf(grid), activeCells };
}

function ofObservations(listed: Listed[], total: number): FileDescription["observations"] {
  const kinds: Record<string, number> = {};
  for (const { kind } of listed) if (kind) kinds[kind] = (kinds[kind] ?? 0) + 1;
  const dry = listed.filter((entry) => entry.dry).length;
  return { count: listed.length, total, dry, kinds, names: listed.map(({ name }) => name) };
}
