import { Real, type Operand } from "../law/real.js";

/** A screen that can pass water, at its cell's present head. */
export interface OpenScreen {
  /** Its place in the table. */
  entry: number;
  bottom: number;
  /** A well level below the bottom draws no more than one at the bottom. */
  seeps: boolean;
  conductance(level: Real): Real;
  /** Into the cell. Without `seeps`, the flow goes on growing as the level falls. */
  flow(level: Real, seeps: boolean): Real;
  /** The flow that a pump reckons with at its limit, while the well stands at `level`. */
  flowAtLimit(limit: number, level: Real): Real;
}

/** Peaceman's: where radial flow has the head of a rectangular cell. `anisotropy` is across over along. */
export function effectiveRadius(length: number, width: number, anisotropy: Real): Real {
  const root = anisotropy.sqrt();
  return anisotropy
    .times(length ** 2)
    .plus(width ** 2)
    .sqrt()
    .times(0.28)
    .over(root.plus(1));
}

/** Head loss per flow between two radii. */
export function radialResistance(outer: Operand, inner: number, transmissivity: Real): Real {
  return Real.of(outer)
    .over(inner)
    .log()
    .over(transmissivity.times(2 * Math.PI));
}

/** What a skin adds to the loss that the aquifer would have in its place. */
export function skinResistance(skinRadius: number, radius: number, skin: Real, aquifer: Real): Real {
  return radialResistance(skinRadius, radius, skin).minus(radialResistance(skinRadius, radius, aquifer));
}
