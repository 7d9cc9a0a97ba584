import { formatNumber } from "@adj/fortran";
import type { ObservationSpec } from "@adj/simulation";
import type { ObservationFile } from "./plan.js";

const NAME_WIDTH = 12;

/** Simulated and observed values, as MODFLOW saves them. Only a file of heads has a heading. */
export function formatObservationFile(
  { first, end, plotSymbols }: ObservationFile,
  specs: ObservationSpec[],
  simulated: number[],
): string {
  const lines = specs.slice(first, end).map(({ name, observed = 0 }, index) => {
    const values = [simulated[first + index], observed];
    const numbers = plotSymbols
      ? values.map((value) => `${formatNumber(value, "G15.7")} `).join("") + formatNumber(plotSymbols[index], "I5")
      : values.map((value) => formatNumber(value, "1PE20.11")).join("");
    return `${numbers}  ${name.padEnd(NAME_WIDTH)}\n`;
  });
  const hasHeading = !plotSymbols && specs[first].kind === "head";
  return (hasHeading ? '"SIMULATED EQUIVALENT"   "OBSERVED VALUE"    "OBSERVATION NAME"\n' : "") + lines.join("");
}

/** The listing's table. */
export function formatObservationTable(specs: ObservationSpec[], simulated: number[]): string {
  const cell = (value?: number): string => (value === undefined ? " ".repeat(20) : formatNumber(value, "1PG20.11"));
  let sum = 0;
  const rows = specs.map((spec, index) => {
    const { name, observed, weight } = spec;
    const dry = spec.kind === "head" && simulated[index] === spec.dryValue;
    const difference = dry || observed === undefined ? undefined : observed - simulated[index];
    sum += weight * (difference ?? 0) ** 2;
    return ` ${name.padEnd(NAME_WIDTH)}${[observed, simulated[index], difference, weight].map(cell).join("")}`.trimEnd();
  });
  const heading = ["OBSERVED", "SIMULATED", "DIFFERENCE", "WEIGHT"].map((word) => `${word}    `.padStart(20)).join("");
  const total = ` SUM OF WEIGHTED SQUARED DIFFERENCES:${formatNumber(sum, "1PE15.5")}`;
  return ["", ` OBSERVATION ${heading}`.trimEnd(), ` ${"-".repeat(92)}`, ...rows, "", total, ""].join("\n");
}
