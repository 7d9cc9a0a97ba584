import { InputError, type Place } from "@adj/base";
import { type Branch, BranchRule, closedLoop, describeLoop } from "@adj/flow";
import type { BlockFile } from "../blocks/block-file.js";
import { readChoice } from "../blocks/fields.js";
import { readIndex } from "../package/package-input.js";
import type { Timed } from "../series/time-series.js";
import { eachReachOnce, type ReachInput } from "./reaches.js";

const RULES = {
  UPTO: BranchRule.UpTo,
  THRESHOLD: BranchRule.Threshold,
  FRACTION: BranchRule.Fraction,
  EXCESS: BranchRule.Excess,
};
const FRACTION_SLACK = 1e-6;

export interface Diversion {
  target: number;
  rule: number;
  amount: Timed;
}

/** A reach's neighbours, by rising number: the order in which MODFLOW takes its diversions. */
export interface Connections {
  place: Place;
  upstream: number[];
  downstream: number[];
  /** By their own numbers. */
  diversions: Diversion[];
}

export function readConnections(file: BlockFile, reaches: ReachInput[]): Connections[] {
  const all = eachReachOnce(file.block("CONNECTIONDATA"), reaches.length, (line, reach): Connections => {
    const { connectionCount } = reaches[reach];
    const [upstream, downstream] = [new Set<number>(), new Set<number>()];
    for (let n = 1; n <= connectionCount; n++) {
      const number = line.integer(`connection ${n} of the ${connectionCount} of reach ${reach + 1}`);
      const other = Math.abs(number) - 1;
      if (other < 0 || other >= reaches.length || other === reach)
        throw line.error(
          `reach ${reach + 1} is connected to ${other === reach ? "itself" : `reach ${other + 1}, which does not exist`}`,
        );
      if (!upstream.has(other) && !downstream.has(other)) (number > 0 ? upstream : downstream).add(other);
    }
    const rising = (others: Set<number>): number[] => [...others].sort((a, b) => a - b);
    return { place: line.place, upstream: rising(upstream), downstream: rising(downstream), diversions: [] };
  });
  all.forEach(({ upstream, downstream, place }, reach) => {
    const lost = downstream.find((other) => !all[other].upstream.includes(reach));
    if (lost !== undefined)
      throw new InputError(
        `reach ${reach + 1} flows into reach ${lost + 1}, but that does not list it as upstream`,
        place,
      );
    const unfed = upstream.find((other) => !all[other].downstream.includes(reach));
    if (unfed !== undefined)
      throw new InputError(
        `reach ${reach + 1} lists reach ${unfed + 1} as upstream, but that does not flow into it`,
        place,
      );
  });
  readDiversions(file, reaches, all);
  return all;
}

function readDiversions(file: BlockFile, reaches: ReachInput[], all: Connections[]): void {
  for (const line of file.optionalBlock("DIVERSIONS")?.lines() ?? []) {
    const reach = readIndex(line, "the reach's number", reaches.length);
    const { diversions, downstream } = all[reach];
    if (reaches[reach].diversionCount === 0) throw line.error(`NDV of reach ${reach + 1} is 0, so it has no diversion`);
    const number = readIndex(line, "IDV", reaches[reach].diversionCount);
    const target = readIndex(line, "ICONR", reaches.length);
    if (diversions[number]) throw line.error(`diversion ${number + 1} of reach ${reach + 1} is given twice`);
    if (!downstream.includes(target))
      throw line.error(`reach ${reach + 1} diverts to reach ${target + 1}, but does not flow into it`);
    const rule = RULES[readChoice(line, "CPRIOR", Object.keys(RULES) as (keyof typeof RULES)[])];
    diversions[number] = { target, rule, amount: 0 };
  }
  reaches.forEach(({ diversionCount, place }, reach) => {
    const given = Object.keys(all[reach].diversions).length;
    if (given < diversionCount)
      throw new InputError(
        `NDV of reach ${reach + 1} is ${diversionCount}, but the DIVERSIONS block gives it ${given}`,
        place,
      );
  });
}

/** The values of one time step. */
export interface Routing {
  isActive(reach: number): boolean;
  fractions: Float64Array;
  amountOf(diversion: Diversion): number;
  /** Such as "stress period 2". */
  when: string;
}

/** Each reach's ways out. An inactive reach takes no share, but what is diverted to it is lost. */
export function branchesOf(all: Connections[], routing: Routing, firstInlet: number): Branch[][] {
  const { isActive, fractions, when } = routing;
  const next = new Int32Array(all.length).fill(-1);
  const sum = (reaches: number[]): number => reaches.reduce((total, reach) => total + fractions[reach], 0);
  const branches = all.map(({ downstream, diversions, place }, reach): Branch[] => {
    const diversionTo = (other: number): Diversion | undefined => diversions.findLast(({ target }) => target === other);
    const active = downstream.filter(isActive);
    const sharing = active.filter((other) => !diversionTo(other));
    const [whole, shared] = [sum(active), sum(sharing)];
    if (sharing.length > 0 && (Math.abs(whole - 1) > FRACTION_SLACK || shared === 0)) {
      const total = `the upstream fractions of the reaches below reach ${reach + 1} add up to ${Number(shared.toPrecision(8))}`;
      throw new InputError(`${total} in ${when}, but must add up to 1, with 0 for a diversion`, place);
    }
    const only = sharing.filter((other) => fractions[other] > 0);
    if (only.length === 1 && isActive(reach)) next[reach] = only[0];
    return downstream.flatMap((other): Branch[] => {
      const [diversion, into] = [diversionTo(other), firstInlet + other];
      if (!diversion)
        return isActive(other) ? [{ into, rule: BranchRule.Share, amount: fractions[other] / shared }] : [];
      const amount = routing.amountOf(diversion);
      if (diversion.rule === BranchRule.Fraction && !(amount >= 0 && amount <= 1))
        throw new InputError(
          `the diversion from reach ${reach + 1} is ${amount} in ${when}, but a FRACTION is from 0 to 1`,
          place,
        );
      return [{ into, rule: diversion.rule, amount }];
    });
  });
  const loop = closedLoop(next);
  if (loop) throw new InputError(`reaches ${describeLoop(loop)} flow in a loop`, all[loop[0]].place);
  return branches;
}
