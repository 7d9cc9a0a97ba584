import { InputError, listNames, suggestion, type Place } from "@adj/base";
import { tablesAt, type Feature, type Model, type TimeStep } from "@adj/flow";
import type { EntryGroup, UnknownGroup } from "./spec.js";

/** A quantity of one reach, lake or well. */
export interface FeatureTarget {
  feature: number;
  /** From 0. */
  member: number;
  quantity: string;
}

/** What a row of observations says of a feature. */
export interface FeatureRow {
  name: string;
  /** Such as `sfr-flow`. */
  type: string;
  id?: string;
  package?: string;
  model?: string;
  at: Place;
}

const same = (a: string | undefined, b: string): boolean => a?.toUpperCase() === b.toUpperCase();

/** The types of observation that a model's features offer. */
export function featureTypes({ features = [] }: Model): string[] {
  return [
    ...new Set(
      features.flatMap(({ type, quantities = {} }) => Object.keys(quantities).map((name) => `${type}-${name}`)),
    ),
  ];
}

/** @param row Its type is one of `featureTypes`. */
export function findFeature({ features = [] }: Model, row: FeatureRow): FeatureTarget {
  const [type, quantity] = row.type.split(/-(.*)/);
  const ofType = features.filter((feature) => feature.type === type);
  const fullName = ({ name, modelName }: Feature): string => (modelName ? `${name} of model ${modelName}` : name);
  const fitting = ofType.filter(
    ({ name, modelName }) =>
      (!row.package || same(name, row.package)) && (!row.model || !modelName || same(modelName, row.model)),
  );
  if (fitting.length !== 1) {
    const fault = fitting.length
      ? "could be in several packages: choose with the package or model column"
      : "is in no package of the model";
    throw new InputError(
      `observation ${row.name} ${fault}. The ${type.toUpperCase()} packages are ${listNames(ofType.map(fullName))}`,
      row.at,
    );
  }
  return { feature: features.indexOf(fitting[0]), member: memberOf(fitting[0], row), quantity };
}

/** A number counts from 1, except where members go by their names alone. */
function memberOf({ kind, name, count, labels = [], goesByLabel }: Feature, row: FeatureRow): number {
  const { id, at } = row;
  if (!id) throw new InputError(`observation ${row.name} needs an id, which says what ${kind} of ${name} it is in`, at);
  if (!goesByLabel && /^\d+(\.0*)?$/.test(id)) {
    if (Number(id) >= 1 && Number(id) <= count) return Number(id) - 1;
    throw new InputError(`observation ${row.name} is in ${kind} ${id}, but ${name} has 1 to ${count}`, at);
  }
  const named = [...labels.keys()].filter((member) => same(labels[member], id));
  if (named.length === 1) return named[0];
  const fault = named.length
    ? `has ${named.length} of that name: give a number.`
    : `has none of that name.${suggestion(id, labels)}`;
  throw new InputError(`observation ${row.name} is in ${kind} ${id}, but ${name} ${fault}`, at);
}

/** What adds up to the quantity in a step. */
export function featureGroups(
  model: Model,
  { feature, member, quantity }: FeatureTarget,
  step: TimeStep,
): (EntryGroup | UnknownGroup)[] {
  const { unknowns, quantities } = model.features![feature];
  return quantities![quantity].map((part) => {
    const factor = part.factor ?? 1;
    if ("unknowns" in part)
      return { unknowns: Int32Array.of(unknowns[part.unknowns] + member), factors: Float64Array.of(factor) };
    const table = tablesAt(model, step).find(
      (index) => (model.tables[index] as { feature?: number }).feature === feature,
    )!;
    const members = part.members === "table" ? (model.tables[table] as { members?: Int32Array }).members : part.members;
    const entries = members
      ? Int32Array.from(members.keys()).filter((entry) => members[entry] === member)
      : Int32Array.of(member);
    return {
      tables: entries.map(() => table),
      entries,
      factors: new Float64Array(entries.length).fill(factor),
      flows: part.group,
    };
  });
}

/** Levels are not added up, so rows that share a name stay apart. */
export const isLevelType = (type: string): boolean => /(^|-)(head|stage)$/.test(type);
