// What plants take from a column and, with what is left of their demand, from the aquifer.
import { Real, ZERO } from "../law/real.js";
import type { Column, Uptake } from "./column.js";
import type { GroundwaterUptake } from "./table.js";
import type { Demand, Roots } from "./uptake.js";
import { Field } from "./waves.js";

/** A smaller fall of the water content is not worked out. */
export const LEAST_DRYING = 1e-10;

/** Of one column. Pressures are heads, and negative. */
export interface RootSuction {
  airEntry: number;
  rootPressure: number;
}

/** Rises from 0 to 1 as its argument does, and is level at both ends. */
export function smoothStep(x: Real): Real {
  const { value } = x;
  if (value <= 0 || value >= 1) return Real.of(value <= 0 ? 0 : 1);
  return x.map(value * value * (3 - 2 * value), 6 * value * (1 - value));
}

/** @param rate The fall of the water content in a unit of time. */
export function evenUptake(roots: Roots, rate: Real): Uptake {
  return (column, duration) => {
    const drying = rate.times(duration);
    return drying.value > LEAST_DRYING ? column.tryDraw(roots, () => drying) : ZERO;
  };
}

/** The suction's pattern, scaled up or down until it meets a rate to 1%, or there is no more to be had. */
export function uptakeToMeet(roots: Roots, suction: RootSuction, activity: number, rate: Real): Uptake {
  return (column, duration) => {
    const wanted = rate.times(duration);
    let [factor, last] = [Real.of(1.01 * activity), 0];
    for (let trial = 1, isDone = false; ; trial++) {
      const taken = column.tryDraw(roots, suctionDemand(column, suction, factor), (found) => {
        const share = found.over(wanted);
        isDone = Math.abs(found.value - last) <= 1e-5 * found.value || trial > (share.value > 1 ? 20 : 100);
        if (Math.abs(share.value - 1) > 0.01) factor = factor.over(share);
        last = found.value;
        return isDone;
      });
      if (isDone || last === 0 || trial > 100) return taken;
    }
  };
}

/** The suction's own draw, scaled down if that exceeds a rate. */
export function uptakeWithin(roots: Roots, suction: RootSuction, rate: Real): Uptake {
  return (column, duration) => {
    const most = rate.times(duration);
    let factor = Real.of(1);
    for (let trial = 1; ; trial++) {
      let isTooMuch = false;
      const taken = column.tryDraw(roots, suctionDemand(column, suction, factor), (found) => {
        isTooMuch = found.value > (1 + 1e-9) * most.value && trial < 100;
        factor = factor.times(most).over(found);
        return !isTooMuch;
      });
      if (!isTooMuch) return taken;
    }
  };
}

function suctionDemand({ waves, soil }: Column, { airEntry, rootPressure }: RootSuction, factor: Real): Demand {
  return (wave) => {
    const saturation = soil.saturationAt(waves.get(wave, Field.Content));
    const isBetween = saturation.value > 1e-15 && saturation.value <= 1 + 1e-15;
    const pressure = isBetween ? saturation.pow((3 - soil.exponent) / 2).times(airEntry) : ZERO;
    return pressure.minus(rootPressure).times(waves.get(wave, Field.Flux)).times(factor).max(0);
  };
}

/**
 * The share of the demand that the aquifer meets.
 * @param height Of the water table above the extinction depth.
 * @param most No more of that height counts toward the end of the fade.
 */
export function groundwaterShare(law: GroundwaterUptake, height: Real, extinctionDepth: number, most = Infinity): Real {
  if (height.value <= 0) return ZERO;
  const share = law.isLinear && height.value < extinctionDepth ? height.over(extinctionDepth) : Real.of(1);
  return law.fadeShare > 0 ? share.times(smoothStep(height.min(most).over(law.fadeShare * extinctionDepth))) : share;
}
