import { Assembler, type Columns, type ParameterSelection, type SweepEvent } from "@adj/adjoint";
import { InputError, type Warn } from "@adj/base";
import {
  readStageFile,
  type ByteSource,
  type Sensitivities,
  type SensitivityRow,
  type StageDefaults,
} from "@adj/formats";
import { selectParameters, withStandIns, type Simulation } from "@adj/simulation";
import { storedJob } from "./adjoint-job.js";
import type { AdjointStates } from "./backward.js";
import { checkCellsFinite, checkFinite } from "./check-finite.js";
import { columnsOf } from "./choose-columns.js";
import { describeResult } from "./describe-result.js";
import { ForwardRun } from "./forward-run.js";
import { selectionLike2007, type StyledSelection } from "./like-2007.js";
import type { Resources } from "./resources.js";

export type ColumnChoices = Pick<StageDefaults, "wrt" | "zones" | "lumpedOnly" | "pilotPoints" | "like" | "echo">;

/** Pilot points come after the other parameters, and need no others. */
export function chooseParameters(
  simulation: Simulation,
  choices: ColumnChoices,
  defaults: StageDefaults = {},
  warn?: Warn,
): StyledSelection {
  const asked = choices.wrt ?? defaults.wrt;
  const wrt = asked && withStandIns(simulation, asked, warn);
  const pilotPoints = choices.pilotPoints ?? defaults.pilotPoints ?? [];
  const hasOnlyPoints = pilotPoints.length && !wrt && !(simulation.job.parameters ?? simulation.parameters).length;
  const { lumped, distributed } = hasOnlyPoints
    ? { lumped: [], distributed: [] }
    : selectParameters(simulation, wrt, choices.wrt ? choices.zones : defaults.zones);
  const names = new Set(lumped.map(({ parameter }) => parameter.name.toUpperCase()));
  const clash = pilotPoints.find(({ parameter }) => names.has(parameter.name.toUpperCase()));
  if (clash) throw new InputError(`the pilot point ${clash.parameter.name} has the name of another parameter`);
  const selection = {
    lumped: [...lumped, ...pilotPoints],
    distributed: (choices.lumpedOnly ?? defaults.lumpedOnly) ? [] : distributed,
  };
  if ((choices.like ?? defaults.like) !== "2007") return selection;
  const echo = choices.echo ?? defaults.echo;
  // With --wrt, the ADJ file's NPARDIS counts other parameters.
  return selectionLike2007(selection, wrt ? { ...echo, distributedLength: undefined } : echo);
}

export function assembleStates(states: AdjointStates, selection: ParameterSelection, withHashes = true): Sensitivities {
  const { job } = states;
  const columns = columnsOf(job.run.simulation.model, selection);
  const hashes = withHashes ? { source: job.run.header.source, job: job.hash() } : undefined;
  return {
    header: describeResult(job.run.simulation, job.rows, selection, columns, hashes),
    rows: assembledRows(states, selection, columns),
  };
}

async function* assembledRows(
  { job, events, resident }: AdjointStates,
  selection: ParameterSelection,
  columns: Columns,
): AsyncGenerator<SensitivityRow> {
  const { run, rows, targets } = job;
  const assembler = new Assembler(targets, columns, {
    rows: rows.targets.map(({ row }) => row),
    store: run.store,
    statesAreResident: resident,
    isGradient: rows.gradient !== undefined,
    rowBytes: run.memory.batchBytes,
    operatorBytes: run.memory.operatorBytes,
  });
  const progress = resident ? undefined : run.progress("Assembling", rows.targets.length);
  function* split(sums: Iterable<Float64Array>): Generator<SensitivityRow> {
    for (const row of sums) {
      const parts = columns.split(row);
      checkFinite(parts.lumped, selection);
      // States from a file may have been edited, and need not be the solution of anything.
      if (!resident) checkCellsFinite(parts.distributed, selection);
      yield parts;
      progress?.advance();
    }
  }
  for await (const event of events) yield* split(assembler.accept(event));
  yield* split(assembler.finish());
  progress?.stop();
}

/** The sensitivities of adjoint files, one for each. A file takes memory for its heads only while its rows are read. */
export async function assembleFiles(
  sources: ByteSource[],
  choose: (simulation: Simulation) => ColumnChoices,
  resources: Resources,
): Promise<Sensitivities[]> {
  const results: Sensitivities[] = [];
  let shared: { key: string; simulation: Simulation; selection: ParameterSelection; columns: Columns } | undefined;
  for (const source of sources) {
    const { header, frames } = await readStageFile(source, "lam");
    const { wrt, zones, lumpedOnly, pilotPoints, like } = header.defaults;
    const key = JSON.stringify([header.source, header.simulation.job, wrt, lumpedOnly, like]);
    if (key !== shared?.key || pilotPoints || zones) {
      const selection = chooseParameters(header.simulation, choose(header.simulation), header.defaults, resources.warn);
      shared = {
        key,
        simulation: header.simulation,
        selection,
        columns: columnsOf(header.simulation.model, selection),
      };
    }
    const { simulation, selection, columns } = shared;
    Object.assign(header.simulation, simulation);

    async function* rows(): AsyncGenerator<SensitivityRow> {
      const run = ForwardRun.fromHeader(header, resources);
      async function* events(): AsyncGenerator<SweepEvent> {
        for await (const frame of frames) {
          if (frame.kind === "state" || frame.kind === "weights") run.add(frame);
          else yield frame;
        }
      }
      try {
        yield* assembledRows({ job: storedJob(run, header), events: events(), resident: false }, selection, columns);
      } finally {
        run.close();
      }
    }
    results.push({ header: describeResult(simulation, header, selection, columns, header), rows: rows() });
  }
  return results;
}
