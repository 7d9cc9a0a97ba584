import { Real } from "../law/real.js";
import type { Channel, PowerChannel, RatedChannel, SectionChannel } from "./table.js";

/** What Manning's equation needs of a reach. */
export interface Hydraulics {
  width: Real;
  /** The unit factor times the root of the slope. */
  drive: Real;
  roughness: Real;
  bankRoughness: Real;
}

/** The water in a channel at some depth. */
export interface Wetted {
  flow: Real;
  width: Real;
  perimeter: Real;
  area: Real;
}

const ZERO = Real.of(0);

export function wettedAt(channel: Channel, depth: Real, hydraulics: Hydraulics): Wetted {
  if (channel.shape === "section") return inSection(channel, depth, hydraulics);
  if (channel.shape === "power") return byPowers(channel, depth);
  if (channel.shape === "rated") return byRating(channel, depth);
  const { width, drive, roughness } = hydraulics;
  const flow =
    depth.value > 0
      ? drive
          .times(width)
          .over(roughness)
          .times(depth.pow(5 / 3))
      : ZERO;
  return rectangle(flow, width, depth);
}

/** From bank to bank. */
export function wholeWidth(channel: Channel, width: Real): Real {
  return channel.shape === "section" ? width.times(channel.stations.at(-1)! - channel.stations[0]) : width;
}

const rectangle = (flow: Real, width: Real, depth: Real): Wetted => ({
  flow,
  width,
  perimeter: width,
  area: width.times(depth),
});

function byPowers({ depth: ofDepth, width: ofWidth }: PowerChannel, depth: Real): Wetted {
  if (depth.value <= 0) return rectangle(ZERO, ZERO, depth);
  const flow = depth.over(ofDepth[0]).pow(1 / ofDepth[1]);
  return rectangle(flow, flow.pow(ofWidth[1]).times(ofWidth[0]), depth);
}

/** Below the table, all is in proportion. Above it, MODFLOW goes on along the line from its first row to its last. */
function byRating({ flows, depths, widths }: RatedChannel, depth: Real): Wetted {
  if (depth.value <= depths[0])
    return rectangle(depth.times(flows[0] / depths[0]), depth.times(widths[0] / depths[0]), depth);
  const above = depths.findIndex((known) => depth.value <= known);
  const [low, high] = above < 0 ? [0, depths.length - 1] : [above - 1, above];
  const ratio = depth.over(depths[low]);
  const span = Math.log(depths[high] / depths[low]);
  const between = (values: number[]): Real => ratio.pow(Math.log(values[high] / values[low]) / span).times(values[low]);
  return rectangle(between(flows), between(widths), depth);
}

function inSection(channel: SectionChannel, depth: Real, hydraulics: Hydraulics): Wetted {
  const total = { flow: ZERO, width: ZERO, perimeter: ZERO, area: ZERO };
  let strip = 0;
  for (const { end, isBank, roughnessFactor } of channel.parts) {
    let [area, perimeter] = [ZERO, ZERO];
    for (; strip < end; strip++) {
      if (channel.sharesWalls) perimeter = perimeter.plus(wallsBeside(channel, strip, depth));
      const wet = inStrip(channel, strip, depth, hydraulics.width);
      if (!wet) continue;
      area = area.plus(wet.area);
      perimeter = perimeter.plus(wet.perimeter);
      total.width = total.width.plus(wet.width);
    }
    total.area = total.area.plus(area);
    total.perimeter = total.perimeter.plus(perimeter);
    if (area.value <= 0 || perimeter.value <= 0) continue;
    const roughness = (isBank ? hydraulics.bankRoughness : hydraulics.roughness).times(roughnessFactor);
    const conveyance = area.times(area.over(perimeter).pow(2 / 3)).over(roughness);
    total.flow = total.flow.plus(conveyance.times(hydraulics.drive));
  }
  return total;
}

function inStrip(
  { stations, heights }: SectionChannel,
  strip: number,
  depth: Real,
  scale: Real,
): Omit<Wetted, "flow"> | undefined {
  const low = Math.min(heights[strip], heights[strip + 1]);
  const high = Math.max(heights[strip], heights[strip + 1]);
  if (depth.value <= low) return undefined;
  const whole = scale.times(Math.abs(stations[strip + 1] - stations[strip]));
  const rise = depth.min(high).minus(low);
  const width = depth.value < high ? whole.times(rise).over(high - low) : whole;
  const perimeter = width.times(width).plus(rise.times(rise)).sqrt();
  return { width, perimeter, area: width.times(depth.minus(low).minus(rise.times(0.5))) };
}

/** As in MODFLOW 6, a wall counts against the perimeter while the water is below its foot. */
function wallsBeside({ stations, heights }: SectionChannel, strip: number, depth: Real): Real {
  const wall = (foot: number, top: number): Real =>
    stations[top] === stations[foot] && heights[top] > heights[foot]
      ? depth.min(heights[top]).minus(heights[foot])
      : ZERO;
  return wall(strip, strip - 1).plus(wall(strip + 1, strip + 2));
}
