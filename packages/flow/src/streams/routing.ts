// Kinematic-wave routing, in which a reach stores water: four points in space and time, weighted towards the step's end.
import { Real } from "../law/real.js";
import type { Reach, ReachState } from "./reach.js";

/** The flows into and out of a reach. */
export interface EndFlows {
  inflow: Real;
  outflow: Real;
}

/**
 * The flow out of a reach that stores water, and the depth at its lower end. Leakage stays that of the steady state.
 * @param weight The share of the step's end.
 */
export function routeWave(
  reach: Reach,
  { inflow, outflow: steadyOutflow }: EndFlows,
  before: EndFlows,
  weight: number,
  stepLength: number,
): Pick<ReachState, "outflow" | "depth"> {
  const share = before.inflow.value + before.outflow.value > 0 ? weight : 1;
  const carried = before.inflow.minus(before.outflow).times(1 - share);
  const balance = steadyOutflow.minus(inflow.times(1 - share)).plus(carried);
  if (reach.hasGivenStage) return { outflow: balance.over(share).max(0), depth: Real.of(0) };

  const perArea = reach.length.over(2 * stepLength);
  const areaAt = (depth: Real): Real => reach.wettedAt(depth).width.times(depth);
  const areaFor = (flow: Real): Real => areaAt(reach.depthFor(flow));
  const released = areaFor(before.inflow).plus(areaFor(before.outflow)).minus(areaFor(inflow)).times(perArea);
  const depth = reach.depthFor(balance.plus(released), (at) =>
    reach.wettedAt(at).flow.times(share).plus(areaAt(at).times(perArea)),
  );
  return { outflow: reach.wettedAt(depth).flow, depth };
}
