import type { Simulation } from "@adj/simulation";

export type Path = readonly (string | number)[];

/** Two readings differ in more than the values of their numbers. */
export class ShapeChange extends Error {
  constructor(readonly path: Path) {
    super(`${path.join(".")} differs`);
  }
}

/** Is told of each array that may differ. A single number comes as an array of one. The path changes afterwards. */
export type Visit = (path: Path, before: ArrayLike<number>, after: ArrayLike<number>) => void;

/** Goes through all that a result can depend on. Named parameters and the job only say what to differentiate. */
export function compareReadings(before: Simulation, after: Simulation, visit: Visit): void {
  const [first, second] = [before, after].map((simulation) => ({ ...simulation, parameters: 0, job: 0 }));
  compare(first, second, [], visit);
}

function compare(before: unknown, after: unknown, path: (string | number)[], visit: Visit): void {
  if (before === after || Object.is(before, after)) return;
  if (typeof before === "number" && typeof after === "number") return visit(path, [before], [after]);
  if (typeof before === "function" && typeof after === "function") return;
  const isAlike = isObject(before) && isObject(after) && before.constructor === after.constructor;
  if (!isAlike || ((Array.isArray(before) || ArrayBuffer.isView(before)) && before.length !== after.length))
    throw new ShapeChange([...path]);
  if (ArrayBuffer.isView(before))
    return visit(path, before as unknown as ArrayLike<number>, after as unknown as ArrayLike<number>);
  const keys = Array.isArray(before) ? before.keys() : new Set([...Object.keys(before), ...Object.keys(after)]);
  for (const key of keys) {
    path.push(key);
    compare(before[key], after[key], path, visit);
    path.pop();
  }
}

const isObject = (value: unknown): value is Record<string | number, unknown> =>
  typeof value === "object" && value !== null;

export const differs = (a: number, b: number): boolean => a !== b && !(Number.isNaN(a) && Number.isNaN(b));
