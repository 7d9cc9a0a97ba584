import { InputError } from "@adj/base";
import type { Parameter, ParameterPart } from "@adj/adjoint";
import type { Factors } from "./factors.js";
import { interpolate, slopeTo, type Stencil } from "./stencil.js";

export interface PilotPointUse {
  /** The field is the base's multipliers, their natural logarithms, or one factor in them. */
  role: "values" | "logarithms" | "factor";
  /** From 0. Absent: all. */
  layers?: number[];
  describeCell(cell: number): string;
}

/** Wide enough for an array that was written with five digits. */
const TOLERANCE = 1e-4;

/** One parameter for each point, whose multipliers are the derivatives of the base's inputs to the point's value. */
export function pullBackToPoints(base: Parameter, factors: Factors, use: PilotPointUse): Parameter[] {
  const { stencils, points: file } = factors;
  const { points } = file;
  const fields = stencils.map((stencil) => stencil && interpolate(stencil, file, factors.path));
  const parameters = points.map(({ name, value }): Parameter => ({ name, type: "PILOT", value, parts: [] }));
  const misses = { count: 0, first: "" };
  let covered = 0;

  for (const { entries, multipliers, cells, only, ...inputName } of base.parts) {
    if (only === "distributed") continue;
    const reached = points.map(() => ({ entries: [] as number[], multipliers: [] as number[], cells: [] as number[] }));
    cells.forEach((cell, at) => {
      const stencil = stencilAt(cell, factors, use);
      if (!stencil) return;
      covered++;
      const [field, size] = fields[cell % stencils.length]!;
      const held = use.role === "logarithms" ? Math.log(multipliers[at]) : multipliers[at];
      if (use.role === "factor" && field === 0) {
        throw new InputError(
          `the points give a factor of 0 in ${use.describeCell(cell)}, which hides what it multiplies`,
        );
      }
      if (
        use.role !== "factor" &&
        !(Math.abs(held - field) <= TOLERANCE * size + (use.role === "logarithms" ? 1e-12 : 0))
      ) {
        misses.count++;
        misses.first ||= `${use.describeCell(cell)} has ${held.toPrecision(7)}, where they give ${field.toPrecision(7)}`;
      }
      const toField = base.value * { values: 1, logarithms: multipliers[at], factor: held / field }[use.role];
      stencil.points.forEach((point, index) => {
        reached[point].entries.push(entries[at]);
        reached[point].cells.push(cell);
        reached[point].multipliers.push(toField * slopeTo(index, stencil, file, field));
      });
    });
    reached.forEach((lists, point) => {
      if (!lists.entries.length) return;
      const part: ParameterPart = {
        ...inputName,
        entries: Int32Array.from(lists.entries),
        multipliers: Float64Array.from(lists.multipliers),
        cells: Int32Array.from(lists.cells),
      };
      parameters[point].parts.push(part);
    });
  }

  if (!covered)
    throw new InputError(`the factors cover no cell of ${base.name}${use.layers ? " in the layers given" : ""}`);
  if (misses.count) {
    throw new InputError(
      `the pilot points do not reproduce ${base.name} in ${misses.count} of ${covered} cells, so their derivatives ` +
        `would be wrong: ${misses.first}. Interpolate the array again from these values, without limits; ` +
        "if the field only multiplies the array, give --pilot-multiplier",
    );
  }
  return parameters;
}

/** The base as it would be if its array had been made from `after`, and not from `before`. */
export function refilled(base: Parameter, before: Factors, after: Factors, use: PilotPointUse): Parameter {
  const parts = base.parts.map((part): ParameterPart => {
    if (part.only === "distributed") return part;
    const multipliers = part.multipliers.map((held, at) => {
      const stencil = stencilAt(part.cells[at], before, use);
      if (!stencil) return held;
      const [old, field] = [before, after].map(({ points, path }) => interpolate(stencil, points, path)[0]);
      return { values: field, logarithms: Math.exp(field), factor: (held * field) / old }[use.role];
    });
    return { ...part, multipliers };
  });
  return { ...base, parts };
}

function stencilAt(cell: number, { stencils }: Factors, { layers }: PilotPointUse): Stencil | undefined {
  return layers?.includes(Math.floor(cell / stencils.length)) === false ? undefined : stencils[cell % stencils.length];
}
