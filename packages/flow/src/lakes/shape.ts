// How much of a lake, or of one connection, is under water at a level.
import { Real } from "../law/real.js";
import { saturation, saturationSlope } from "../terms/saturation.js";
import { Contact, type LakeTable } from "./table.js";

/** A flat floor is flooded over this height under it. With a true step, rain and evaporation could leave no solution. */
const FLOODING_HEIGHT = 1e-6;

export function wetShare(level: Real, bottom: number, top: number, smoothing: number): Real {
  if (level.value >= top) return Real.of(1);
  if (level.value <= bottom) return Real.of(0);
  const fill = (level.value - bottom) / (top - bottom);
  return level.map(saturation(fill, smoothing), saturationSlope(fill, smoothing) / (top - bottom));
}

/** Level under the first point, and along the last line above the last. */
export function interpolate(levels: Float64Array, values: Float64Array, level: Real): Real {
  if (level.value <= levels[0] || levels.length === 1) return Real.of(values[0]);
  let [low, high] = [0, levels.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (level.value > levels[middle]) low = middle;
    else high = middle;
  }
  const slope = (values[high] - values[low]) / (levels[high] - levels[low]);
  return level.map(values[low] + slope * (level.value - levels[low]), slope);
}

export interface Extent {
  area: Real;
  volume: Real;
}

/** @param connections Those of the lake. */
export function extentAt(table: LakeTable, lake: number, connections: readonly number[], stage: Real): Extent {
  const { bathymetry } = table.basins[lake];
  if (!bathymetry) return prismsAt(table, connections, stage);
  const { levels, areas, volumes, endsInWalls } = bathymetry;
  const inTable = endsInWalls ? stage.min(levels[levels.length - 1]) : stage;
  const [area, volume] = [interpolate(levels, areas, inTable), interpolate(levels, volumes, inTable)];
  return { area, volume: inTable === stage ? volume : volume.plus(stage.minus(inTable).times(area)) };
}

function prismsAt({ bed, rules }: LakeTable, connections: readonly number[], stage: Real): Extent {
  let [area, volume] = [Real.of(0), Real.of(0)];
  for (const entry of connections) {
    if (bed.contact[entry] !== Contact.Floor) continue;
    const [bottom, top] = [bed.bottom[entry], bed.top[entry]];
    const share = wetShare(stage, top > bottom ? bottom : top - FLOODING_HEIGHT, top, rules.smoothing);
    const wet = share.times(bed.area[entry]);
    area = area.plus(wet);
    if (stage.value > bottom) volume = volume.plus(wet.times(stage.minus(bottom)));
  }
  return { area, volume };
}
