// Rows of observations that give a name in place of a cell: of a model's own observation, a boundary or a package.
import { append, InputError, indicesWhere, listNames, type Place, suggestion } from "@adj/base";
import { tablesAt, type StressTable, type TimeStep } from "@adj/flow";
import type { Catalogue, CataloguedPackage, Series } from "./catalogue.js";
import type { ObservationContext } from "./context.js";
import { type CataloguedModel, seriesGroups } from "./series.js";
import type { Group, ObservationKind } from "./spec.js";

export interface NamingRow {
  name: string;
  /** In lower case. */
  type?: string;
  id?: string;
  package?: string;
  model?: string;
  at: Place;
}

/** The flow into the aquifer from some boundaries together. */
export interface Total {
  kind: ObservationKind;
  groupsAt(step: TimeStep): Group[];
}

/** The packages of a model without a catalogue, which has one of each type at most. */
const PACKAGE_TYPES: Partial<Record<StressTable["kind"], string>> = {
  well: "WEL",
  drain: "DRN",
  "return-drain": "DRT",
  river: "RIV",
  "general-head": "GHB",
  recharge: "RCH",
  evapotranspiration: "EVT",
  "segmented-evapotranspiration": "ETS",
};

export const totalKind = (type: string): ObservationKind =>
  /^(drn|riv|ghb|chd|drt)$/i.test(type) ? (type.toLowerCase() as ObservationKind) : `${type.toLowerCase()}-total`;

const fits = (name: string, given: string | undefined): boolean => !given || name.toUpperCase() === given.toUpperCase();

const indices = new WeakMap<Series[], Map<string, Series[]>>();

function named(all: Series[], name: string): Series[] {
  if (!indices.has(all)) {
    const index = new Map<string, Series[]>();
    for (const series of all) append(index, series.name, series);
    indices.set(all, index);
  }
  return indices.get(all)!.get(name.toUpperCase()) ?? [];
}

/** The model's own observation that a row means: by its `id` or else its name. */
export function findSeries({ observations, packages }: Catalogue, row: NamingRow): Series {
  const name = row.id || row.name;
  const found = named(observations, name).filter(({ package: index }) => isIn(packages[index], row));
  if (found.length === 1) return found[0];
  const owners = found.map(({ package: index }) => `${packages[index].name} of ${packages[index].model}`);
  const hint = suggestion(name, new Set(observations.map((series) => series.name)));
  throw new InputError(
    found.length
      ? `${found.length} OBS6 observations are named ${name}, in ${listNames(owners)}: choose with the package or model column`
      : `${row.name} has no cell, and no OBS6 file has an observation named ${name}.${hint}`,
    row.at,
  );
}

export const hasSeries = ({ observations }: Catalogue, name: string): boolean => named(observations, name).length > 0;

const isIn = ({ name, type, model }: CataloguedPackage, row: NamingRow): boolean =>
  (fits(name, row.package) || fits(type, row.package)) && fits(model, row.model);

/** The types of package that have a total, in lower case. */
export function totalTypes(flow: CataloguedModel): string[] {
  const listed = flow.catalogue?.packages.filter(({ total }) => total).map(({ type }) => type);
  const types = listed ?? [...Object.values(PACKAGE_TYPES), ...(flow.model.features ?? []).map(({ type }) => type)];
  return [...new Set(types.map((type) => type.toLowerCase()))];
}

/** The total of the boundaries named by a row's `id` or, without one, of its whole `package`. */
export function findTotal(row: NamingRow, context: ObservationContext): Total {
  const { flow } = context;
  if (!flow.catalogue) return packageByType(row, context);
  const all = flow.catalogue.packages.filter(({ total }) => total);
  const ofType = all.filter((listed) => fits(listed.type, row.type) && isIn(listed, row));
  const byName = ofType.filter(({ name }) => fits(name, row.package));
  const packages = byName.length ? byName : ofType;
  if (!packages.length) throw noPackage(row, [...new Set(all.map(({ name }) => name))]);
  const { id } = row;
  const series = packages.flatMap(({ total, boundaries }) => (id ? named(boundaries, id) : total!));
  if (!series.length) {
    const names = packages.flatMap(({ boundaries }) => boundaries.map(({ name }) => name));
    throw new InputError(
      `observation ${row.name} is of ${id}, which is no boundary name.${suggestion(id!, names)}`,
      row.at,
    );
  }
  const kinds = [...new Set(series.map(({ kind }) => kind))];
  if (kinds.length > 1) {
    throw new InputError(`observation ${row.name} could be in packages of several types: give its type`, row.at);
  }
  return { kind: kinds[0], groupsAt: ({ index }) => series.flatMap((one) => seriesGroups(flow, one, index)) };
}

function noPackage(row: NamingRow, known: string[]): InputError {
  const what = [row.type?.toUpperCase(), "package", row.package, row.model && `in model ${row.model}`].filter(Boolean);
  return new InputError(
    `observation ${row.name} needs the ${what.join(" ")}, but there are only ${listNames(known)}`,
    row.at,
  );
}

function packageByType(row: NamingRow, { flow: { model, grid }, boundaries }: ObservationContext): Total {
  if (row.id) throw new InputError(`observation ${row.name} has an id, but only MODFLOW 6 has boundary names`, row.at);
  const type = row.package!.toUpperCase();
  const typeOf = (table: StressTable): string | undefined =>
    "feature" in table ? model.features![table.feature].type.toUpperCase() : PACKAGE_TYPES[table.kind];
  const types = model.tables.map(typeOf);
  const known = [...new Set(["CHD", ...types.flatMap((other) => other ?? [])])];
  if (!known.includes(type) || !fits(type, row.type)) throw noPackage(row, known);
  const ones = ({ length }: Int32Array): Float64Array => new Float64Array(length).fill(1);
  const fixedNodes = ({ period }: TimeStep): Group[] => {
    const nodes = indicesWhere(
      model.nodes.count,
      (node) => boundaries.fixedFrom(grid.cellOfNode[node]) <= period,
    ).slice();
    return [{ nodes, factors: ones(nodes) }];
  };
  const entriesOf = (table: number): Group => {
    const { nodes } = model.tables[table];
    const entries = indicesWhere(nodes.length, (entry) => nodes[entry] >= 0).slice();
    return { tables: entries.map(() => table), entries, factors: ones(entries) };
  };
  const listed = (step: TimeStep): Group[] =>
    tablesAt(model, step)
      .filter((table) => types[table] === type)
      .map(entriesOf);
  return { kind: totalKind(type), groupsAt: type === "CHD" ? fixedNodes : listed };
}
