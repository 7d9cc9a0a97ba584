// Roots dry every wave above their depth by the same amount, or by what their suction draws from it.
import { Real, ZERO } from "../law/real.js";
import { releaseFollowers, SAME_CONTENT, SCHEMES } from "./schemes.js";
import type { Soil } from "./soil.js";
import type { WaveRules } from "./table.js";
import { Field, Kind, type Waves } from "./waves.js";

/** A wave this near to the roots' depth serves as the edge of their zone. */
const NEAR = 1e-5;

export interface Roots {
  /** Under the column's top. */
  depth: number;
  /** The content below which they draw nothing. */
  wilting: Real;
}

/** The fall of the water content that the roots ask of a wave. */
export type Demand = (wave: number) => Real;

/** Returns the depth of water taken. It can be negative, as merging waves of nearly one content moves a little. */
export function draw(waves: Waves, soil: Soil, rules: WaveRules, roots: Roots, demand: Demand): Real {
  const scheme = SCHEMES[rules.scheme];
  const top = waves.count - 1;
  const { wilting } = roots;
  let taken = ZERO;
  const dry = (wave: number): boolean => {
    const content = waves.value(wave, Field.Content);
    if (content <= wilting.value) return false;
    const fall = demand(wave);
    if (content - fall.value > wilting.value) {
      const slot = waves.data.slotOf(waves.slot(wave, Field.Content), 1, fall.slot, -1);
      taken = waves.changeContent(wave, content - fall.value, slot, taken);
    } else taken = waves.changeContent(wave, wilting.value, wilting.slot, taken);
    waves.setFlux(wave, soil);
    return true;
  };

  if (waves.value(top, Field.Depth) <= roots.depth) {
    const first = waves.value(0, Field.Depth) <= roots.depth ? 0 : splitAtRoots(waves, soil, rules, roots);
    if (first > 0 && waves.isFollower(first)) taken = joinFan(waves, soil, first, roots.depth);
    for (let wave = first; wave < waves.count; wave++) {
      const isDrawn = dry(wave);
      if (wave > 0) scheme.afterUptake(waves, soil, wave, isDrawn);
    }
  } else if (waves.value(top, Field.Content) > wilting.value) {
    waves.insert(top + 1, roots.depth, waves.get(top, Field.Content), waves.get(top, Field.Flux), Kind.Trailing);
    dry(top + 1);
    const isDrier = waves.value(top + 1, Field.Content) < waves.value(top, Field.Content);
    if (isDrier) waves.setFrontSpeed(top + 1, top);
  }
  return taken.plus(mergeAlike(waves));
}

/** Returns the deepest wave to be dried, which is a new one at the roots' depth where there is water to draw on. */
function splitAtRoots(waves: Waves, soil: Soil, { scheme }: WaveRules, { depth, wilting }: Roots): number {
  const top = waves.count - 1;
  let holder = top;
  while (waves.value(holder, Field.Depth) <= depth) holder--;
  const isWet = (wave: number): boolean => waves.value(wave, Field.Content) > wilting.value;
  const tried = scheme === "fans" ? holder : holder + 1;
  if (!isWet(tried)) {
    let wave = Math.min(top, tried + 1);
    while (wave < top && !isWet(wave)) wave++;
    return waves.isFollower(wave) ? waves.count : wave;
  }
  if (Math.abs(waves.value(tried, Field.Depth) - depth) <= NEAR) {
    if (waves.isFollower(tried)) releaseFollowers(waves, soil, tried, SAME_CONTENT);
    return tried;
  }
  const isInFan = waves.isFollower(holder) && waves.isFollower(holder + 1);
  const kind =
    waves.value(holder, Field.Kind) === Kind.Follower && !isInFan ? Kind.Front : waves.value(holder, Field.Kind);
  waves.insert(holder + 1, depth, waves.get(holder, Field.Content), waves.get(holder, Field.Flux), kind);
  waves.set(holder + 1, Field.Speed, waves.get(holder, Field.Speed));
  return holder + 1;
}

/** Gives a new wave in the midst of a fan the fan's exact content at its depth, and returns the water that this takes. */
function joinFan(waves: Waves, soil: Soil, wave: number, depth: number): Real {
  let leader = wave;
  while (waves.isFollower(leader)) leader--;
  const share = Real.of(depth)
    .over(waves.get(leader, Field.Depth))
    .pow(1 / (soil.exponent - 1));
  const content = waves.get(leader, Field.Content).minus(soil.residual).times(share).plus(soil.residual);
  const taken = waves.changeContent(wave, content.value, content.slot, ZERO);
  waves.setFlux(wave, soil);
  waves.set(wave, Field.Speed, soil.speedAt(content));
  waves.set(wave, Field.Kind, Kind.Front);
  releaseFollowers(waves, soil, wave + 1, SAME_CONTENT);
  return taken;
}

/** Returns the water that this takes. Fans stay whole. */
function mergeAlike(waves: Waves): Real {
  let taken = ZERO;
  for (let wave = 1; wave < waves.count; wave++) {
    if (Math.abs(waves.value(wave, Field.Content) - waves.value(wave - 1, Field.Content)) >= SAME_CONTENT) continue;
    if (waves.isFollower(wave - 1) || waves.isFollower(wave) || waves.isFollower(wave + 1)) continue;
    taken = waves.changeContent(wave, waves.value(wave - 1, Field.Content), waves.slot(wave - 1, Field.Content), taken);
    waves.remove(wave--);
  }
  return taken;
}
