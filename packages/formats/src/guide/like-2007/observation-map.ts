import { formatNumber } from "@adj/fortran";
import { inOrderOf2007 } from "./conventions.js";

const SUBJECTS: Record<string, string> = {
  head: "HEAD",
  ghb: "THE GENERAL HEAD BOUNDARY FLOW",
  riv: "RIVER FLOW",
  drn: "DRAIN FLOW",
  chd: "CONSTANT-HEAD FLOW",
};

/** A sentence for each kind of observation, and none for transport measurements. */
export function formatObservationMap2007(observations: { kind: string }[]): string {
  const kinds = inOrderOf2007(observations).map(({ kind }) => kind);
  let [text, first] = ["", 1];
  kinds.forEach((kind, index) => {
    const last = index + 1;
    if (kinds[last] === kind || kind === "conc") return;
    const range = `${formatNumber(first, "I5")} TO${formatNumber(last, "I5")}`;
    text += `${SUBJECTS[kind] ?? kind.toUpperCase()} OBSERVATIONS OF GRID  1 ARE GLOBAL OBSERVATIONS${range}\n`;
    first = last + 1;
  });
  return text;
}
