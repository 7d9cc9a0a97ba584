import { Real } from "../law/real.js";
import type { Sources, Uses } from "./flows.js";
import { interpolate } from "./shape.js";
import type { Basin } from "./table.js";

/** A lake as a step leaves it. The rates are those parts of its uses that stay in the lake after all. */
export interface Ending {
  stage: Real;
  volume: Real;
  keptEvaporation: Real;
  keptWithdrawal: Real;
}

const NOTHING = Real.of(0);

export const asSolved = (stage: Real, volume: Real): Ending => ({
  stage,
  volume,
  keptEvaporation: NOTHING,
  keptWithdrawal: NOTHING,
});

/**
 * MODFLOW-2005 adds a lake's budget up again once a transient step is solved. That time, withdrawal and evaporation
 * cannot take what the aquifer gave, so the lake can end higher than the stage that the heads were solved with.
 */
export function recount(
  { bathymetry }: Basin,
  stage: Real,
  { supply, volume }: Sources,
  uses: Uses,
  length: number,
): Ending {
  const evaporation = uses.evaporation.negated();
  const kept = supply && evaporation.minus(uses.withdrawal).minus(supply).minus(uses.rainfall);
  if (!kept || kept.value <= 0) return asSolved(stage, volume);
  const held = volume.plus(kept.times(length));
  const keptEvaporation = kept.min(evaporation);
  return {
    stage: stage.max(interpolate(bathymetry!.volumes, bathymetry!.levels, held)),
    volume: held,
    keptEvaporation,
    keptWithdrawal: kept.minus(keptEvaporation),
  };
}
