import { withParameterValue, type Parameter, type ParameterPart } from "@adj/adjoint";
import { InputError, suggestion } from "@adj/base";
import { inputValues, type Model } from "@adj/flow";
import { actsElsewhere, describeCell, selectParameters, type Simulation } from "@adj/simulation";

/** Which cells take part was decided from the zeros of these, when the files were read. */
const CONDUCTIVITIES = ["conductivity", "anisotropy", "verticalConductivity", "bedConductivity", "leakance"];
const NEVER_NEGATIVE = [...CONDUCTIVITIES, "storage", "specificYield", "conductance", "characteristic"];

export function withValue(simulation: Simulation, name: string, value: number): Simulation {
  const { parameters } = simulation;
  const parameter = parameters.find((other) => other.name.toUpperCase() === name.toUpperCase());
  if (!parameter) {
    const names = parameters.map((other) => other.name);
    const hint = suggestion(name, names) || " For an input such as hk, use withFactors.";
    throw new InputError(`the model has no parameter ${name}.${hint}`);
  }
  return {
    ...simulation,
    model: changedModel(simulation, parameter, value),
    parameters: parameters.map((other) => (other === parameter ? { ...parameter, value } : other)),
  };
}

/** Multiplies everything that a request of `--wrt` makes, which for `hk:layers` is several parameters. */
export function withFactor(simulation: Simulation, request: string, factor: number): Simulation {
  const pieces = selectParameters(simulation, [request]).lumped.map(({ parameter }) => parameter);
  if (simulation.parameters.includes(pieces[0])) return withValue(simulation, pieces[0].name, pieces[0].value * factor);
  return pieces.reduce((changed, piece) => withScaled(changed, overWholeTables(simulation, piece), factor), simulation);
}

/** Observations and parameters name tables, so a table cannot be split by periods. */
function overWholeTables({ model }: Simulation, piece: Parameter): Parameter {
  if (piece.parts.some((part) => actsElsewhere(model, part))) {
    throw new InputError(
      `${piece.name} cannot be changed alone, because other stress periods may use the same values. ` +
        "Choose all of those periods, or edit the model's files",
    );
  }
  return { ...piece, parts: piece.parts.map((part) => ({ ...part, periods: undefined })) };
}

/** Named parameters keep their values when an input, or a piece of one of them, is scaled: their multipliers take the factor. */
function withScaled(simulation: Simulation, piece: Parameter, factor: number): Simulation {
  const { parameters } = simulation;
  const owner = parameters.find(({ name }) => piece.name.startsWith(`${name}:`));
  return {
    ...simulation,
    model: changedModel(simulation, piece, piece.value * factor),
    parameters: parameters.map((parameter) =>
      owner && parameter !== owner
        ? parameter
        : { ...parameter, parts: parameter.parts.map((part) => scaledPart(part, piece, factor)) },
    ),
  };
}

function scaledPart(part: ParameterPart, { parts }: Parameter, factor: number): ParameterPart {
  const same = parts.filter(({ table, input }) => table === part.table && input === part.input);
  if (!same.length) return part;
  const scaled = new Set(same.flatMap(({ entries }) => [...entries]));
  return {
    ...part,
    multipliers: part.multipliers.map((value, n) => (scaled.has(part.entries[n]) ? value * factor : value)),
  };
}

function changedModel({ model, grid }: Simulation, parameter: Parameter, value: number): Model {
  // By way of zero, so that a value far below the present one loses no digits.
  const changed = withParameterValue(withParameterValue(model, parameter, 0), { ...parameter, value: 0 }, value);
  for (const part of parameter.parts) {
    if (part.only === "distributed") continue;
    const [before, after] = [inputValues(model, part)!, inputValues(changed, part)!];
    const [isBounded, keepsZeros] = [NEVER_NEGATIVE.includes(part.input), CONDUCTIVITIES.includes(part.input)];
    const isNegative = (entry: number): boolean => isBounded && after[entry] < 0 && before[entry] >= 0;
    const faulty = part.entries.findIndex(
      (entry) =>
        !Number.isFinite(after[entry]) || isNegative(entry) || (keepsZeros && !after[entry] !== !before[entry]),
    );
    if (faulty < 0) continue;
    const entry = part.entries[faulty];
    const rule = !Number.isFinite(after[entry])
      ? "it must be finite"
      : isNegative(entry)
        ? "it cannot be negative"
        : "only the model's files can change it to or from 0";
    const change = `the value at ${describeCell(grid, part.cells[faulty])} from ${before[entry]} to ${after[entry]}`;
    throw new InputError(`${parameter.name} = ${value} would change ${change}, but ${rule}`);
  }
  return changed;
}
