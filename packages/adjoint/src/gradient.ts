import type { Measure } from "./measure.js";
import type { Target } from "./target.js";

export interface WeightedMisfit {
  measure: Measure;
  /** Observed minus simulated. */
  misfit: number;
  weight: number;
}

/** Half the weighted sum of squared misfits, and the one target whose sensitivities are its gradient. */
export function leastSquares(terms: readonly WeightedMisfit[]): { objective: number; target: Target } {
  const scaled = <Sample extends { weight: number }>(pick: (measure: Measure) => Sample[]): Sample[] =>
    terms.flatMap(({ measure, misfit, weight }) =>
      pick(measure).map((sample) => ({ ...sample, weight: -weight * misfit * sample.weight })),
    );
  const has = (list: keyof Measure): boolean => terms.some(({ measure }) => measure[list]);
  return {
    objective: terms.reduce((sum, { misfit, weight }) => sum + (weight * misfit * misfit) / 2, 0),
    target: {
      measure: {
        heads: scaled((measure) => measure.heads),
        stressFlows: scaled((measure) => measure.stressFlows),
        fixedHeadFlows: scaled((measure) => measure.fixedHeadFlows),
        ...(has("faceFlows") && { faceFlows: scaled((measure) => measure.faceFlows ?? []) }),
        ...(has("initialHeads") && { initialHeads: scaled((measure) => measure.initialHeads ?? []) }),
      },
    },
  };
}
