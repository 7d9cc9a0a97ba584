import { InputError } from "@adj/base";
import { type Branch, BranchRule, closedLoop, describeLoop, packBranches } from "@adj/flow";
import type { Note } from "../notes.js";
import type { StrReach } from "./str-reaches.js";

/** For each segment, from the first: those that flow into it, and the one that it is diverted from. 0 is none. */
export interface StrLinks {
  tributaries: number[][];
  sources: number[];
}

/**
 * A reach with a number above 1 follows the line before it. A segment's first reach takes its given flow, which a
 * diversion takes out of its source, or else all that leaves its tributaries.
 */
export function joinStrReaches(
  reaches: StrReach[],
  { tributaries, sources }: StrLinks,
  firstInlet: number,
  note: Note,
): ReturnType<typeof packBranches> & { inflow: Float64Array } {
  const ofReaches = reaches.map((): Branch[] => []);
  const inflow = new Float64Array(reaches.length);
  const join = (from: number, to: number, rule: number, amount: number): void =>
    void ofReaches[from].push({ into: firstInlet + to, rule, amount });
  const ends = new Map<number, number>();
  const heads: number[] = [];
  reaches.forEach(({ number, segment }, reach) => {
    if (number > 1) return void (reach > 0 && join(reach - 1, reach, BranchRule.Share, 1));
    heads.push(reach);
    if (reach > 0 && segment !== 1) ends.set(reaches[reach - 1].segment, reach - 1);
  });
  const next = new Int32Array(tributaries.length).fill(-1);
  for (const head of heads.sort((a, b) => reaches[a].segment - reaches[b].segment)) {
    const { segment, flow, place } = reaches[head];
    const source = sources[segment - 1];
    if (source > 0 && flow < 0)
      throw new InputError(`segment ${segment} is a diversion, so its Flow cannot be negative`, place);
    if (source > 0 && ends.has(source)) join(ends.get(source)!, head, BranchRule.Threshold, flow);
    else if (flow >= 0) {
      inflow[head] = flow;
      if (source > 0)
        note(
          place,
          `the Flow of segment ${segment} is not taken out of segment ${source}, which is last or missing, as in MODFLOW`,
        );
    }
    for (const tributary of tributaries[segment - 1].filter((other) => other > 0)) {
      if (flow < 0) next[tributary - 1] = segment - 1;
      if (flow < 0 && ends.has(tributary)) join(ends.get(tributary)!, head, BranchRule.Share, 1);
      else {
        const reason = flow < 0 ? "that is last or missing" : "its own Flow is not negative";
        note(place, `segment ${segment} gets no water from segment ${tributary}, as in MODFLOW, because ${reason}`);
      }
    }
  }
  const loop = closedLoop(next);
  if (loop) {
    const { place } = reaches.find(({ segment }) => segment === loop[0] + 1)!;
    throw new InputError(`segments ${describeLoop(loop)} flow in a loop: check their tributaries`, place);
  }
  return { ...packBranches(ofReaches), inflow };
}
