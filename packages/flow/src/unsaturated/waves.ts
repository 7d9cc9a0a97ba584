import type { Operand, Real } from "../law/real.js";
import type { RealArray } from "../memory/real-array.js";
import { power, type Soil } from "./soil.js";

/** A wave is its leading edge, with the water content and the flux that hold from there up to the next wave. */
export const Field = { Depth: 0, Content: 1, Flux: 2, Speed: 3, Kind: 4 } as const;
export type Field = (typeof Field)[keyof typeof Field];
export const WAVE_SIZE = 5;

export const Kind = {
  Front: 0,
  /** Born of a fall in the water content. It leads a fan if followers come next. */
  Trailing: 1,
  /** Moves with its fan, and overtakes nothing. */
  Follower: 2,
} as const;

/** The waves of a column, from the bottom up. The first stands still at the water table. */
export class Waves {
  /** The most that there have been since it was last set to 0. */
  peak = 0;

  constructor(readonly data: RealArray) {}

  get count(): number {
    return this.data.length / WAVE_SIZE;
  }

  get(wave: number, field: Field): Real {
    return this.data.get(WAVE_SIZE * wave + field);
  }

  value(wave: number, field: Field): number {
    return this.data.values[WAVE_SIZE * wave + field];
  }

  set(wave: number, field: Field, value: Operand): void {
    this.data.set(WAVE_SIZE * wave + field, value);
  }

  slot(wave: number, field: Field): number {
    return this.data.slots[WAVE_SIZE * wave + field];
  }

  isFollower(wave: number): boolean {
    return wave < this.count && this.value(wave, Field.Kind) === Kind.Follower;
  }

  /** Leaves one water content, from the top down to a depth. */
  fill(depth: Operand, content: Operand, flux: Operand): void {
    this.data.resize(0);
    this.insert(0, depth, content, flux, Kind.Front);
  }

  /** The new wave stands still until it is given a speed. */
  insert(wave: number, depth: Operand, content: Operand, flux: Operand, kind: number): void {
    this.data.shift(WAVE_SIZE * wave, WAVE_SIZE);
    this.set(wave, Field.Depth, depth);
    this.set(wave, Field.Content, content);
    this.set(wave, Field.Flux, flux);
    this.set(wave, Field.Speed, 0);
    this.set(wave, Field.Kind, kind);
    this.peak = Math.max(this.peak, this.count);
  }

  remove(first: number, count = 1): void {
    this.data.shift(WAVE_SIZE * (first + count), -WAVE_SIZE * count);
  }

  move(time: Real): void {
    this.data.addMultiples(WAVE_SIZE + Field.Depth, WAVE_SIZE, Field.Speed - Field.Depth, time);
  }

  /** How much of a field a wave has more than another. */
  jump(wave: number, other: number, field: Field): Real {
    return this.get(wave, field).minus(this.get(other, field));
  }

  /** Gives a wave the speed that conserves water at its edge with another. */
  setFrontSpeed(wave: number, ahead: number): void {
    const { data } = this;
    const { values, slots } = data;
    const own = WAVE_SIZE * wave;
    const other = WAVE_SIZE * ahead;
    const jump = values[own + Field.Content] - values[other + Field.Content];
    const speed = (values[own + Field.Flux] - values[other + Field.Flux]) / jump;
    const byFlux = data.slotOf(slots[own + Field.Flux], 1, slots[other + Field.Flux], -1);
    const byContent = data.slotOf(slots[own + Field.Content], 1, slots[other + Field.Content], -1);
    data.put(own + Field.Speed, speed, data.slotOf(byFlux, 1 / jump, byContent, -speed / jump));
  }

  /** Gives a wave the flux of its content. It is `Soil.fluxAt`, in a form that makes no objects. */
  setFlux(wave: number, { conductivity, residual, range, exponent }: Soil): void {
    const { data } = this;
    const at = WAVE_SIZE * wave;
    const mobile = data.values[at + Field.Content] - residual.value;
    if (mobile <= 0) return data.put(at + Field.Flux, 0, -1);
    const share = power(mobile / range.value, exponent);
    const flux = conductivity.value * share;
    const slope = (exponent * flux) / mobile;
    const byContent = data.slotOf(data.slots[at + Field.Content], slope, residual.slot, -slope);
    const bySoil = data.slotOf(conductivity.slot, share, range.slot, (-exponent * flux) / range.value);
    data.put(at + Field.Flux, flux, data.slotOf(byContent, 1, bySoil, 1));
  }

  /** Gives a wave another content, and returns a sum with the depth of water that this takes out added. */
  changeContent(wave: number, value: number, slot: number, sum: Real): Real {
    const { data } = this;
    const { values, slots } = data;
    const at = WAVE_SIZE * wave;
    const isTop = at + WAVE_SIZE === data.length;
    const fall = values[at + Field.Content] - value;
    const extent = values[at + Field.Depth] - (isTop ? 0 : values[at + WAVE_SIZE + Field.Depth]);
    const byFall = data.slotOf(slots[at + Field.Content], extent, slot, -extent);
    const byExtent = data.slotOf(
      slots[at + Field.Depth],
      fall,
      isTop ? -1 : slots[at + WAVE_SIZE + Field.Depth],
      -fall,
    );
    data.put(at + Field.Content, value, slot);
    return data.realOf(sum.value + fall * extent, data.slotOf(sum.slot, 1, data.slotOf(byFall, 1, byExtent, 1), 1));
  }

  /** The length of column that has a wave's content. */
  private extent(wave: number): Real {
    return wave + 1 < this.count ? this.jump(wave, wave + 1, Field.Depth) : this.get(wave, Field.Depth);
  }

  /** The highest wave that has reached a depth, or else the first. */
  waveAt(depth: number): number {
    let wave = 0;
    for (const { count } = this; wave + 1 < count && this.value(wave + 1, Field.Depth) >= depth;) wave++;
    return wave;
  }

  /** The water above the residual content between a depth and the water table. It is negative for a depth under that. */
  storedBelow(depth: Real, residual: Real): Real {
    const last = this.waveAt(depth.value);
    let stored = this.get(last, Field.Content).minus(residual).times(this.get(last, Field.Depth).minus(depth));
    for (let wave = 0; wave < last; wave++)
      stored = stored.plus(this.get(wave, Field.Content).minus(residual).times(this.extent(wave)));
    return stored;
  }

  /** The same for the whole column, without derivatives and much quicker. */
  storedValue(residual: number): number {
    const { values, length } = this.data;
    let stored = 0;
    for (let at = length - WAVE_SIZE, above = 0; at >= 0; at -= WAVE_SIZE) {
      stored += (values[at + Field.Content] - residual) * (values[at + Field.Depth] - above);
      above = values[at + Field.Depth];
    }
    return stored;
  }
}
