import { InputError, suggestion, type Place } from "@adj/base";
import { parseNumber } from "@adj/fortran";
import { readInterface, type ModelInterface } from "./model-interface.js";
import { number, readSections, sectionRows, text, type Row } from "./sections.js";

export interface PestParameter {
  name: string;
  transform: "none" | "log" | "fixed" | "tied";
  /** PARVAL1. The model gets value × scale + offset. */
  value: number;
  scale: number;
  offset: number;
  /** For a tied parameter: the index of the one it follows. */
  parent?: number;
  place: Place;
}

export interface PestObservation {
  name: string;
  /** NaN where the row has none, as is the weight. */
  value: number;
  /** Of the residual, not of its square. */
  weight: number;
  group: string;
  place: Place;
}

export interface PriorEquation extends PestObservation {
  /** By index of parameter: the factor on its value or, for a log-transformed one, on its logarithm. */
  factors: Map<number, number>;
  /** The left side, at PARVAL1. */
  modelled: number;
}

/** What a PEST control file says about the rows and columns of a Jacobian, and about the model. */
export interface PestControl {
  path: string;
  /** The control file and the tables that it names. */
  inputPaths: string[];
  parameters: PestParameter[];
  observations: PestObservation[];
  prior: PriorEquation[];
  /** Read on demand, as a Jacobian file can be written without it. Its tables are added to `inputPaths`. */
  modelInterface(): ModelInterface;
}

export const isAdjustable = ({ transform }: PestParameter): boolean => transform === "none" || transform === "log";

/** What the model is given. */
export const modelValue = ({ value, scale, offset }: PestParameter): number => value * scale + offset;

const PARAMETER_COLUMNS = "parnme partrans parchglim parval1 parlbnd parubnd pargp scale offset".split(" ");
const TRANSFORMS: PestParameter["transform"][] = ["none", "log", "fixed", "tied"];

function parameterOf(row: Row): PestParameter {
  const name = text(row, "parnme");
  const transform = TRANSFORMS.find((known) => known === text(row, "partrans").toLowerCase());
  if (!transform) throw new InputError(`PARTRANS of ${name} must be one of ${TRANSFORMS.join(", ")}`, row.place);
  const [value, scale, offset] = [number(row, "parval1"), number(row, "scale", 1), number(row, "offset", 0)];
  if (scale === 0) throw new InputError(`SCALE of ${name} is 0`, row.place);
  return { name, transform, value, scale, offset, place: row.place };
}

function observationOf(row: Row, name = text(row, "obsnme")): PestObservation {
  const [value, weight] = [number(row, "obsval", NaN), number(row, "weight", NaN)];
  return { name, value, weight, group: row.fields.obgnme ?? "", place: row.place };
}

/** After the equals sign come the value, the weight and the group. */
function priorFields([pilbl, ...words]: string[]): Row["fields"] {
  const [left, right = ""] = words.join(" ").split("=");
  const [value, weight, obgnme] = right.trim().split(" ");
  return { pilbl, equation: `${left}=${value}`, weight, obgnme };
}

function parameterFields(words: string[], place: Place): Row["fields"] {
  if (words.join("").includes("=")) throw new InputError("secondary parameters (equations) are not supported", place);
  if (words.length === 2) return { tied: words[0], partied: words[1] };
  return Object.fromEntries(PARAMETER_COLUMNS.map((column, index) => [column, words[index]]));
}

type Find = (name: string, place: Place) => number;

function indexNames(rows: Row[], column: string): Map<string, number> {
  const indices = new Map<string, number>();
  rows.forEach((row, index) => {
    const name = text(row, column);
    if (indices.has(name.toLowerCase())) throw new InputError(`${name} is listed twice`, row.place);
    indices.set(name.toLowerCase(), index);
  });
  return indices;
}

function equationOf(row: Row, parameters: PestParameter[], find: Find): PriorEquation {
  const name = text(row, "pilbl");
  const [left, right = ""] = text(row, "equation").split("=");
  const term = /\s*([-+]?)\s*([-+]?[\d.]+(?:[ed][-+]?\d+)?)\s*\*\s*(?:log\(\s*([^\s)]+)\s*\)|(\S+))\s*/giy;
  const factors = new Map<number, number>();
  let [length, modelled] = [0, 0];
  for (const [whole, sign, factor, logged, plain] of left.matchAll(term)) {
    const index = find(logged ?? plain, row.place);
    const { transform, value } = parameters[index];
    if (transform !== (logged ? "log" : "none")) {
      const cited = logged ? `log(${logged})` : plain;
      throw new InputError(`${name} cites ${cited}, but that parameter's PARTRANS is ${transform}`, row.place);
    }
    const signed = (sign === "-" ? -1 : 1) * parseNumber(factor);
    factors.set(index, (factors.get(index) ?? 0) + signed);
    modelled += signed * (logged ? Math.log10(value) : value);
    length += whole.length;
  }
  if (!length || length < left.length || [...factors.values()].some(Number.isNaN)) {
    throw new InputError(`expected FACTOR * PARNME or FACTOR * log(PARNME) in each term of ${name}`, row.place);
  }
  return { ...observationOf({ ...row, fields: { ...row.fields, obsval: right.trim() } }, name), factors, modelled };
}

/** Reads a control file of version 1, or of version 2 with its external tables. */
export async function readPestControl(path: string): Promise<PestControl> {
  const sections = readSections(path);
  const inputPaths = [path];
  const rowsOf = (title: string, fields: typeof parameterFields): Row[] =>
    sectionRows(sections, title, fields, inputPaths);
  const parameterRows = rowsOf("parameter data", parameterFields);
  const observationRows = rowsOf("observation data", ([obsnme, obsval, weight, obgnme]) => ({
    obsnme,
    obsval,
    weight,
    obgnme,
  }));
  const priorRows = rowsOf("prior information", priorFields);

  const definitions = parameterRows.filter(({ fields }) => !fields.tied);
  const parameters = definitions.map(parameterOf);
  const indices = indexNames(definitions, "parnme");
  const find: Find = (name, place) => {
    const index = indices.get(name.toLowerCase());
    if (index === undefined)
      throw new InputError(`${name} is not a parameter.${suggestion(name, indices.keys())}`, place);
    return index;
  };
  for (const { fields, place } of parameterRows) {
    const child = parameters[find(fields.tied ?? fields.parnme, place)];
    if (child.transform === "tied" && fields.partied) child.parent = find(fields.partied, place);
  }
  parameters.forEach(({ name, transform, parent }, index) => {
    if (transform !== "tied" || (parent !== undefined && isAdjustable(parameters[parent]) && parameters[parent].value))
      return;
    throw new InputError(
      `${name} must be tied to an adjustable parameter whose PARVAL1 is not 0`,
      definitions[index].place,
    );
  });

  indexNames(observationRows, "obsnme");
  const observations = observationRows.map((row) => observationOf(row));
  const prior = priorRows.map((row) => equationOf(row, parameters, find));
  if (!parameters.some(isAdjustable) || !observations.length) {
    throw new InputError(`there is no ${observations.length ? "adjustable parameter" : "observation"}`, { file: path });
  }
  const counts = sections.get("control data")?.[1];
  const [parameterCount, observationCount, , priorCount] = counts?.words.map(Number) ?? [];
  const listed = [parameters.length, observations.length, prior.length].join(", ");
  const stated = [parameterCount, observationCount, priorCount].join(", ");
  if (counts && stated !== listed) {
    throw new InputError(`NPAR, NOBS and NPRIOR are ${stated}, but the file lists ${listed}`, counts.place);
  }
  return {
    path,
    inputPaths,
    parameters,
    observations,
    prior,
    modelInterface: () => readInterface(path, sections, inputPaths),
  };
}
