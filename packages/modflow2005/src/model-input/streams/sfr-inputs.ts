import type { Parameter } from "@adj/adjoint";
import { append, InputError } from "@adj/base";
import { ReachMode, type StreamInput, type StreamTable } from "@adj/flow";
import type { Segment, SegmentEnd } from "./sfr-segments.js";
import type { SfrReaches } from "./sfr-streams.js";

type ReachInput = Exclude<StreamInput, "amount">;

export interface ReachInputs extends Pick<StreamTable, "modes" | "channels" | "channelOfReach"> {
  inputs: Record<ReachInput, Float64Array>;
  /** The reaches whose conductivity each parameter gives, with its factor there. */
  factors: Map<Parameter, { reach: number; factor: number }[]>;
}

const OWN_INPUTS =
  "conductivity width slope top bottom thickness roughness bankRoughness stage inflow runoff rain evaporation";
/** MODFLOW divides by 1 in place of a thinner bed. */
const THINNEST_BED = 1e-15;

/** Visits a segment's reaches, each with a function that interpolates between the segment's ends at its midpoint. */
export function alongSegment(
  { index, ends: [up, down] }: Segment,
  { starts, lengths }: SfrReaches,
  visit: (reach: number, between: (name: keyof SegmentEnd) => number, wholeLength: number) => void,
): void {
  const whole = lengths.subarray(starts[index], starts[index + 1]).reduce((sum, length) => sum + length, 0);
  for (let reach = starts[index], passed = 0; reach < starts[index + 1]; passed += lengths[reach++]) {
    const share = (passed + lengths[reach] / 2) / whole;
    visit(reach, (name) => up[name] + share * (down[name] - up[name]), whole);
  }
}

/** Spreads the segments' values over their reaches. */
export function reachInputs(segments: Segment[], reaches: SfrReaches): ReachInputs {
  const { lengths, bed, starts } = reaches;
  const count = lengths.length;
  const own = Object.fromEntries(OWN_INPUTS.split(" ").map((name) => [name, new Float64Array(count)]));
  const inputs = { ...own, length: lengths } as ReachInputs["inputs"];
  const [modes, channelOfReach] = [new Uint8Array(count), new Int32Array(count)];
  const channels: StreamTable["channels"] = [{ shape: "wide" }];
  const factors: ReachInputs["factors"] = new Map();
  for (const segment of segments) {
    const { index, method, channel, parameter, ends } = segment;
    const channelIndex = channel.shape === "wide" ? 0 : channels.push(channel) - 1;
    if (segment.source === 0 && starts[index] < count) inputs.inflow[starts[index]] = segment.flow;
    alongSegment(segment, reaches, (reach, between, wholeLength) => {
      const top = (inputs.top[reach] = bed?.top[reach] ?? between("top"));
      const thickness = bed?.thickness[reach] ?? between("thickness");
      const factor = bed?.conductivity[reach] ?? between("conductivity");
      if (parameter) append(factors, parameter, { reach, factor });
      modes[reach] = method === 0 ? ReachMode.GivenStage : ReachMode.Routed;
      channelOfReach[reach] = channelIndex;
      inputs.conductivity[reach] = factor * (parameter?.value ?? 1);
      inputs.slope[reach] =
        method === 1 || method === 2 ? (bed?.slope[reach] ?? (ends[0].top - ends[1].top) / wholeLength) : 1;
      inputs.bottom[reach] = top - thickness;
      inputs.thickness[reach] = thickness < THINNEST_BED ? 1 : thickness;
      inputs.width[reach] = method <= 1 ? between("width") : 1;
      inputs.stage[reach] = method === 0 ? top + between("depth") : 0;
      inputs.roughness[reach] = segment.roughness;
      inputs.bankRoughness[reach] = segment.bankRoughness;
      inputs.runoff[reach] = (segment.runoff * lengths[reach]) / wholeLength;
      inputs.rain[reach] = segment.rain;
      inputs.evaporation[reach] = segment.evaporation;
      check(inputs, reach, segment, reaches, wholeLength);
    });
  }
  return { inputs, modes, channels, channelOfReach, factors };
}

function check(
  inputs: ReachInputs["inputs"],
  reach: number,
  segment: Segment,
  reaches: SfrReaches,
  wholeLength: number,
): void {
  const refuse = (reason: string, isOfBed: boolean): never => {
    const which = `segment ${segment.index + 1}, reach ${reach - reaches.starts[segment.index] + 1}`;
    throw new InputError(`${which}: ${reason}`, isOfBed && reaches.bed ? reaches.placeOf(reach) : segment.place);
  };
  const [slope, width, conductivity] = [inputs.slope[reach], inputs.width[reach], inputs.conductivity[reach]];
  if (wholeLength === 0) refuse("the segment has no length", false);
  if (!(slope > 0)) refuse(`the slope comes to ${slope}, but Manning's equation needs one above 0`, true);
  if (width < 0 || (width === 0 && segment.method === 1))
    refuse(`the width comes to ${width}, but must be above 0`, false);
  if (!(conductivity >= 0 && conductivity < Infinity))
    refuse(`the conductivity of the bed comes to ${conductivity}, but must be 0 or more`, true);
}
