import { FILE_TYPES } from "@adj/simulation";

const { chd, drt, ...earlier } = FILE_TYPES;

/** The package that holds each kind, in the order in which observations are numbered. */
export const OBSERVATION_FILES = { ...earlier, "str-leakage": "STOB", chd, drt };

const TYPE_NAMES = new Map(Object.entries(OBSERVATION_FILES));

/** One line for each run of observations of a type: the type, their count, and their first and last number. */
export function formatObservationMap(observations: { kind: string }[]): string {
  let text = "";
  let first = 1;
  observations.forEach(({ kind }, index) => {
    const last = index + 1;
    if (observations[last]?.kind === kind) return;
    const numbers = [last - first + 1, first, last].map((number) => String(number).padStart(10));
    text += `${(TYPE_NAMES.get(kind) ?? kind.toUpperCase()).padEnd(4)}${numbers.join("")}\n`;
    first = last + 1;
  });
  return text;
}
