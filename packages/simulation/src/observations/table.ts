import { append, checkLimit, describePlace, InputError, LIMITS, tallied, type Warn } from "@adj/base";
import type { TimeStep } from "@adj/flow";
import { describeCell } from "../grid.js";
import { isFile } from "../paths.js";
import { ObservationContext } from "./context.js";
import { SheetDates } from "./dates.js";
import { isLevelType } from "./features.js";
import { HeadPoints } from "./head-points.js";
import { type Column, NUMBERS, readRow, type Row, tableColumns } from "./rows.js";
import { allObservations, type CataloguedModel, cellsOfTerms, seriesObservation, timedName } from "./series.js";
import { SheetNumbers } from "./sheet-numbers.js";
import { type FlowKind, type FlowTerm, type ObservationSpec } from "./spec.js";
import { readSheet, type Sheet } from "./spreadsheet.js";

/** In place of a path: every observation that the model defines. */
export const ALL_OBSERVATIONS = "all";

/** Reads the observations of `--obs`. Flow rows that share a name make one observation. */
export async function readObservationTable(
  path: string,
  flow: CataloguedModel,
  warn: Warn,
): Promise<ObservationSpec[]> {
  if (path === ALL_OBSERVATIONS && (flow.catalogue || !isFile(path))) return allObservations(flow);
  const sheet = await readSheet(path, tableColumns(!!flow.catalogue?.observations.length), warn);
  if (sheet.count() > LIMITS.observations) {
    checkLimit("observations", sheet.count(sheet.has("type") || sheet.has("package") ? "name" : undefined), {
      file: path,
    });
  }
  const specs = tallied(warn, (warn) => observationsOf(sheet, new ObservationContext(flow, warn)));
  if (!specs.length) throw new InputError("there are no observations under the header", { file: path });
  return specs;
}

function observationsOf(sheet: Sheet<Column>, context: ObservationContext): ObservationSpec[] {
  const numbers = new SheetNumbers(
    (visitor) => sheet.visit(({ cells }) => NUMBERS.forEach((column) => visitor(cells[column] ?? ""))),
    sheet.delimiter,
  );
  const dates = new SheetDates(context.flow.calendar, (visitor) => sheet.visit(({ cells }) => visitor(cells.time!)));
  const points = new HeadPoints();
  // Heads, which are most rows, are done with at once. The others may have to be named or summed with later ones.
  const entries: (ObservationSpec | Row[])[] = [];
  const groups = new Map<string, Row[]>();
  const byOwnName = new Map<string, Row[]>();
  sheet.visit((sheetRow) => {
    const row = readRow(sheetRow, { numbers, dates }, context);
    if (row.isUnnamed) append(byOwnName, row.name.toUpperCase(), row);
    if (row.kind === "head" && !row.series) entries.push(points.observation(row, weightOf([row])));
    else if (row.series || isLevelType(row.kind)) entries.push([row]);
    else {
      const key = row.name.toUpperCase();
      if (!groups.has(key)) entries.push(groups.set(key, []).get(key)!);
      groups.get(key)!.push(row);
    }
    checkLimit("observations", entries.length, { file: row.at.file });
  });
  for (const rows of byOwnName.values()) {
    if (rows.length > 1) for (const row of rows) row.name = timedName(row.name, row.time);
  }
  const specs = entries.map((entry) => (Array.isArray(entry) ? observationOf(entry, context) : entry));
  context.finish(specs);
  return specs;
}

function weightOf(rows: Row[]): number {
  const weight = sharedValue(rows, "weight");
  if (weight !== undefined) return weight;
  throw new InputError(`the weight of ${rows[0].name} is empty: give one, or 0 for none`, rows[0].at);
}

function observationOf(rows: Row[], context: ObservationContext): ObservationSpec {
  const [{ name, kind, series, shares, time, at }] = rows;
  const [observed, weight] = [sharedValue(rows, "observed"), weightOf(rows)];
  const common = { name, ...(observed === undefined ? {} : { observed }), weight };
  if (series) {
    const spec = seriesObservation(context.flow, series, shares);
    if (spec) return { ...spec, ...common };
    throw new InputError(`the OBS6 observation ${series.name} has no value at time ${time}`, at);
  }
  const cells = rows.flatMap(({ cell }) => cell ?? []);
  const other = rows.find((row) => row.time !== time);
  if (other) {
    context.warn(
      `${describePlace(other.at)}: ${name} sums flows at different times. For a series, give each time its own name`,
    );
  }
  const terms = termsOf(rows, context);
  return { ...common, cells: cells.length ? cells : cellsOfTerms(context.flow, terms), kind: kind as FlowKind, terms };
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
      const inCells = members.filter(({ groupsAt }) => !groupsAt);
      const groups = members.flatMap(({ groupsAt }) => groupsAt?.(context.stepAt(step)) ?? []);
      if (inCells.length) groups.push(groupOf(inCells, context.stepAt(step), context));
      return groups.map((group) => ({ step, share, group }));
    }),
  );
}

function groupOf(
  rows: Row[],
  { period, indexInPeriod }: TimeStep,
  { boundaries, flow }: ObservationContext,
): FlowTerm["group"] {
  const kind = rows[0].kind as FlowKind;
  const refuse = ({ name, cell, at }: Row, lack: string): InputError =>
    new InputError(`observation ${name} is at ${describeCell(flow.grid, cell!)}, which has no ${lack}`, at);
  if (kind === "chd") {
    const free = rows.find(({ cell }) => boundaries.fixedFrom(cell!) > period);
    if (free) throw refuse(free, `constant head in stress period ${period + 1}`);
    return {
      nodes: Int32Array.from(rows, ({ cell }) => boundaries.nodeOf(cell!)),
      factors: new Float64Array(rows.length).fill(1),
    };
  }
  const list = boundaries.list(kind, period, indexInPeriod);
  const positions: number[] = [];
  for (const row of rows) {
    let position = list.cells.indexOf(row.cell!);
    if (
      position < 0 &&
      !flow.model.periods.some((_, other) => boundaries.list(kind, other).cells.includes(row.cell!))
    ) {
      throw refuse(row, `${kind.toUpperCase()} entry in any stress period`);
    }
    for (; position >= 0; position = list.cells.indexOf(row.cell!, position + 1)) positions.push(position);
  }
  return boundaries.group(
    list,
    positions,
    positions.map(() => 1),
  );
}
