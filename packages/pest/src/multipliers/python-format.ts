import { fitted } from "../files/number-text.js";
import type { Traced } from "../files/traced.js";
import type { Field } from "../files/written-files.js";
import type { InfoRow } from "./info.js";

/** One conversion of a format such as `%15.6E`, with the text before it. */
export interface Conversion {
  before: string;
  width: number;
  precision: number;
  type: string;
}

export function parseFormat(format: string, row: InfoRow): Conversion[] {
  const conversions = [...format.matchAll(/([^%]*)%[-+ 0#]*(\d{0,3})(?:\.(\d\d?))?([defgis])/giy)].map(
    ([, before, width, precision = "6", type]) => ({
      before,
      width: Number(width),
      precision: Number(precision),
      type: type.toLowerCase(),
    }),
  );
  if (!conversions.length || conversions.length !== format.split("%").length - 1)
    throw row.error(`the format "${format}" is not supported`);
  return conversions;
}

export const isWhole = ({ type }: Conversion): boolean => type === "d" || type === "i";

function rounded(value: number, { precision, type }: Conversion): number {
  if (type === "e") return Number(value.toExponential(precision));
  if (type === "f") return Number(value.toFixed(precision));
  return type === "g" ? Number(value.toPrecision(precision || 1)) : value;
}

/** The number as the format rounds it, and the blanks before it. It keeps its columns, for a fixed format's sake. */
export function formatted(number: Traced, conversion: Conversion): { padding: string; field: Field } {
  const value = rounded(number.value, conversion);
  const width = conversion.width - 1;
  const fits = width > 0 && fitted(value, width) === value;
  return { padding: conversion.width ? " " : "", field: { ...number, value, width: fits ? width : 0 } };
}
