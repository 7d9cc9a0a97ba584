// JavaScript callers have no compiler, and a misspelt option would silently give another result.
import { inspect } from "node:util";
import { InputError, printable, suggestion, type Warn } from "@adj/base";
import { TABLE_NAMES } from "@adj/formats";
import { STYLES } from "@adj/simulation";
import { METHODS } from "../differentiate.js";
import type { WarningOptions } from "./option-types.js";

type Rule = [expected: string, holds: (value: unknown) => boolean];
type Rules = Record<string, Rule>;

const isWhole = (value: unknown, most = Infinity): boolean =>
  Number.isInteger(value) && Number(value) >= 1 && Number(value) <= most;
const isText = (value: unknown): boolean => typeof value === "string";
const oneOf = (...choices: unknown[]): Rule => [`one of ${choices.join(", ")}`, (value) => choices.includes(value)];
const upTo = (most: number): Rule => [`a whole number from 1 to ${most}`, (value) => isWhole(value, most)];

const FLAG = oneOf(true, false);
export const TEXT: Rule = ["a string", isText];
export const NUMBER: Rule = ["a finite number", Number.isFinite];
const TEXTS: Rule = ["an array of strings", (value) => Array.isArray(value) && value.every(isText)];
export const PATHS: Rule = [
  "a path, or an array of paths",
  (value) => [value].flat().length > 0 && [value].flat().every(isText),
];
export const TABLE: Rule = ["a path, or an array of rows", (value) => isText(value) || Array.isArray(value)];
export const RECORD: Rule = ["a plain object", (value) => Object.prototype.toString.call(value) === "[object Object]"];

export const WARNING: Rules = { warn: ["a function", (value) => typeof value === "function"] };
export const STYLE: Rules = { like: ['one of "2007", "adj"', oneOf(...STYLES)[1]] };
export const FORWARD: Rules = {
  follow: PATHS,
  threads: upTo(256),
  memory: NUMBER,
  solver: oneOf("auto", "direct", "multigrid"),
};
export const BACKWARD: Rules = {
  ...STYLE,
  observations: TABLE,
  only: TEXTS,
  gradient: FLAG,
  shard: [
    "{ index, count } with index from 1 to count",
    (value) => isWhole(Object(value).count) && isWhole(Object(value).index, Object(value).count),
  ],
};
export const ASSEMBLE: Rules = { wrt: TEXTS, lumpedOnly: FLAG, pilotPoints: RECORD };
export const PILOT_POINTS: Rules = {
  points: TEXTS,
  arrays: TEXTS,
  factors: TEXTS,
  prefixes: TEXTS,
  multiplier: FLAG,
  transform: oneOf("log", "none"),
};
export const TRANSPORT: Rules = { locations: TEXT, velsens: TEXT, perArea: FLAG };
export const JACOBIAN: Rules = { ...BACKWARD, wrt: TEXTS, pilotPoints: RECORD, method: oneOf(...METHODS) };
const { observations, only, gradient, shard } = BACKWARD;
export const VERIFY: Rules = {
  observations,
  only,
  gradient,
  shard,
  wrt: TEXTS,
  pilotPoints: RECORD,
  cells: FLAG,
  sensitivities: RECORD,
};
export const REPORT: Rules = {
  title: TEXT,
  only: TEXTS,
  wrt: TEXTS,
  maxMb: ["a whole number from 1", (value) => isWhole(value)],
  digits: oneOf(2, 3, 4, 5),
};
export const KIND: Rules = { ...WARNING, kind: oneOf("fwd", "lam", "sens") };
export const READ: Rules = {
  grid: ["{ layers, rows, columns }", (value) => ["layers", "rows", "columns"].every((n) => isWhole(Object(value)[n]))],
  model: RECORD,
  allowMissing: FLAG,
};
export const WRITE: Rules = {
  ...STYLE,
  to: TEXT,
  table: oneOf(...TABLE_NAMES),
  cutoff: ["a number from 0 to 1", (value) => typeof value === "number" && value >= 0 && value <= 1],
  binary: FLAG,
  pvalues: FLAG,
  iadjfm: upTo(21),
  scaled: FLAG,
  names: FLAG,
  crs: TEXT,
  cells: FLAG,
  pst: TEXT,
};

export function check(what: string, value: unknown, [expected, holds]: Rule): void {
  if (!holds(value)) throw new InputError(`${what} must be ${expected}, but is ${inspect(value, { depth: 0 })}`);
}

export function checkOptions(options: object, ...accepted: Rules[]): void {
  check("the options", options, RECORD);
  const rules = new Map(accepted.flatMap((some) => Object.entries(some)));
  for (const [name, value] of Object.entries(options)) {
    const rule = rules.get(name);
    if (!rule) throw new InputError(`there is no option ${name} here.${suggestion(name, [...rules.keys()])}`);
    if (value !== undefined) check(name, value, rule);
  }
}

/** Each message is passed on once, however many times a calibration runs the model. */
export function warningsOf({
  warn = (text) => console.warn(`adj: warning: ${printable(text)}`),
}: WarningOptions): Warn {
  const told = new Set<string>();
  return (message) => {
    if (!told.has(message)) warn(message);
    told.add(message);
  };
}
