// The flows and values that the law of streams gives, by name.
import { unknownRun } from "../features.js";
import type { FlowGroup } from "../law/law.js";
import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import type { Feature } from "../model.js";
import type { ReachState, Surroundings } from "./reach.js";
import { STREAM_DETAILS, type ReachValue, type StreamTable } from "./table.js";

export type Group =
  | ReachValue
  | "branch"
  | "offer"
  | "keptInflow"
  | "keptOutflow"
  | "diversionDemand"
  | "diversionSource"
  | "bedLoss"
  | "bedDepth";

const ZERO = Real.of(0);

/** Flows into a port of the reach's own, where the feature has it. */
export const PORT_GROUPS = [
  ["offer", "offer"],
  ["keptInflow", "inflow"],
  ["keptOutflow", "outflow"],
] as const;

export function groupsOf(
  { nodes, branches, detailed, underBed }: StreamTable,
  { unknowns }: Feature,
): Record<Group, FlowGroup> {
  const each = { into: nodes.length };
  return {
    leakage: { into: nodes },
    outflow: each,
    stage: each,
    branch: { into: branches.into },
    bedLoss: { into: underBed ? unknownRun(underBed.loss, nodes.length) : 0 },
    bedDepth: { into: underBed ? unknownRun(underBed.depth, nodes.length) : 0 },
    diversionSource: { into: detailed ? branches.into.length : 0 },
    diversionDemand: { into: detailed ? branches.into.length : 0 },
    ...Object.fromEntries(
      PORT_GROUPS.map(([group, port]) => [
        group,
        { into: port in unknowns ? unknownRun(unknowns[port], nodes.length) : 0 },
      ]),
    ),
    ...Object.fromEntries(detailed ? STREAM_DETAILS.map((name) => [name, each]) : []),
  } as Record<Group, FlowGroup>;
}

type Routed = "fromUpstream" | "givenInflow" | "passedOn" | "leaving";

export function detailsOf(
  index: number,
  { inflow, portRunoff, head }: Surroundings,
  { wetted, ...state }: ReachState,
  at: Recorder<Group>,
): Record<Exclude<(typeof STREAM_DETAILS)[number], Routed>, Real> {
  const headDifference = head ? state.headDifference : ZERO;
  return {
    ...state,
    width: state.surfaceWidth,
    perimeter: wetted.perimeter,
    area: wetted.area,
    head: head ?? at.input("top", index).plus(state.depth),
    headDifference,
    gradient: head ? headDifference.over(at.input("thickness", index)) : ZERO,
    inflow,
    rainRate: at.input("rain", index),
    runoff: state.runoff.minus(portRunoff),
    portRunoff,
  };
}
