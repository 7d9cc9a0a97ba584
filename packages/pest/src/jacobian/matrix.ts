import { InputError, listNames, suggestion, type Warn } from "@adj/base";
import { INPUT_NAMES } from "@adj/simulation";
import { rowSummaries, type ParameterSummary, type Sensitivities, type SensitivityHeader } from "@adj/formats";
import { isAdjustable, modelValue, type PestControl, type PestParameter } from "../control/control.js";
import { withTemplateNames } from "../pilot-points/names.js";

export interface PestOptions {
  /** Orders the rows and columns, and gives the transforms. Without it they are the source's. */
  control?: PestControl;
  warn: Warn;
}

interface Term {
  /** Index into the source's lumped parameters. */
  source: number;
  factor: number;
}

/** A matrix whose rows are rows of the source, and whose columns are sums of the source's. */
export interface PestMatrix {
  rows: { name: string }[];
  columns: { name: string; terms: Term[] }[];
  /** For each of the source's rows; -1 leaves it out. */
  rowOf: number[];
}

/** The relative difference between a model's value and PARVAL1 that the width of a template's field can explain. */
const SAME_VALUE = 1e-4;

/** For each wanted name, its index among the source's; -1 for one that is absent and need not be there. */
function match(
  what: string,
  source: { name: string }[],
  wanted: { name: string; transform?: string }[],
  { control, warn }: PestOptions,
): number[] {
  const keyOf = (name: string): string => name.replace(/\s/g, "_").toLowerCase();
  const indices = new Map<string, number>();
  source.forEach(({ name }, index) => {
    if (indices.has(keyOf(name)))
      throw new InputError(`two ${what} are called ${name}, but PEST tells them apart by name`);
    indices.set(keyOf(name), index);
  });
  const found = wanted.map(({ name }) => indices.get(keyOf(name)) ?? -1);
  const used = new Set(found);
  const unused = source.filter((_, index) => !used.has(index)).map(({ name }) => name);
  const missing = wanted.filter(({ transform }, at) => found[at] < 0 && transform !== "fixed").map(({ name }) => name);
  if (control && missing.length) {
    const fault = `there are no sensitivities for these ${what}: ${listNames(missing)}.${suggestion(missing[0], unused)}`;
    throw new InputError(fault, { file: control.path });
  }
  if (control && unused.length)
    warn(`${control.path} does not list these ${what}, which are left out: ${listNames(unused)}`);
  return found;
}

function layOut(header: SensitivityHeader, options: PestOptions): Omit<PestMatrix, "columns"> & { sources: number[] } {
  const { control } = options;
  if (!header.lumped.length)
    throw new InputError("PEST's files are for lumped sensitivities, but the source holds none");
  if (control && header.gradient)
    throw new InputError("--pst needs a row for each observation, but the source is a gradient");
  const observations = rowSummaries(header);
  const rows = control?.observations ?? observations;
  const rowOf = observations.map(() => -1);
  match("observations", observations, rows, options).forEach((source, row) => (rowOf[source] = row));
  return {
    rows,
    rowOf,
    sources: match(
      "parameters",
      control ? withTemplateNames(header.lumped, control) : header.lumped,
      control?.parameters ?? header.lumped,
      options,
    ),
  };
}

const isNear = (value: number, other: number): boolean => Math.abs(value - other) <= SAME_VALUE * Math.abs(value);

/** Turns the source's sensitivity into the derivative to the value in the model's files. */
function toModelValue({ name, logarithmic, value }: ParameterSummary, listed?: PestParameter): number {
  if (!logarithmic) return 1;
  value ??= listed && modelValue(listed);
  if (value) return 1 / value;
  throw new InputError(
    `the sensitivities are to the logarithm of ${name}, whose value is unknown: give --model or --pst`,
  );
}

/**
 * A whole input's sensitivity is to a multiplier of 1. A PEST parameter of its name with another value can only be the
 * input's own value, which must then be the same in every cell.
 */
function withInputValues(header: SensitivityHeader, control?: PestControl): { value?: number; factor: number }[] {
  const listed = new Map(control?.parameters.map((parameter) => [parameter.name.toLowerCase(), parameter]));
  return header.lumped.map(({ name, type, value }) => {
    const parameter = listed.get(name.toLowerCase());
    const isInput = INPUT_NAMES.includes(type ?? (value === undefined ? name : ""));
    if (!isInput || !parameter || isNear(1, modelValue(parameter))) return { value, factor: 1 };
    const wanted = modelValue(parameter);
    const cells = header.distributed.find((field) => field.name === name)?.cellValues;
    if (cells?.[0] && cells.every((cell) => cell === cells[0]) && isNear(cells[0], wanted)) {
      return { value: cells[0], factor: 1 / cells[0] };
    }
    if (parameter.transform === "fixed") return { value: wanted, factor: 0 };
    throw new InputError(
      `the parameter ${parameter.name} is ${wanted}, but the sensitivities to ${name} are to a multiplier, now 1, on that ` +
        `whole input. ${cells ? "The input is not that value in every cell" : "Without its cell values, the two cannot be related"}: ` +
        "make the parameter a multiplier with the value 1, or define it in the model's files",
      { file: control!.path },
    );
  });
}

/** Derivatives to every parameter's value as the model sees it: PEST applies scales, ties and logarithms itself. */
export function derivativesMatrix(header: SensitivityHeader, options: PestOptions): PestMatrix {
  const { sources, ...rest } = layOut(header, options);
  const listed = options.control?.parameters;
  const inputs = withInputValues(header, options.control);
  const columns = sources.map((source, index) => ({
    name: (listed ?? header.lumped)[index].name,
    terms:
      source < 0
        ? []
        : [{ source, factor: inputs[source].factor * toModelValue(header.lumped[source], listed?.[index]) }],
  }));
  return { ...rest, columns };
}

/** Derivatives to what PEST adjusts, at the values that the model ran with. */
export function jacobianMatrix(header: SensitivityHeader, options: PestOptions): PestMatrix {
  const { control, warn } = options;
  if (!control) {
    const { sources, ...rest } = layOut(header, options);
    const logarithmic = header.lumped.filter((parameter) => parameter.logarithmic).map(({ name }) => name);
    if (logarithmic.length)
      warn(`without --pst, these stay sensitivities to ln, where PEST's are to log10: ${listNames(logarithmic)}`);
    return {
      ...rest,
      columns: sources.map((source) => ({ name: header.lumped[source].name, terms: [{ source, factor: 1 }] })),
    };
  }

  const { parameters } = control;
  const { columns: plain, ...rest } = derivativesMatrix(header, options);
  const inputs = withInputValues(header, control);
  const ranWith = parameters.map((listed, index) => inputs[plain[index].terms[0]?.source]?.value ?? modelValue(listed));
  const moved = parameters.flatMap((listed, index) =>
    !isNear(ranWith[index], modelValue(listed))
      ? [`${listed.name} (${ranWith[index]}, not ${modelValue(listed)})`]
      : [],
  );
  if (moved.length)
    warn(`the Jacobian is at the model's values, which differ from those of ${control.path}: ${listNames(moved)}`);

  const columns = parameters.map(({ name }) => ({ name, terms: [] as Term[] }));
  parameters.forEach((parameter, index) => {
    if (parameter.transform === "fixed") return;
    const owner = parameter.parent ?? index;
    const { name, transform, value, scale, offset } = parameters[owner];
    const current = (ranWith[owner] - offset) / scale;
    if (transform === "log" && !(current > 0)) {
      throw new InputError(`${name} is log-transformed, but its value is ${current}`, { file: control.path });
    }
    const ratio = owner === index ? 1 : parameter.value / value;
    const chain = parameter.scale * ratio * (transform === "log" ? current * Math.LN10 : 1);
    columns[owner].terms.push(...plain[index].terms.map(({ source, factor }) => ({ source, factor: factor * chain })));
  });
  return { ...rest, columns: columns.filter((_, index) => isAdjustable(parameters[index])) };
}

/** Hands on each entry that is not 0, in the order of the source's rows. */
export async function forEachEntry(
  { rows }: Sensitivities,
  { rowOf, columns }: PestMatrix,
  take: (row: number, column: number, value: number) => void,
): Promise<void> {
  let index = 0;
  for await (const { lumped } of rows) {
    const row = rowOf[index++];
    for (let column = 0; row >= 0 && column < columns.length; column++) {
      let value = 0;
      for (const { source, factor } of columns[column].terms) value += factor * lumped[source];
      if (value !== 0) take(row, column, value);
    }
  }
}
