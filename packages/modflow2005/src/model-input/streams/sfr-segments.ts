import type { Parameter } from "@adj/adjoint";
import type { Place } from "@adj/base";
import type { Channel } from "@adj/flow";
import type { ListInput, TextReader } from "@adj/fortran";
import { readRating, readSection } from "./sfr-channels.js";
import { hasReachBeds, type SfrHeader } from "./sfr-header.js";

const END_ITEMS = {
  conductivity: ["HCOND1", "HCOND2"],
  thickness: ["THICKM1", "THICKM2"],
  top: ["ELEVUP", "ELEVDN"],
  width: ["WIDTH1", "WIDTH2"],
  depth: ["DEPTH1", "DEPTH2"],
  saturatedContent: ["THTS1", "THTS2"],
  initialContent: ["THTI1", "THTI2"],
  exponent: ["EPS1", "EPS2"],
  soilConductivity: ["UHC1", "UHC2"],
} as const;

/** What is interpolated between a segment's two ends. */
export type SegmentEnd = Record<keyof typeof END_ITEMS, number>;

/** A segment as the file gives it. Other segments and lakes have the file's numbers. */
export interface Segment {
  /** From 0. */
  index: number;
  place: Place;
  /** ICALC. */
  method: number;
  /** OUTSEG and IUPSEG: 0 for none, and negative for a lake. */
  outlet: number;
  source: number;
  /** IPRIOR. */
  priority: number;
  flow: number;
  runoff: number;
  evaporation: number;
  rain: number;
  roughness: number;
  bankRoughness: number;
  channel: Channel;
  ends: [upstream: SegmentEnd, downstream: SegmentEnd];
  /** It multiplies the bed's conductivity. */
  parameter?: Parameter;
}

const NO_END = Object.fromEntries(Object.keys(END_ITEMS).map((name) => [name, 0])) as SegmentEnd;

/** One that is never defined passes its water on to nowhere. */
export function blankSegment(index: number, place: Place): Segment {
  const flows = { flow: 0, runoff: 0, evaporation: 0, rain: 0, roughness: 0, bankRoughness: 0 };
  return {
    index,
    place,
    method: 0,
    outlet: 0,
    source: 0,
    priority: 0,
    ...flows,
    channel: { shape: "wide" },
    ends: [NO_END, NO_END],
  };
}

/** @param before The segments as they stand. What a later period does not give again is kept. */
export function readSegment(reader: TextReader, header: SfrHeader, before: Segment[], isFirstPeriod: boolean): Segment {
  const list = reader.list("a segment (NSEG ICALC OUTSEG IUPSEG ...)");
  const { place } = list;
  const number = list.integer("NSEG");
  if (number < 1 || number > header.segments)
    throw list.error(`NSEG is ${number}, but must be from 1 to ${header.segments}`);
  const [method, outlet, source] = ["ICALC", "OUTSEG", "IUPSEG"].map((item) => list.integer(item));
  if (method < 0 || method > 4) throw list.error(`ICALC of segment ${number} is ${method}, but must be from 0 to 4`);
  const priority = source > 0 ? list.integer("IPRIOR") : 0;
  const points = method === 4 ? list.integer("NSTRPTS") : 0;
  const [flow, runoff, evaporation, rain] = ["FLOW", "RUNOFF", "ETSW", "PPTSW"].map((item) => list.real(item));
  const roughness = method === 1 || method === 2 ? positive(list, "ROUGHCH", number) : 0;
  const bankRoughness = method === 2 ? positive(list, "ROUGHBK", number) : 0;
  const old = before[number - 1];
  let channel: Channel = method === 3 ? readPowers(list, number) : { shape: "wide" };

  const names = endItems(header, method, isFirstPeriod);
  const ends = old.ends.map((end, side) => {
    const items = names.map((name) => `${END_ITEMS[name][side]} of segment ${number}`);
    const values = items.length ? reader.list(items[0]) : undefined;
    return { ...end, ...Object.fromEntries(names.map((name, n) => [name, values!.real(items[n])])) };
  }) as Segment["ends"];
  if (method === 4) channel = readRating(reader, points, number, list);
  else if (method === 2) {
    channel = isFirstPeriod || header.layout <= 1 ? readSection(reader, number) : old.channel;
    if (channel.shape !== "section")
      throw list.error(
        `segment ${number} has ICALC 2, but with this ISFROPT only the first stress period can give its cross section`,
      );
  }
  const flows = { flow, runoff, evaporation, rain };
  return {
    index: number - 1,
    place,
    method,
    outlet,
    source,
    priority,
    ...flows,
    roughness,
    bankRoughness,
    channel,
    ends,
  };
}

function endItems(header: SfrHeader, method: number, isFirstPeriod: boolean): (keyof SegmentEnd)[] {
  const { layout } = header;
  const bed = hasReachBeds(header) ? [] : (["conductivity", "thickness", "top"] as const);
  const size = (["width", "depth"] as const).slice(0, Math.max(2 - method, 0));
  if (layout <= 1 || (method !== 1 && method !== 2)) return [...bed, ...size];
  if (!isFirstPeriod) return bed.slice(0, 1);
  const soil = ["saturatedContent", "initialContent", "exponent", "soilConductivity"] as const;
  return [...bed, ...size, ...(layout >= 4 ? soil.slice(0, layout - 1) : [])];
}

function positive(list: ListInput, item: string, segment: number): number {
  const value = list.real(item);
  if (value <= 0) throw list.error(`${item} of segment ${segment} is ${value}, but must be above 0`);
  return value;
}

function readPowers(list: ListInput, segment: number): Channel {
  const depth: [number, number] = [positive(list, "CDPTH", segment), positive(list, "FDPTH", segment)];
  const width: [number, number] = [list.real("AWDTH"), list.real("BWDTH")];
  if (Math.min(...width) < 0) throw list.error(`AWDTH and BWDTH of segment ${segment} cannot be negative`);
  return { shape: "power", depth, width };
}
