// Finds where the numbers of a set-up's files land in a model, by reading it again with other numbers.
import { InputError } from "@adj/base";
import type { Simulation } from "@adj/simulation";
import type { Traced } from "../files/traced.js";
import { compareReadings, differs, ShapeChange, type Path } from "./differences.js";
import { describePath, landingsAt } from "./landing.js";
import type { PartsBuilder } from "./parts.js";
import type { Readings } from "./readings.js";
import { findSlopes, type BlackBox, type Move, type SparseSlopes } from "./sparse-slopes.js";

/** Says why the parameters in a number have no derivative. */
type Refuse = (number: Traced, reason: string) => void;

export interface Refusals {
  refuse: Refuse;
  /** Throws if what has been refused ends the work, so that a slow search for more can stop. */
  check(): void;
}

/** The entries of one array of the model that any field changes. They are outputs from `first` on. */
interface Watched {
  path: Path;
  first: number;
  entries: number[];
}

/** All that changes when all fields do. */
interface Survey {
  watched: Map<string, Watched>;
  base: number[];
  moved: number[];
}

/** Adds the map of each field's parameters onto the inputs. Whatever else a field changes is refused. */
export function traceFields(
  base: Simulation,
  readings: Readings,
  parts: PartsBuilder,
  { refuse, check }: Refusals,
): void {
  const { fields } = readings;
  if (!fields.length) return;
  const held = new Set<number>();
  const hold = (field: number, reason: string): void => {
    held.add(field);
    refuse(fields[field], reason);
    check();
  };
  const surveyOf = (first: number, end: number): Survey | string =>
    survey(base, () => readings.with((field) => (field >= first && field < end && canMove(field) ? 1 : 0)));
  const canMove = (field: number): boolean => !held.has(field) && !Number.isNaN(readings.stepOf(field, 2));

  let all = surveyOf(0, fields.length);
  if (typeof all === "string") {
    // A value may stand at the limit of what a reader takes.
    readings.aim(-1);
    const downward = surveyOf(0, fields.length);
    if (typeof downward === "string") {
      readings.aim(1);
      findFaults(0, fields.length, all, surveyOf, hold);
    }
    all = typeof downward === "string" ? surveyOf(0, fields.length) : downward;
  }
  if (typeof all === "string") throw new InputError(`the parameters cannot be traced: together they ${all}`);
  for (const field of fields.keys())
    if (Number.isNaN(readings.stepOf(field, 2))) hold(field, "have a space that is too narrow for a nearby value");

  const { watched } = all;
  const values = Float64Array.from(all.base);
  const box: BlackBox = {
    inputCount: fields.length,
    base: values,
    allMoved: Float64Array.from(all.moved),
    evaluate(moveOf) {
      const allowed = (field: number): Move => (canMove(field) ? moveOf(field) : 0);
      return outputsOf(base, readings.with(allowed), watched, values);
    },
    valueOf: (field) => fields[field].value,
    stepOf: (field, move) => readings.stepOf(field, move),
  };
  land(findSlopes(box), [...watched.values()], base, fields, parts, refuse);
}

/** Or what went wrong, as the end of a sentence about parameters. */
function survey(base: Simulation, read: () => Simulation): Survey | string {
  const found: Survey = { watched: new Map(), base: [], moved: [] };
  try {
    compareReadings(base, read(), (path, before, after) => {
      const [first, entries] = [found.base.length, [] as number[]];
      for (let entry = 0; entry < before.length; entry++) {
        if (!differs(before[entry], after[entry])) continue;
        if (!Number.isFinite(before[entry] - after[entry])) throw new ShapeChange([...path]);
        entries.push(entry);
        found.base.push(before[entry]);
        found.moved.push(after[entry]);
      }
      if (entries.length) found.watched.set(path.join("."), { path: [...path], first, entries });
    });
    return found;
  } catch (error) {
    if (error instanceof ShapeChange) return `change ${describePath(error.path, base)}, which is not differentiated`;
    if (error instanceof InputError) return `make the model unreadable when they change a little (${error.message})`;
    throw error;
  }
}

/** Bisects a range of fields that has a fault. */
function findFaults(
  first: number,
  end: number,
  fault: string,
  surveyOf: (first: number, end: number) => Survey | string,
  hold: (field: number, reason: string) => void,
): void {
  const middle = (first + end) >> 1;
  let isFound = false;
  for (const [from, to] of end - first > 1
    ? [
        [first, middle],
        [middle, end],
      ]
    : []) {
    const found = surveyOf(from, to);
    if (typeof found !== "string") continue;
    isFound = true;
    findFaults(from, to, found, surveyOf, hold);
  }
  for (let field = first; field < end && !isFound; field++) hold(field, fault);
}

function outputsOf(
  base: Simulation,
  reading: Simulation,
  watched: Survey["watched"],
  values: Float64Array,
): Float64Array {
  const outputs = values.slice();
  try {
    compareReadings(base, reading, (path, before, after) => {
      let array: Watched | undefined;
      for (let entry = 0, at = 0; entry < before.length; entry++) {
        if (!differs(before[entry], after[entry])) continue;
        array ??= watched.get(path.join("."));
        while (array && array.entries[at] < entry) at++;
        if (array?.entries[at] !== entry) throw new ShapeChange([...path]);
        outputs[array.first + at] = after[entry];
      }
    });
    return outputs;
  } catch (error) {
    if (!(error instanceof ShapeChange)) throw error;
    throw new InputError(
      `the parameters cannot be traced: some change ${describePath(error.path, base)}, but not all together`,
    );
  }
}

function land(
  { outputs, inputs, slopes, unproven }: SparseSlopes,
  watched: Watched[],
  base: Simulation,
  fields: Traced[],
  parts: PartsBuilder,
  refuse: Refuse,
): void {
  const linked = new Set(unproven.size ? outputs : []);
  const orphan = [...unproven].find((output) => !linked.has(output));
  if (orphan !== undefined) {
    const { path } = watched.findLast(({ first }) => first <= orphan)!;
    throw new InputError(`the parameters cannot be traced: only together do they change ${describePath(path, base)}`);
  }
  let link = 0;
  for (const { path, first, entries } of watched) {
    const landings = landingsAt(path, base).map(({ name, factorAt }) => ({ add: parts.adderTo(name), factorAt }));
    const place = describePath(path, base);
    for (; outputs[link] < first + entries.length; link++) {
      const [entry, field] = [entries[outputs[link] - first], fields[inputs[link]]];
      if (!landings.length) refuse(field, `reach ${place}, which is not differentiated`);
      else if (unproven.has(outputs[link])) refuse(field, `do not change ${place} smoothly`);
      for (const { add, factorAt } of landings) {
        if (Number.isFinite(factorAt(entry))) add(entry, slopes[link] * factorAt(entry), field);
        else refuse(field, `reach ${place} where it is 0, which is not differentiated`);
      }
    }
  }
}
