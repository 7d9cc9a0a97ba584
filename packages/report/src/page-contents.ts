import type { SensitivityGrid } from "@adj/formats";
import { describeShape } from "@adj/simulation";
import { type Gathered, MOST_OBSERVATIONS } from "./gather.js";
import { caveats } from "./notes.js";
import { byPriority, pageObservation, summariseFit } from "./observations.js";
import { pageGrid } from "./page-grid.js";
import type { Note, PageData, PageMaps } from "./shared/page-data.js";
import { amount, whole } from "./shared/phrases.js";

/** All of the page but the observations' maps. */
export function pageContents(gathered: Gathered, title: string, omissions: Note[]): PageData {
  const { header, parameters, jacobian, correlations, fields } = gathered;
  const rows = listedRows(gathered);
  const positions = new Map(rows.map((row, position) => [row, position]));
  return {
    title,
    facts: facts(gathered),
    isGradient: header.gradient !== undefined,
    observations: rows.map((row) => pageObservation(header.observations[row])),
    parameters,
    maps: fields.length > 0 ? pageMaps(gathered, header.grid!, positions) : undefined,
    jacobian: jacobian && { observations: jacobian.rows.map((row) => positions.get(row)!), values: jacobian.values },
    correlations,
    fit: summariseFit(header.observations),
    notes: [...omissions, ...caveats(gathered)],
  };
}

function listedRows({ header: { observations, gradient }, chosen }: Gathered): number[] {
  const rows = new Set([...(gradient ? [] : chosen), ...byPriority(observations, [...observations.keys()])]);
  return [...rows].slice(0, MOST_OBSERVATIONS).sort((a, b) => a - b);
}

function pageMaps(
  { header, fields, shelf }: Gathered,
  grid: SensitivityGrid,
  positions: Map<number, number>,
): PageMaps {
  const places: number[][] = [];
  const placeOfCells = new Map<string, number>();
  const placeOf = (cells: number[]): number => {
    const key = cells.join();
    if (!placeOfCells.has(key)) placeOfCells.set(key, places.push(cells) - 1);
    return placeOfCells.get(key)!;
  };
  return {
    grid: pageGrid(grid),
    fields,
    rows: [...shelf.kept.keys()].map((row) => {
      if (header.gradient) return {};
      const { cells } = header.observations[row];
      return { observation: positions.get(row), place: cells?.length ? placeOf(cells) : undefined };
    }),
    places,
  };
}

function facts({ header, lumpedCount, fields }: Gathered): string[] {
  const { observations, observationCount, shard, gradient, grid, source } = header;
  const count = observations.length;
  const part = count < observationCount ? `${whole(count)} of ` : "";
  return [
    count > 0 && `${gradient ? "Gradient over " : ""}${part}${amount(observationCount, "observation")}`,
    gradient && `objective ${Number(gradient.objective.toPrecision(6))}`,
    shard && `shard ${shard.index}/${shard.count}`,
    lumpedCount > 0 && amount(lumpedCount, "parameter"),
    fields.length > 0 && `${whole(fields.length)} cell by cell`,
    grid && describeShape(grid, amount),
    source && `model ${source.slice(0, 12)}`,
  ].filter((fact) => typeof fact === "string");
}
