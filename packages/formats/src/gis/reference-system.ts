import { InputError, listNames, type Warn } from "@adj/base";
import { gridModels } from "@adj/simulation";
import type { SensitivityGrid } from "../sensitivities.js";

export interface MapOptions {
  /** In place of the model's. */
  crs?: string;
  warn: Warn;
}

export type ReferenceSystem =
  { form: "code"; authority: string; code: number } | { form: "wkt" | "proj"; text: string };

function parse(given: string): ReferenceSystem | undefined {
  const text = given.trim();
  const coded =
    /^(?:(?:\+init=|urn:ogc:def:crs:)?([a-z]+):(?:[\d.]*:)?)?(\d{1,9})(?:\s+\+(?:no_defs|type=crs))*$/i.exec(text);
  if (coded) return { form: "code", authority: coded[1]?.toUpperCase() ?? "EPSG", code: Number(coded[2]) };
  if (/^\w+\s*\[.*\]$/s.test(text)) return { form: "wkt", text };
  return /^\+\w+/.test(text) ? { form: "proj", text } : undefined;
}

/** That of the option, or else the model's, if the format has a place for it. Coordinates are never transformed. */
export function referenceSystemOf(
  grid: SensitivityGrid,
  { crs, warn }: MapOptions,
  format: { name: string; holds(system: ReferenceSystem): boolean },
): ReferenceSystem | undefined {
  const named = crs === undefined ? gridModels(grid).flatMap((model) => model.crs ?? []) : [crs];
  if (new Set(named.map((text) => JSON.stringify(parse(text) ?? text))).size > 1) {
    throw new InputError(`the models name different reference systems (${listNames(named)}): choose one with --crs`);
  }
  const system = named.length ? parse(named[0]) : undefined;
  if (system && format.holds(system)) return system;
  const fault = !named.length
    ? "the model names no coordinate reference system"
    : system
      ? `${format.name} has no place for the reference system "${named[0]}", as GeoJSON has`
      : `"${named[0]}" is not a code, WKT or a PROJ string`;
  if (crs !== undefined) throw new InputError(`${fault}: give --crs a code such as EPSG:26916`);
  warn(`${fault}: give one such as --crs EPSG:26916, or assign it in the GIS`);
  return undefined;
}
