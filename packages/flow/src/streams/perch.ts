// A reach whose bed lies above the water table, where another law models the unsaturated zone between them.
import { ZERO, type Real } from "../law/real.js";

/** A loss that differs from the last step's by less than this for each area stays as it was, and a smaller one is none. */
const LEAST_CHANGE = 5e-8;

export interface Perch {
  /** The most that the unsaturated zone takes. */
  capacity: Real;
  lastLoss: Real;
}

/** @param seepage What the bed alone would let through its wetted area. */
export function perchedSeepage(seepage: Real, wettedArea: number, { capacity, lastLoss }: Perch): Real {
  const limited = capacity.min(seepage);
  const stays = limited.value !== 0 && Math.abs(limited.value - lastLoss.value) <= LEAST_CHANGE * wettedArea;
  const loss = stays ? lastLoss : limited;
  return loss.value < LEAST_CHANGE ? ZERO : loss;
}
