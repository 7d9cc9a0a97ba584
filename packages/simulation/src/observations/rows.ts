import { InputError, listNames, type Place, suggestion } from "@adj/base";
import { describeCell, findModel, gridModels } from "../grid.js";
import type { Series } from "./catalogue.js";
import type { ObservationContext } from "./context.js";
import { looksLikeDate, type SheetDates } from "./dates.js";
import { featureGroups, findFeature } from "./features.js";
import { findSeries, findTotal, hasSeries, type NamingRow, type Total, totalTypes } from "./named.js";
import type { SheetNumbers } from "./sheet-numbers.js";
import { FILE_TYPES, type ObservationKind, type StepShare } from "./spec.js";
import type { Columns, SheetRow } from "./spreadsheet.js";

const PLACES = ["layer", "row", "column", "cell", "node", "x", "y"] as const;
export const NUMBERS = [...PLACES, "time", "observed", "weight"] as const;
export type Column = "name" | "type" | "id" | "package" | "model" | (typeof NUMBERS)[number];
const NO_VALUE = /^(|-?nan|#?n\/?a|null|none)$/i;
type Cells = SheetRow<Column>["cells"];

/** @param hasNames The model has observations of its own, which a name alone can choose. */
export function tableColumns(hasNames: boolean): Columns<Column> {
  return {
    required: ["name", "time"],
    places: [
      ["layer", "row", "column"],
      ["layer", "cell"],
      ["node"],
      ["x", "y"],
      ["id"],
      ["package"],
      ...(hasNames ? [[]] : []),
    ],
    optional: ["layer", "observed", "weight", "type", "model"],
    aliases: new Map([
      ["lay", "layer"],
      ["col", "column"],
      ["boundname", "id"],
      ["date", "time"],
      ["datetime", "time"],
      ["easting", "x"],
      ["northing", "y"],
    ]),
  };
}

/** What a row observes: a cell, one of the model's own observations, or a sum that it can state for any step. */
type Subject = { kind: ObservationKind; cell?: number; series?: Series; groupsAt?: Total["groupsAt"] };

export interface Row extends Subject {
  name: string;
  /** It has the name of the model's observation, and not one of its own. */
  isUnnamed: boolean;
  time: number;
  shares: StepShare[];
  observed?: number;
  /** Undefined where the cell is empty. */
  weight?: number;
  at: Place;
}

export function readRow(
  { cells, at }: SheetRow<Column>,
  { numbers, dates }: { numbers: SheetNumbers; dates: SheetDates },
  context: ObservationContext,
): Row {
  const number = (column: Column): number => numbers.read(cells[column] ?? "", column, at);
  const name = cells.name?.replace(/\s*\n\s*/g, " ");
  if (!name) throw new InputError("the observation has no name", at);
  const row: NamingRow = { ...cells, name, type: cells.type?.toLowerCase() || undefined, at };
  const subject = subjectOf(row, cells, number, context);
  const time = looksLikeDate(cells.time!) ? dates.time(cells.time!, name, at) : number("time");
  const shares = context.time(subject.kind, 1, time, name, at).filter(({ share }) => share !== 0);
  const weight = cells.weight === undefined ? 1 : cells.weight ? number("weight") : undefined;
  if (weight !== undefined && weight < 0) throw new InputError(`the weight of ${name} is negative (${weight})`, at);
  const observed = NO_VALUE.test(cells.observed ?? "") ? undefined : number("observed");
  return { ...subject, name, isUnnamed: !!subject.series && !cells.id, time, shares, observed, weight, at };
}

function subjectOf(
  row: NamingRow,
  cells: Cells,
  number: (column: Column) => number,
  context: ObservationContext,
): Subject {
  const { flow, featureTypes } = context;
  const { name, type, at } = row;
  if (type && featureTypes.includes(type)) return featureSubject({ ...row, type }, context);
  const hasPlace = PLACES.some((column) => cells[column]);
  const types = [...new Set([...Object.keys(FILE_TYPES), ...featureTypes, ...(hasPlace ? [] : totalTypes(flow))])];
  if (type && !types.includes(type)) {
    const reason = `the type of ${name} is "${cells.type}", but must be one of ${types.join(", ")}`;
    throw new InputError(`${reason}.${suggestion(type, types)}`, at);
  }
  if (!hasPlace && type !== "head") {
    const { catalogue } = flow;
    const isOwn = catalogue && !type && (hasSeries(catalogue, row.id || name) || (!row.id && !row.package));
    if (isOwn) {
      const series = findSeries(catalogue, row);
      return { kind: series.kind, series };
    }
    if (row.id || row.package) return findTotal(row, context);
    if (type && !Object.hasOwn(FILE_TYPES, type))
      throw new InputError(`observation ${name} needs an id or a package`, at);
  }
  const cell = cellOf(row, cells, number, context);
  if (context.boundaries.nodeOf(cell) < 0) {
    throw new InputError(`observation ${name} is at ${describeCell(flow.grid, cell)}, which is inactive`, at);
  }
  return { kind: (type ?? "head") as ObservationKind, cell };
}

function featureSubject(row: NamingRow & { type: string }, { flow: { model, grid } }: ObservationContext): Subject {
  const target = findFeature(model, row);
  const node = model.features![target.feature].cells[target.member];
  return {
    kind: row.type as ObservationKind,
    ...(node >= 0 && { cell: grid.cellOfNode[node] }),
    groupsAt: (step) => featureGroups(model, target, step),
  };
}

function cellOf(row: NamingRow, cells: Cells, number: (column: Column) => number, context: ObservationContext): number {
  const { grid } = context.flow;
  const { name, at } = row;
  const hasIndex = cells.row || cells.column || cells.cell || cells.node;
  if (!hasIndex && (cells.x || cells.y)) {
    const [layer, model] = [cells.layer ? number("layer") : undefined, row.model ? modelOf(row, context) : undefined];
    return context.points.cellOf({ name, at, x: number("x"), y: number("y"), layer, model });
  }
  const model = modelOf(row, context);
  const { layers, rows, columns } = gridModels(grid)[model];
  const given = (["node", "cell", "column"] as const).filter((column) => cells[column]);
  if (given.length > 1) throw new InputError(`observation ${name} has both a ${given[0]} and a ${given[1]}`, at);
  const by =
    given[0] ?? (["column", "cell", "node"] as const).find((column) => cells[column] !== undefined) ?? "column";
  if (by === "column")
    return context.cell({ layer: number("layer"), row: number("row"), column: number(by), model }, name, at);
  const [index, count] = [number(by), rows * columns * (by === "node" ? layers : 1)];
  if (!Number.isInteger(index) || index < 1 || index > count) {
    throw new InputError(`observation ${name} is in ${by} ${index}, but the ${by}s are 1 to ${count}`, at);
  }
  return context.cell({ layer: by === "node" ? 1 : number("layer"), row: 1, column: 1, model }, name, at) + index - 1;
}

function modelOf({ name, model, at }: NamingRow, { flow: { grid } }: ObservationContext): number {
  const names = gridModels(grid).flatMap((other) => other.name ?? []);
  if (!names.length || (!model && !grid.models)) return 0;
  const index = model ? findModel(grid, model) : -1;
  if (index >= 0) return index;
  const fault = model ? `is in the model ${model}` : "needs a model column";
  throw new InputError(`observation ${name} ${fault}, and the flow models are ${listNames(names)}`, at);
}
