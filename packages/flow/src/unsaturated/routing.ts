// The method of characteristics: waves start at the top, and move down until they meet or reach the water table.
import { Real, ZERO } from "../law/real.js";
import { releaseFollowers, SCHEMES, type Scheme } from "./schemes.js";
import type { Soil } from "./soil.js";
import type { WaveRules } from "./table.js";
import { Field, Kind, WAVE_SIZE, type Waves } from "./waves.js";

/** What is left of a step once it is this short is not routed. */
const LEAST_TIME_LEFT = 1e-6;
const LEAST_SPEED = 1e-15;

/** Starts the waves that bring the flux at the top to a new value. */
export function infiltrate(waves: Waves, soil: Soil, rules: WaveRules, flux: Real): void {
  const first = waves.count;
  const change = flux.value - waves.value(first - 1, Field.Flux);
  if (Math.abs(change) <= rules.tolerance) return;
  const scheme = SCHEMES[rules.scheme];
  const target = soil.contentAt(flux.max(0));
  if (change > 0) {
    waves.insert(first, 0, target, flux, Kind.Front);
    return scheme.startFront(waves, soil, rules);
  }
  const start = waves.get(first - 1, Field.Content);
  if (start.value - target.value <= scheme.leastTrail) {
    waves.insert(first, 0, target, soil.fluxAt(start), Kind.Trailing);
    return waves.set(first, Field.Speed, soil.speedAt(start));
  }
  // The drops between trailing waves grow as 2, 3, 4 and so on.
  const count = rules.trailingWaves;
  const unit = start.minus(target).over((count * (count + 1)) / 2 - 1);
  const driest = soil.residual.plus(scheme.leastTrail);
  for (let n = 1, content = start; n <= count; n++) {
    content = driest.max(content.minus(n === 1 ? rules.firstDrop : unit.times(n)));
    waves.insert(waves.count, 0, content, 0, Kind.Trailing);
    waves.setFlux(waves.count - 1, soil);
  }
  scheme.startTrail(waves, soil, first);
}

/** Moves the waves for a time, and returns the depth of water that crosses the water table. */
export function route(waves: Waves, soil: Soil, scheme: Scheme, duration: number): Real {
  let left = Real.of(duration);
  let crossed = ZERO;
  while (waves.count > 1) {
    const overtaker = nextOvertaker(waves, scheme, left.value);
    const meeting = overtaker < 0 ? left : timeToOvertake(waves, overtaker);
    const arrival = timeToArrive(waves, meeting.value);
    const time = arrival ?? meeting;
    crossed = crossed.plus(waves.get(0, Field.Flux).times(time));
    waves.move(time);
    if (arrival) arrive(waves, soil);
    else if (overtaker < 0) return crossed;
    else {
      scheme.overtake(waves, soil, overtaker);
      waves.remove(overtaker - 1);
    }
    left = left.minus(time);
    if (left.value <= LEAST_TIME_LEFT && waves.count > 1) return crossed;
  }
  return crossed.plus(waves.get(0, Field.Flux).times(left));
}

/** The wave that is the first to reach the one ahead within a time, or -1. */
function nextOvertaker({ data }: Waves, { leastTime, tie }: Scheme, within: number): number {
  const { values, length } = data;
  let found = -1;
  let soonest = within - tie;
  let isLeader = false;
  for (let at = length - WAVE_SIZE; at >= 2 * WAVE_SIZE; at -= WAVE_SIZE) {
    const ahead = at - WAVE_SIZE;
    const isFollower = values[at + Field.Kind] === Kind.Follower;
    const isAtRest = isLeader && values[ahead + Field.Kind] === Kind.Follower;
    isLeader = isFollower;
    const closing = values[at + Field.Speed] - (isAtRest ? 0 : values[ahead + Field.Speed]);
    const gap = values[ahead + Field.Depth] - values[at + Field.Depth];
    if (isFollower || (gap > 0 && gap > 2 * within * closing)) continue;
    const time = gap / closing;
    if (time >= leastTime && time <= soonest + tie && Math.abs(closing) > leastTime) {
      found = at / WAVE_SIZE;
      soonest = time;
    }
  }
  return soonest < within ? found : -1;
}

/** As in MODFLOW, the leader of a fan takes the last follower of the fan ahead to be at rest. */
function timeToOvertake(waves: Waves, wave: number): Real {
  const isAtRest = waves.isFollower(wave + 1) && waves.isFollower(wave - 1);
  const closing = isAtRest ? waves.get(wave, Field.Speed) : waves.jump(wave, wave - 1, Field.Speed);
  return waves.jump(wave - 1, wave, Field.Depth).over(closing);
}

/** Of the deepest moving wave at the water table, if that is sooner than a time. */
function timeToArrive(waves: Waves, within: number): Real | undefined {
  const speed = waves.value(1, Field.Speed);
  const gap = waves.value(0, Field.Depth) - waves.value(1, Field.Depth);
  if (speed <= 0 || gap / Math.max(speed, LEAST_SPEED) >= within) return undefined;
  return waves.jump(0, 1, Field.Depth).over(waves.get(1, Field.Speed).max(LEAST_SPEED)).max(0);
}

function arrive(waves: Waves, soil: Soil): void {
  const isLoneFollower = waves.isFollower(2) && !waves.isFollower(3);
  settleOn(waves, soil, 1, waves.get(0, Field.Depth));
  if (isLoneFollower) waves.set(1, Field.Speed, soil.speedAt(waves.get(1, Field.Content)));
}

/** Puts the water table at a depth in a wave, and drops those under it. */
export function settleOn(waves: Waves, soil: Soil, wave: number, depth: Real): void {
  if (wave > 0) waves.remove(0, wave);
  waves.set(0, Field.Depth, depth);
  waves.set(0, Field.Speed, 0);
  waves.set(0, Field.Kind, Kind.Front);
  releaseFollowers(waves, soil, 1);
}
