import type { State, StepFlows, TimeStep } from "@adj/flow";
import type { EntryGroup, UnknownGroup } from "@adj/simulation";

export interface GageColumn {
  name: string;
  /** The simulated values that add up to its number in a step, as an observation lists them. */
  groupsAt(step: TimeStep): (EntryGroup | UnknownGroup)[];
}

/** A file with a heading, and then a row for each time step: the time, and a number for each column. */
export interface Gage {
  unit: number;
  heading: string;
  columns: GageColumn[];
  row(time: number, values: number[]): string;
}

/** What a gage's file gains in a step. */
export function gageText(
  gage: Gage,
  { step, state, flows }: { step: TimeStep; state: State; flows: StepFlows },
): string {
  const valueOf = (group: EntryGroup | UnknownGroup, n: number): number => {
    if ("unknowns" in group) return state.heads[group.unknowns[n]];
    const stress = flows.stresses.find(({ table }) => table === group.tables[n])!;
    return (group.flows === undefined ? stress : stress.groups![group.flows]).flows[group.entries[n]];
  };
  const values = gage.columns.map((column) =>
    column
      .groupsAt(step)
      .reduce((sum, group) => group.factors.reduce((total, factor, n) => total + factor * valueOf(group, n), sum), 0),
  );
  return (step.index === 0 ? gage.heading : "") + gage.row(step.totalTime, values);
}
