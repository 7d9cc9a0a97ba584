import type { Parameter, ParameterSelection, SelectedParameter } from "@adj/adjoint";
import { InputError, suggestion, type Warn } from "@adj/base";
import { nameKey } from "../names.js";
import { INPUT_NAMES, inputParameter } from "./input-parameters.js";
import { narrowed, type ZoneArrays } from "./selectors.js";
import type { Simulation } from "../simulation.js";

/** Parameter types whose sensitivities are always to the logarithm of conductivity. */
export const isLogarithmicType = ({ type }: Parameter): boolean => type === "YHK" || type === "YVK";

/** `wrt` replaces the job's list, and each of its names is then both lumped and distributed. */
export function selectParameters(simulation: Simulation, wrt?: string[], zones?: ZoneArrays): ParameterSelection {
  const { job, parameters } = simulation;
  const named = new Map(parameters.map((parameter) => [nameKey(parameter.name), parameter]));
  const asked = wrt?.map((name) => name.trim()).filter(Boolean);
  const wanted: { name: string; logarithmic?: boolean }[] =
    asked?.map((name) => ({ name })) ?? job.parameters ?? parameters;
  if (!wanted.length) {
    const cause = asked ? "no name was given" : parameters.length ? "none is marked" : "the model defines none";
    const choices = [...parameters.map(({ name }) => name), ...inputsOf(simulation)];
    throw new InputError(`there are no parameters: ${cause}. Choose with --wrt from: ${choices.join(", ")}`);
  }

  const find = (name: string): Parameter => named.get(nameKey(name)) ?? wholeInput(simulation, name);
  const lumped = wanted.flatMap(({ name, logarithmic = false }): SelectedParameter[] => {
    const isWhole = !name.includes(":") || (named.has(nameKey(name)) && nameKey(name).includes(":"));
    const found = isWhole ? [find(name)] : narrowed(simulation, find(name.split(":")[0].trim()), name, zones);
    return found.map((parameter) => ({ parameter, logarithmic: logarithmic || isLogarithmicType(parameter) }));
  });
  const seen = new Set<string>();
  for (const { parameter } of lumped) {
    if (seen.has(parameter.name.toUpperCase())) throw new InputError(`--wrt names ${parameter.name} twice`);
    seen.add(parameter.name.toUpperCase());
  }
  return { lumped, distributed: (asked ? undefined : job.distributed) ?? lumped.map((_, index) => index) };
}

/** A multiplier on conductivity is one on transmissivity, so `tran` stands in where a model has no `hk` at all. */
export function withStandIns(simulation: Simulation, wrt: string[], warn?: Warn): string[] {
  const asks = (input: string): boolean => wrt.some((name) => name.trim().toLowerCase() === input);
  const lacksHk = asks("hk") && !asks("tran") && !simulation.parameters.some(({ name }) => nameKey(name) === "HK");
  if (!lacksHk || inputParameter(simulation, "hk") || !inputParameter(simulation, "tran")) return wrt;
  warn?.("this model has no input hk, so the results are those of tran, under that name. To say so, use --wrt tran");
  return wrt.map((name) => (name.trim().toLowerCase() === "hk" ? "tran" : name));
}

function wholeInput(simulation: Simulation, name: string): Parameter {
  const isInput = INPUT_NAMES.includes(name.toLowerCase());
  const parameter = isInput && inputParameter(simulation, name.toLowerCase());
  if (parameter) return parameter;
  const inputs = inputsOf(simulation);
  const known = [...simulation.parameters.map((other) => other.name), ...inputs];
  const fault = isInput
    ? `this model has no input ${name}.${counterpart(name.toLowerCase(), inputs)}`
    : `${name} is neither a parameter nor an input of this model.${suggestion(name, known)}`;
  throw new InputError(`${fault} Its inputs are: ${inputs.join(", ")}`);
}

/** Inputs that play one part, each in its own flow package or type of layer. */
const COUNTERPARTS = [
  ["hk", "tran"],
  ["vka", "k33", "vcont"],
  ["vkcb", "vcont"],
  ["ss", "sf1"],
  ["sy", "sf2"],
  ["hani", "k22"],
];

function counterpart(name: string, inputs: string[]): string {
  const other = COUNTERPARTS.filter((names) => names.includes(name))
    .flat()
    .find((other) => inputs.includes(other));
  return other ? ` Its layers have ${other} instead: use --wrt ${other}.` : "";
}

const inputsOf = (simulation: Simulation): string[] => INPUT_NAMES.filter((name) => inputParameter(simulation, name));
