import {
  TargetSet,
  taylorTest,
  withParameterValue,
  type Parameter,
  type ParameterSelection,
  type TaylorLine,
  type TaylorResult,
} from "@adj/adjoint";
import { append, ComputationError, InputError } from "@adj/base";
import { findKink, solveFlow } from "@adj/flow";
import { rowSummaries, type Sensitivities } from "@adj/formats";
import type { Simulation } from "@adj/simulation";
import type { AdjointJob } from "./adjoint-job.js";
import { differentiate } from "./differentiate.js";
import { ForwardRun } from "./forward-run.js";

/** A change of the model, as a parameter whose value is the step, with the claimed derivative of each row to it. */
export interface Direction {
  parameter: Parameter;
  slopes: number[];
  /** Turns a slope into the sensitivity that users know. */
  perSlope: number;
}

/** Of a row's largest slope, and of the heads that it is made of. */
const NEGLIGIBLE = 1e-8;
const NOISE = 1e-13;

/** Differences need heads converged to rounding, and an exact sweep to compare with. */
export function forVerification(simulation: Simulation): Simulation {
  const { model, job } = simulation;
  return {
    ...simulation,
    model: { ...model, solver: { ...model.solver, headTolerance: 0 } },
    job: { ...job, byLocation: false },
  };
}

/** A relative change of each parameter's value. `claimed` stands in for our own sensitivities. */
export async function lumpedDirections(
  job: AdjointJob,
  { lumped }: ParameterSelection,
  claimed?: Sensitivities,
): Promise<Direction[]> {
  const { header, rows } =
    claimed ?? differentiate(job, { lumped, distributed: [] }, { method: "adjoint", withHashes: false });
  const values: Float64Array[] = [];
  for await (const row of rows) values.push(row.lumped.slice());
  const rowsInFile = rowSummaries(job.rows).map(positionIn(rowSummaries(header), "observation"));
  const columnOf = positionIn(header.lumped, "parameter");
  return lumped.map(({ parameter, logarithmic }) => {
    const column = columnOf(parameter);
    const size = parameter.value || 1;
    const perSlope = (header.lumped[column].logarithmic ?? logarithmic) ? 1 : 1 / size;
    return {
      parameter: scaled(parameter, () => size),
      slopes: rowsInFile.map((row) => values[row][column] / perSlope),
      perSlope,
    };
  });
}

/** A relative change of each parameter's multipliers that differs from cell to cell. */
export async function cellDirections(job: AdjointJob, selection: ParameterSelection): Promise<Direction[]> {
  const lumped = selection.lumped.map(({ parameter }) => ({
    parameter: {
      ...parameter,
      parts: parameter.parts.filter(({ only }) => only !== "distributed").map((part) => ({ ...part, only: undefined })),
    },
    logarithmic: true,
  }));
  const { header, rows } = differentiate(job, { lumped, distributed: [...lumped.keys()] }, { withHashes: false });
  const slopes = lumped.map((): number[] => []);
  for await (const { distributed } of rows) {
    header.distributed.forEach(({ cells }, n) =>
      slopes[n].push(distributed[n].reduce((sum, value, at) => sum + value * pattern(cells![at]), 0)),
    );
  }
  return lumped.map(({ parameter }, n) => ({
    parameter: scaled(parameter, (cell) => parameter.value * pattern(cell)),
    slopes: slopes[n],
    perSlope: 1,
  }));
}

export function* verifyDirections(job: AdjointJob, directions: Direction[]): Generator<[Direction, TaylorResult]> {
  const { run, targets } = job;
  const rows = job.rows.targets.map(({ row }) => row);
  const pick = (values: number[]): number[] => rows.map((row) => values[row]);
  const base = {
    values: pick(targets.values()),
    noise: pick(targets.sizes()).map((size) => NOISE * size),
    negligible: rows.map(
      (_, n) => NEGLIGIBLE * directions.reduce((most, { slopes }) => Math.max(most, Math.abs(slopes[n])), 0),
    ),
  };
  const { guide } = run.resources;
  const quiet = { ...run.resources, warn: undefined, guide: guide && { headsAt: guide.headsAt.bind(guide) } };
  for (const direction of directions) {
    const at: TaylorLine["at"] = (step) => {
      const model = withParameterValue(run.simulation.model, direction.parameter, step);
      const changed = new ForwardRun({ ...run.simulation, model }, quiet, run.defaults);
      try {
        for (const { step, state } of solveFlow(changed.solution.system)) changed.addState(step.index, state);
        const values = pick(new TargetSet(targets.targets, changed.solution, run.faceWeights).values());
        return { values, kink: findKink(run.solution, changed.solution) };
      } catch (error) {
        if (error instanceof ComputationError) return undefined;
        throw error;
      } finally {
        changed.close();
      }
    };
    yield [direction, taylorTest({ ...base, slopes: direction.slopes, at })];
  }
}

/** Scattered over -1 to 1, and the same in every run. Entries without a cell change together. */
const pattern = (cell: number): number => (cell < 0 ? 0.5 : Math.imul(cell + 1, 0x9e3779b1) / 2 ** 31);

function scaled(parameter: Parameter, factorOf: (cell: number) => number): Parameter {
  const parts = parameter.parts.map((part) => ({
    ...part,
    multipliers: part.multipliers.map((value, n) => value * factorOf(part.cells[n])),
  }));
  return { ...parameter, value: 0, parts };
}

/** Names may repeat, and then match in order. */
function positionIn(list: { name: string }[], noun: string): (wanted: { name: string }) => number {
  const positions = new Map<string, number[]>();
  list.forEach(({ name }, position) => append(positions, name.toUpperCase(), position));
  return ({ name }) => {
    const position = positions.get(name.toUpperCase())?.shift();
    if (position === undefined) throw new InputError(`the sensitivities to verify have no ${noun} ${name}`);
    return position;
  };
}
