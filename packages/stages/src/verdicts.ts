import type { ParameterSelection, TaylorResult } from "@adj/adjoint";
import { ComputationError, counted, listNames } from "@adj/base";
import { rowSummaries, type Sensitivities } from "@adj/formats";
import type { AdjointJob } from "./adjoint-job.js";
import type { ParameterVerdict, Verification } from "./api/types.js";
import { cellDirections, lumpedDirections, verifyDirections, type Direction } from "./verify.js";

export interface VerifyChoices {
  /** Test the cell-by-cell sensitivities. */
  cells?: boolean;
  /** Test these in place of our own. */
  claimed?: Sensitivities;
  /** Told of each as it is reached, which can take long. */
  onVerdict?: (verdict: ParameterVerdict) => void;
}

/** A Taylor test of each parameter. */
export async function verifyJob(
  job: AdjointJob,
  selection: ParameterSelection,
  { cells, claimed, onVerdict }: VerifyChoices,
): Promise<Verification> {
  const dry = job.rows.observations.filter(({ dry }) => dry).map(({ name }) => name);
  const tested = job.rows.observations.length - dry.length;
  if (dry.length && !tested)
    throw new ComputationError(`nothing was tested: every observation is dry (${listNames(dry)}).`);
  const directions = await (cells ? cellDirections(job, selection) : lumpedDirections(job, selection, claimed));
  const names = rowSummaries(job.rows).map(({ name }) => name);
  const parameters: ParameterVerdict[] = [];
  for (const [direction, result] of verifyDirections(job, directions)) {
    parameters.push({
      name: direction.parameter.name,
      // At a kink where neither side agrees, nothing is confirmed.
      verdict: result.verdict === "kink" && result.worst ? "untested" : result.verdict,
      order: result.order,
      linear: result.order === undefined && result.verdict === "exact" && !result.kink,
      explanation: explain(result, direction, names),
    });
    onVerdict?.(parameters.at(-1)!);
  }
  return { ...conclude(parameters, tested, dry), parameters, dry };
}

function conclude(
  parameters: ParameterVerdict[],
  tested: number,
  dry: string[],
): Pick<Verification, "passed" | "summary"> {
  const counts = { exact: 0, kink: 0, fault: 0, untested: 0, idle: 0 };
  for (const { verdict } of parameters) counts[verdict]++;
  const all = `${counted(parameters.length, "parameter")}, for ${counted(tested, "observation")}`;
  const failure =
    (counts.fault && `FAULT: the derivatives are wrong for ${counts.fault} of ${all}.`) ||
    (counts.untested && `no verdict for ${counts.untested} of ${all}.`) ||
    (!counts.exact && !counts.kink && `nothing was tested: no effect was seen of ${all}.`);
  if (failure) return { passed: false, summary: failure };
  const gaps = [
    counts.kink && ` At a kink, where the model itself has no single derivative: ${counts.kink}.`,
    counts.idle && ` Without effect on any observation: ${counts.idle}.`,
    dry.length && ` Dry, and so not tested: ${listNames(dry)}.`,
  ].filter(Boolean);
  const verdict = gaps.length ? "No fault" : "Verified";
  return {
    passed: true,
    summary: `${verdict}: the derivatives are exact for ${counts.exact} of ${all}.${gaps.join("")}`,
  };
}

function explain({ verdict, worst, kink }: TaylorResult, { slopes, perSlope }: Direction, names: string[]): string {
  if (verdict === "exact") return kink ? `exact, but near a kink: ${kink}` : "exact";
  if (verdict === "untested") return "no verdict: the model does not converge when this parameter changes";
  if (verdict === "idle") return "no effect: no observation responds to it";
  if (verdict === "kink") return `kink${worst ? ", no verdict" : ", exact for a decrease"}${kink ? `: ${kink}` : ""}`;
  const [claimed, measured] = [slopes[worst!.row], worst!.measured].map((slope) => (slope * perSlope).toPrecision(7));
  return `FAULT: ${names[worst!.row]} has ${claimed}, but differences give ${measured}`;
}
