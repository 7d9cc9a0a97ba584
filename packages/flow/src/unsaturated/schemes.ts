import { Real } from "../law/real.js";
import type { Soil } from "./soil.js";
import type { WaveRules } from "./table.js";
import { Field, Kind, type Waves } from "./waves.js";

/** Water contents closer than this count as one where roots are at work. */
export const SAME_CONTENT = 1e-6;
const LEAST_FLUX_JUMP = 1e-15;
const LEAST_CONTENT_JUMP = 1e-9;
/** The weight of a follower's own content in the one that sets its speed. The wave ahead has the rest. */
const OWN_WEIGHT = 0.495;

/** How fast waves move: when they are born, and after each thing that happens to them. */
export interface Scheme {
  /** The least content above the residual one that a trailing wave has. */
  readonly leastTrail: number;
  /** A meeting that is due sooner than this has been missed. Those due within `tie` of each other are due together. */
  readonly leastTime: number;
  readonly tie: number;
  startFront(waves: Waves, soil: Soil, rules: WaveRules): void;
  /** For the trailing waves from `first` to the top. */
  startTrail(waves: Waves, soil: Soil, first: number): void;
  /** For a wave that overtakes the one ahead, before that is removed. */
  overtake(waves: Waves, soil: Soil, wave: number): void;
  /** For a wave that roots have drawn on, or would have. */
  afterUptake(waves: Waves, soil: Soil, wave: number, isDrawn: boolean): void;
}

/** Turns the followers from `first` on into fronts. */
export function releaseFollowers(waves: Waves, soil: Soil, first: number, sameContent = LEAST_FLUX_JUMP): void {
  for (let wave = first; waves.isFollower(wave); wave++) trail(waves, soil, wave, sameContent);
}

function trail(waves: Waves, soil: Soil, wave: number, sameContent: number): void {
  const isSame = Math.abs(contentJump(waves, wave, wave - 1)) < sameContent;
  if (isSame) waves.set(wave, Field.Speed, soil.creepAt(waves.get(wave, Field.Content)));
  else waves.setFrontSpeed(wave, wave - 1);
  waves.set(wave, Field.Kind, Kind.Trailing);
}

const contentJump = (waves: Waves, wave: number, other: number): number =>
  waves.value(wave, Field.Content) - waves.value(other, Field.Content);

const fluxJump = (waves: Waves, wave: number, other: number): number =>
  waves.value(wave, Field.Flux) - waves.value(other, Field.Flux);

function spread(waves: Waves, soil: Soil, wave: number): void {
  waves.set(wave, Field.Speed, soil.speedAt(waves.get(wave, Field.Content)));
  waves.set(wave, Field.Kind, Kind.Trailing);
}

const FANS: Scheme = {
  leastTrail: 1e-6,
  leastTime: 1e-15,
  tie: 0,

  startFront(waves, _soil, { tolerance }) {
    const top = waves.count - 1;
    if (contentJump(waves, top, top - 1) > tolerance / 10) waves.setFrontSpeed(top, top - 1);
  },

  startTrail(waves, soil, first) {
    spread(waves, soil, first);
    for (let wave = first + 1; wave < waves.count; wave++) {
      const ahead = waves.get(wave - 1, Field.Content);
      waves.set(
        wave,
        Field.Speed,
        soil.speedAt(
          waves
            .jump(wave, wave - 1, Field.Content)
            .times(OWN_WEIGHT)
            .plus(ahead),
        ),
      );
      waves.set(wave, Field.Kind, Kind.Follower);
    }
  },

  overtake(waves, soil, wave) {
    const [caught, next] = [wave - 1, wave - 2];
    const leads = waves.isFollower(wave + 1);
    const isTrailing = waves.value(wave, Field.Kind) === Kind.Trailing;
    // A fan goes on as it is through a wave that stands still.
    if (leads && (waves.isFollower(caught) || Math.abs(waves.value(caught, Field.Speed)) <= LEAST_FLUX_JUMP)) return;
    releaseFollowers(waves, soil, wave + 1);
    if (Math.abs(contentJump(waves, wave, next)) < LEAST_CONTENT_JUMP)
      waves.set(wave, Field.Content, waves.get(next, Field.Content).minus(LEAST_CONTENT_JUMP));
    if (Math.abs(fluxJump(waves, wave, next)) < LEAST_FLUX_JUMP)
      waves.set(wave, Field.Flux, waves.get(next, Field.Flux).minus(LEAST_FLUX_JUMP));
    const spreads = leads
      ? fluxJump(waves, wave, next) < 0
      : isTrailing && waves.isFollower(caught) && contentJump(waves, wave, next) <= 0;
    if (spreads) return spread(waves, soil, wave);
    waves.setFrontSpeed(wave, next);
    waves.set(wave, Field.Kind, Kind.Front);
  },

  afterUptake(waves, soil, wave, isDrawn) {
    if (waves.isFollower(wave + 1) && !waves.isFollower(wave)) return trail(waves, soil, wave, Infinity);
    const isTrailing =
      waves.isFollower(wave) ||
      (isDrawn ? contentJump(waves, wave, wave - 1) <= 0 : waves.value(wave, Field.Kind) === Kind.Trailing);
    if (isTrailing) trail(waves, soil, wave, SAME_CONTENT);
    else if (isDrawn) {
      waves.setFrontSpeed(wave, wave - 1);
      waves.set(wave, Field.Kind, Kind.Front);
    }
  },
};

/** The gap between the trailing waves that start together. */
const HEAD_START = 1e-9;
const SLOWEST = 1e-30;

function sharpen(waves: Waves, soil: Soil, wave: number, ahead: number): void {
  if (contentJump(waves, wave, ahead) === 0)
    waves.set(wave, Field.Speed, soil.creepAt(waves.get(ahead, Field.Content)));
  else if (Math.abs(fluxJump(waves, wave, ahead)) >= LEAST_FLUX_JUMP) waves.setFrontSpeed(wave, ahead);
  else waves.set(wave, Field.Speed, Real.of(LEAST_FLUX_JUMP).over(waves.jump(wave, ahead, Field.Content)));
  if (waves.value(wave, Field.Speed) < SLOWEST) waves.set(wave, Field.Speed, SLOWEST);
}

const FRONTS: Scheme = {
  leastTrail: 1e-9,
  leastTime: 1e-30,
  tie: 1e-9,

  startFront(waves, soil) {
    const top = waves.count - 1;
    sharpen(waves, soil, top, top - 1);
  },

  startTrail(waves, soil, first) {
    for (let wave = first; wave < waves.count; wave++) {
      sharpen(waves, soil, wave, wave - 1);
      waves.set(wave, Field.Depth, (waves.count + 1 - wave) * HEAD_START);
    }
  },

  overtake(waves, soil, wave) {
    sharpen(waves, soil, wave, wave - 2);
  },

  afterUptake(waves, soil, wave, isDrawn) {
    if (isDrawn) sharpen(waves, soil, wave, wave - 1);
  },
};

export const SCHEMES: Record<WaveRules["scheme"], Scheme> = { fans: FANS, fronts: FRONTS };
