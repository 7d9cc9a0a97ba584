// Turns what a catalogue names into observations.
import { InputError } from "@adj/base";
import { groupBy, membersOf, timeSteps } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { modelOfCell } from "../grid.js";
import { type Catalogue, type Reading, readingAt, type Series } from "./catalogue.js";
import { DEFAULT_DRY_VALUE, type FlowTerm, type Group, type ObservationSpec, type StepShare } from "./spec.js";

export type CataloguedModel = FlowModel & { catalogue?: Catalogue };

/** The most cells that mark one observation on a map. */
const MOST_CELLS = 1000;

/** Every observation that the model defines, at each time step in which it has a value. */
export function allObservations(flow: CataloguedModel): ObservationSpec[] {
  const all = flow.catalogue?.observations ?? [];
  if (all.length === 0) throw new InputError("--obs all needs OBS6 files, and the model names no observation in one");
  const steps = timeSteps(flow.model.periods);
  const names = distinctNames(flow.catalogue!);
  return all.flatMap((series, index) =>
    steps.flatMap(({ index: step, totalTime }) => {
      const spec = seriesObservation(flow, series, [{ step, share: 1 }]);
      return spec ? [{ ...spec, name: timedName(names[index], totalTime) }] : [];
    }),
  );
}

export const timedName = (name: string, time: number): string => `${name}@${Number(time.toPrecision(12))}`;

/** A name that several packages use gets the model's or the package's name before it. */
function distinctNames({ observations, packages }: Catalogue): string[] {
  let names = observations.map(({ name }) => name);
  for (const part of ["name", "model"] as const) {
    const owners = new Map<string, Set<string>>();
    const ownerOf = (index: number): string => packages[observations[index].package][part];
    names.forEach((name, index) => owners.set(name, (owners.get(name) ?? new Set<string>()).add(ownerOf(index))));
    names = names.map((name, index) => (owners.get(name)!.size > 1 ? `${ownerOf(index)}/${name}` : name));
  }
  return names;
}

/** A series at one time, with its own name and a weight of 1. Undefined if it has no value then. */
export function seriesObservation(
  flow: CataloguedModel,
  series: Series,
  time: StepShare[],
): ObservationSpec | undefined {
  const readings = time.map(({ step }) => readingAt(series, step));
  if (!readings.every((reading) => reading !== undefined)) return undefined;
  const { name, kind } = series;
  const terms = time.flatMap((at) => seriesGroups(flow, series, at.step).map((group) => ({ ...at, group })));
  const common = { name, weight: 1, cells: cellsOfTerms(flow, terms) };
  if (kind === "head") {
    return { ...common, kind, proportions: [1], rowOffset: 0, columnOffset: 0, time, dryValue: DEFAULT_DRY_VALUE };
  }
  const constant = readings.reduce((sum, reading, n) => sum + time[n].share * (reading.constant ?? 0), 0);
  return { ...common, kind, terms, ...(constant !== 0 && { constant }) };
}

/** The steps of a series share their groups for as long as its reading and its table stay the same. */
const latestGroups = new WeakMap<Reading, { table: number; groups: Group[] }>();

export function seriesGroups(flow: CataloguedModel, series: Series, step: number): Group[] {
  const reading = readingAt(series, step);
  if (!reading) return [];
  const table = flow.catalogue!.packages[series.package].tables[step];
  if (latestGroups.get(reading)?.table !== table)
    latestGroups.set(reading, { table, groups: groupsOf(flow, reading, table) });
  return latestGroups.get(reading)!.groups;
}

function groupsOf(flow: FlowModel, { unknowns, flows = [], faces, initialHeads }: Reading, table: number): Group[] {
  const factors = (terms: { weight: number }[]): Float64Array => Float64Array.from(terms, ({ weight }) => weight);
  const groups: Group[] = [];
  if (unknowns?.length)
    groups.push({ unknowns: Int32Array.from(unknowns, (term) => term.unknown), factors: factors(unknowns) });
  if (initialHeads?.length) {
    groups.push({ initialHeads: Int32Array.from(initialHeads, ({ node }) => node), factors: factors(initialHeads) });
  }
  if (faces?.length) groups.push(faceGroup(faces));
  if (table < 0) return groups;
  const { kind, nodes } = flow.model.tables[table];
  for (const name of new Set(flows.map(({ group }) => group))) {
    const terms = flows
      .filter(({ group }) => group === name)
      .flatMap(({ entry, weight }) =>
        entry === undefined ? [...nodes.keys()].map((each) => ({ entry: each, weight })) : [{ entry, weight }],
      );
    const entries = Int32Array.from(terms, ({ entry }) => entry);
    if (kind === "specified-head")
      groups.push(
        ...fixedGroups(
          flow,
          entries.map((entry) => nodes[entry]),
          factors(terms),
        ),
      );
    else
      groups.push({ tables: entries.map(() => table), entries, factors: factors(terms), ...(name && { flows: name }) });
  }
  return groups;
}

function faceGroup(faces: NonNullable<Reading["faces"]>): Group {
  return {
    into: Int32Array.from(faces, ({ into }) => into),
    from: Int32Array.from(faces, ({ from }) => from),
    factors: Float64Array.from(faces, ({ weight }) => weight),
  };
}

/** What a constant head gives another model counts for the exchange, and not for its own package. */
function fixedGroups({ grid, model }: FlowModel, nodes: Int32Array, factors: Float64Array): Group[] {
  const { lateral, vertical } = model;
  const modelOf = (node: number): number => modelOfCell(grid, grid.cellOfNode[node]);
  const sides = grid.models ? [lateral.from, lateral.to, vertical.upper, vertical.lower] : [];
  const crossing = [...nodes].flatMap((node, n) => {
    const neighbours = sides.flatMap((ends, side) =>
      [...membersOf(groupBy(ends, model.nodes.count), node)].map((face) => sides[side ^ 1][face]),
    );
    const foreign = [...new Set(neighbours)].filter((other) => modelOf(other) !== modelOf(node));
    return foreign.map((from) => ({ into: node, from, weight: factors[n] }));
  });
  return crossing.length ? [{ nodes, factors }, faceGroup(crossing)] : [{ nodes, factors }];
}

/** Where maps mark a sum. One over very many cells is not marked. */
export function cellsOfTerms({ grid, model }: FlowModel, terms: FlowTerm[]): number[] {
  const cells = new Set<number>();
  for (const { group } of terms) {
    if (group.factors.length > MOST_CELLS) return [];
    for (const node of nodesOfGroup(model, group))
      if (node >= 0 && node < model.nodes.count) cells.add(grid.cellOfNode[node]);
  }
  return [...cells];
}

function nodesOfGroup({ tables }: FlowModel["model"], group: Group): Iterable<number> {
  if ("entries" in group)
    return group.flows ? [] : group.entries.map((entry, n) => tables[group.tables[n]].nodes[entry]);
  if ("unknowns" in group) return group.unknowns;
  return "into" in group ? group.into : "nodes" in group ? group.nodes : [];
}
