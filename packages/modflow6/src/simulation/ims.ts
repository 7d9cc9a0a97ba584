import type { SolverSettings } from "@adj/flow";
import { BlockFile } from "../blocks/block-file.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";

const ignoring = (keywords: string): Record<string, "ignored"> =>
  Object.fromEntries(keywords.split(/\s+/).map((keyword) => [keyword, "ignored"]));

const FORMAT = {
  options: {
    COMPLEXITY: ["SIMPLE", "MODERATE", "COMPLEX"],
    ...ignoring(`PRINT_OPTION CSV_OUTPUT CSV_OUTER_OUTPUT CSV_INNER_OUTPUT NO_PTC ATS_OUTER_MAXIMUM_FRACTION DEV_PTC
      DEV_PTC_OUTPUT DEV_PTC_OPTION DEV_PTC_EXPONENT DEV_PTC_THRESHOLD DEV_PTC_DEL0`),
  },
  // Early versions had a second linear solver, and files that name both still run.
  blocks: ["NONLINEAR", "LINEAR", "XMD"],
} as const;

const NONLINEAR = {
  OUTER_DVCLOSE: "real",
  OUTER_HCLOSE: "real",
  OUTER_MAXIMUM: "integer",
  ...ignoring(`OUTER_RCLOSEBND LINEAR_SOLVER UNDER_RELAXATION UNDER_RELAXATION_GAMMA UNDER_RELAXATION_THETA
    UNDER_RELAXATION_KAPPA UNDER_RELAXATION_MOMENTUM BACKTRACKING_NUMBER BACKTRACKING_TOLERANCE
    BACKTRACKING_REDUCTION_FACTOR BACKTRACKING_RESIDUAL_LIMIT`),
} as const;

const LINEAR = ignoring(`INNER_MAXIMUM INNER_DVCLOSE INNER_HCLOSE INNER_RCLOSE LINEAR_ACCELERATION RELAXATION_FACTOR
  PRECONDITIONER_LEVELS PRECONDITIONER_DROP_TOLERANCE NUMBER_ORTHOGONALIZATIONS SCALING_METHOD REORDERING_METHOD
  RED_BLACK_ORDERING`);

const DEFAULTS = {
  SIMPLE: { closure: 1e-3, iterations: 25 },
  MODERATE: { closure: 1e-2, iterations: 50 },
  COMPLEX: { closure: 1e-1, iterations: 100 },
};

/** All flow models are solved together, so the tightest closure and the highest limit count. */
export function readSolverSettings(names: FileName[], files: InputFiles): SolverSettings {
  let [closure, maxIterations] = [Infinity, 1];
  for (const name of names) {
    const file = new BlockFile(name, FORMAT, files);
    const nonlinear = file.keywords("NONLINEAR", NONLINEAR);
    file.keywords("LINEAR", LINEAR);
    const defaults = DEFAULTS[file.options.COMPLEXITY ?? "SIMPLE"];
    const given = nonlinear.OUTER_DVCLOSE ?? nonlinear.OUTER_HCLOSE ?? 0;
    closure = Math.min(closure, given > 0 ? given : defaults.closure);
    maxIterations = Math.max(maxIterations, nonlinear.OUTER_MAXIMUM ?? defaults.iterations);
  }
  return { headTolerance: closure, closingChange: closure, maxIterations };
}
