import type { Warn } from "@adj/base";
import type { ObservationSummary } from "../../sensitivities.js";
import { misfitsOrZeros } from "../row-writer.js";

/** What stands for the misfit of a transport measurement. */
const NO_MISFIT = -999;

export function writtenMisfits(observations: ObservationSummary[], format: string, warn: Warn): number[] {
  return misfitsOrZeros(observations, format, warn).map((misfit, row) =>
    observations[row].kind === "conc" ? NO_MISFIT : misfit,
  );
}

export const readMisfit = (misfit: number): Pick<ObservationSummary, "kind" | "misfit"> =>
  misfit === NO_MISFIT ? { kind: "conc" } : { misfit };
