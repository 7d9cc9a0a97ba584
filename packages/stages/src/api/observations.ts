import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "@adj/base";
import { misfitOf, type ObservationSummary } from "@adj/formats";
import { isLevelType, readObservationTable, type ObservationSpec, type Simulation } from "@adj/simulation";
import type { Origin } from "./handles.js";
import { check, checkOptions, NUMBER, RECORD, TABLE, TEXT } from "./options.js";
import type { Observation, ObservationRow } from "./types.js";

const TIME: typeof TEXT = [
  "a number or a date",
  (value) => NUMBER[1](value) || /^\d{4}-\d\d-\d\d[\w :.+-]*$/.test(String(value)),
];
const REQUIRED = { name: TEXT, time: TIME };
const CELL = { layer: NUMBER, row: NUMBER, column: NUMBER };
const OPTIONAL = {
  ...CELL,
  cell: NUMBER,
  node: NUMBER,
  x: NUMBER,
  y: NUMBER,
  model: TEXT,
  id: ["a string or a number", (value) => TEXT[1](value) || NUMBER[1](value)] satisfies typeof TEXT,
  package: TEXT,
  type: TEXT,
  observed: NUMBER,
  weight: NUMBER,
};

export function publicObservation(summary: ObservationSummary): Observation {
  const { name, simulated, observed, weight, dry = false } = summary;
  return { name, simulated, observed, misfit: misfitOf(summary), weight, dry };
}

export async function readObservations(
  table: string | readonly ObservationRow[],
  simulation: Simulation,
  { warn, inputPaths, echo }: Origin,
): Promise<{ specs: ObservationSpec[]; origin: Origin }> {
  check("the observations", table, TABLE);
  if (typeof table === "string") {
    const specs = await readObservationTable(table, simulation, warn);
    return { specs, origin: { warn, echo, inputPaths: [...inputPaths, resolve(table)] } };
  }
  return { specs: table.length ? await readRows(table, simulation, warn) : [], origin: { warn, echo, inputPaths } };
}

/** Rows go through the reader of tables, so that both follow the same rules. */
async function readRows(
  rows: readonly ObservationRow[],
  simulation: Simulation,
  warn: Origin["warn"],
): Promise<ObservationSpec[]> {
  const text = csvOf(rows);
  const folder = mkdtempSync(join(tmpdir(), "adj-"));
  const path = join(folder, "observations.csv");
  const reworded = (message: string): string =>
    message.replace(`${path}, `, "").replace(/\bline (\d+)/g, (_, line) => `observations[${line - 2}]`);
  try {
    writeFileSync(path, text);
    return await readObservationTable(path, simulation, (message) => warn(reworded(message)));
  } catch (error) {
    throw error instanceof InputError ? new InputError(reworded(error.message)) : error;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function csvOf(rows: readonly ObservationRow[]): string {
  const quoted = (text: string): string => `"${text.replace(/\s*[\r\n]\s*/g, " ").replaceAll('"', '""')}"`;
  // Flow rows that share a name may give their weight on one row alone.
  const weighted = new Set<string>();
  rows.forEach((row, index) => {
    checkRow(row, index);
    if (row.weight !== undefined && isFlow(row)) weighted.add(row.name.toUpperCase());
  });
  const lines = rows.map((entry) => {
    const { name, type, model, id, layer, row, column, cell, node, x, y, time, observed } = entry;
    const weight = entry.weight ?? (isFlow(entry) && weighted.has(name.toUpperCase()) ? "" : 1);
    const texts = [name, type, model, id, entry.package].map((text) =>
      text === undefined ? "" : quoted(`="${text}"`),
    );
    return [...texts, layer, row, column, cell, node, x, y, time, observed, weight].join(",");
  });
  return ["name,type,model,id,package,layer,row,column,cell,node,x,y,time,observed,weight", ...lines].join("\n");
}

const isFlow = (row: ObservationRow): boolean => (row.type ? !isLevelType(row.type.toLowerCase()) : !!row.package);

function checkRow(row: ObservationRow, index: number): void {
  try {
    check("a row", row, RECORD);
    checkOptions(row, REQUIRED, OPTIONAL);
    const isInRow = row.row !== undefined || row.column !== undefined;
    for (const [name, rule] of Object.entries({ ...REQUIRED, ...(isInRow && CELL) }))
      check(name, row[name as keyof ObservationRow], rule);
  } catch (error) {
    throw new InputError(`observations[${index}]: ${(error as Error).message}`);
  }
}
