import { append, checkLimit, describePlace, InputError, type Place, suggestion, type Warn } from "@adj/base";
import type { TimeStep } from "@adj/flow";
import type { FlowModel } from "../flow-model.js";
import { describeCell } from "../grid.js";
import { ObservationContext } from "./context.js";
import { featureGroups, findFeature, isLevelType, type FeatureTarget } from "./features.js";
import { SheetNumbers } from "./sheet-numbers.js";
import {
  DEFAULT_DRY_VALUE,
  FILE_TYPES,
  type FlowKind,
  type FlowTerm,
  type ObservationKind,
  type ObservationSpec,
  type StepShare,
} from "./spec.js";
import { type Columns, readSheet, type SheetRow } from "./spreadsheet.js";

const NUMBERS = ["layer", "row", "column", "time", "observed", "weight"] as const;
type Column = "name" | "type" | "id" | "package" | "model" | (typeof NUMBERS)[number];

const COLUMNS: Columns<Column> = {
  required: ["name", "time"],
  places: [["layer", "row", "column"], ["id"]],
  optional: ["observed", "weight", "type", "package", "model"],
  aliases: new Map([
    ["lay", "layer"],
    ["col", "column"],
  ]),
};

interface Row {
  name: string;
  kind: ObservationKind;
  /** -1 for a feature. */
  cell: number;
  feature?: FeatureTarget;
  time: number;
  shares: StepShare[];
  observed?: number;
  /** Undefined where the cell is empty. */
  weight?: number;
  at: Place;
}

/** Reads the observations of `--obs`. Flow rows that share a name make one observation. */
export async function readObservationTable(path: string, flow: FlowModel, warn: Warn): Promise<ObservationSpec[]> {
  const sheet = await readSheet(path, COLUMNS, warn);
  if (!sheet.rows.length) throw new InputError("there are no observations under the header", { file: path });
  const texts = sheet.rows.flatMap(({ cells }) => NUMBERS.map((column) => cells[column] ?? ""));
  const numbers = new SheetNumbers(texts, sheet.delimiter);
  const context = new ObservationContext(flow, warn);

  const groups = new Map<string | Row, Row[]>();
  for (const sheetRow of sheet.rows) {
    const row = rowOf(sheetRow, numbers, context);
    const key = isLevelType(row.kind) ? row : row.name.toUpperCase();
    append(groups, key, row);
  }
  checkLimit("observations", groups.size, { file: path });
  const specs = [...groups.values()].map((rows) => observationOf(rows, context));
  context.finish(specs);
  return specs;
}

function rowOf({ cells, at }: SheetRow<Column>, numbers: SheetNumbers, context: ObservationContext): Row {
  const number = (column: Column): number => numbers.read(cells[column] ?? "", column, at);
  const name = cells.name?.replace(/\s*\n\s*/g, " ");
  if (!name) throw new InputError("the observation has no name", at);
  const kinds = [...Object.keys(FILE_TYPES), ...context.featureTypes];
  const kind = (cells.type?.toLowerCase() || "head") as ObservationKind;
  if (!kinds.includes(kind)) {
    throw new InputError(
      `the type of ${name} is "${cells.type}", but must be one of ${kinds.join(", ")}.${suggestion(kind, kinds)}`,
      at,
    );
  }
  const { model } = context.flow;
  const feature = kind in FILE_TYPES ? undefined : findFeature(model, { ...cells, name, type: kind, at });
  const cell = feature
    ? -1
    : context.cell({ layer: number("layer"), row: number("row"), column: number("column") }, name, at);
  if (!feature && context.boundaries.nodeOf(cell) < 0) {
    throw new InputError(`observation ${name} is at ${describeCell(context.flow.grid, cell)}, which is inactive`, at);
  }
  const time = number("time");
  const shares = context.time(kind, 1, time, name, at).filter(({ share }) => share !== 0);
  const weight = cells.weight === undefined ? 1 : cells.weight ? number("weight") : undefined;
  if (weight !== undefined && weight < 0) throw new InputError(`the weight of ${name} is negative (${weight})`, at);
  return {
    name,
    kind,
    cell,
    feature,
    time,
    shares,
    observed: cells.observed ? number("observed") : undefined,
    weight,
    at,
  };
}

function observationOf(rows: Row[], context: ObservationContext): ObservationSpec {
  const [{ name, kind, shares, time, at }] = rows;
  const [observed, weight] = [sharedValue(rows, "observed"), sharedValue(rows, "weight")];
  if (weight === undefined) throw new InputError(`the weight of ${name} is empty: give one, or 0 for none`, at);
  const common = {
    name,
    ...(observed === undefined ? {} : { observed }),
    weight,
    cells: rows.flatMap((row) => cellsOf(row, context.flow)),
  };
  if (kind === "head") {
    return {
      ...common,
      kind,
      proportions: [1],
      rowOffset: 0,
      columnOffset: 0,
      time: shares,
      dryValue: DEFAULT_DRY_VALUE,
    };
  }
  const other = rows.find((row) => row.time !== time);
  if (other) {
    context.warn(
      `${describePlace(other.at)}: ${name} sums flows at different times. For a series, give each time its own name`,
    );
  }
  return { ...common, kind, terms: termsOf(rows, context) };
}

/** The value that rows of one name give, on one of them or alike on several. */
function sharedValue(rows: Row[], column: "observed" | "weight"): number | undefined {
  const [first, ...rest] = rows.filter((row) => row[column] !== undefined);
  const other = rest.find((row) => row[column] !== first[column]);
  if (!other) return first?.[column];
  throw new InputError(
    `${other.name} has ${column} ${other[column]} here and ${first[column]} on line ${first.at.line}. ` +
      "Rows that share a name are summed, and have one value for the sum",
    other.at,
  );
}

/** One term for each kind of boundary and time step. */
function termsOf(rows: Row[], context: ObservationContext): FlowTerm[] {
  const alike = new Map<string, Row[]>();
  for (const row of rows) {
    const key = `${row.kind} ${row.time}`;
    append(alike, key, row);
  }
  return [...alike.values()].flatMap((members) =>
    members[0].shares.flatMap(({ step, share }) => {
      const groups = members[0].feature
        ? members.flatMap(({ feature }) => featureGroups(context.flow.model, feature!, context.stepAt(step)))
        : [groupOf(members, context.stepAt(step), context)];
      return groups.map((group) => ({ step, share, group }));
    }),
  );
}

/** Where maps mark a row. */
function cellsOf({ cell, feature }: Row, { model, grid }: FlowModel): number[] {
  if (!feature) return [cell];
  const node = model.features![feature.feature].cells[feature.member];
  return node < 0 ? [] : [grid.cellOfNode[node]];
}

function groupOf(
  rows: Row[],
  { period, indexInPeriod }: TimeStep,
  { boundaries, flow }: ObservationContext,
): FlowTerm["group"] {
  const kind = rows[0].kind as FlowKind;
  const refuse = ({ name, cell, at }: Row, lack: string): InputError =>
    new InputError(`observation ${name} is at ${describeCell(flow.grid, cell)}, which has no ${lack}`, at);
  if (kind === "chd") {
    const free = rows.find(({ cell }) => boundaries.fixedFrom(cell) > period);
    if (free) throw refuse(free, `constant head in stress period ${period + 1}`);
    return {
      nodes: Int32Array.from(rows, ({ cell }) => boundaries.nodeOf(cell)),
      factors: new Float64Array(rows.length).fill(1),
    };
  }
  const list = boundaries.list(kind, period, indexInPeriod);
  const positions: number[] = [];
  for (const row of rows) {
    let position = list.cells.indexOf(row.cell);
    if (position < 0 && !flow.model.periods.some((_, other) => boundaries.list(kind, other).cells.includes(row.cell))) {
      throw refuse(row, `${kind.toUpperCase()} entry in any stress period`);
    }
    for (; position >= 0; position = list.cells.indexOf(row.cell, position + 1)) positions.push(position);
  }
  return boundaries.group(
    list,
    positions,
    positions.map(() => 1),
  );
}
