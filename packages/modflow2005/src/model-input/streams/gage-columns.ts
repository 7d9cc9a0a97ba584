import type { State, StepFlows, TimeStep } from "@adj/flow";
import type { EntryGroup, UnknownGroup } from "@adj/simulation";

export interface GageColumn {
  name: string;
  /** The simulated values that add up to its number in a step, as an observation lists them. */
  groupsAt(step: TimeStep): (EntryGroup | UnknownGroup)[];
  /** For a change: what is taken off that sum, which is the same sum in another step, or a number. */
  less?(step: TimeStep): { step: number } | { value: number };
}

/** A file with a heading, and then a row for each time step: the time, and a number for each column. */
export interface Gage {
  unit: number;
  heading: string;
  columns: GageColumn[];
  row(time: number, values: number[]): string;
}

type Solved = { step: TimeStep; state: State; flows: StepFlows };

/** Gives what a gage's file gains in each step, in turn. */
export function gageWriter(gage: Gage): (solved: Solved) => string {
  const sums: number[][] = [];
  return (solved) => {
    const { step } = solved;
    sums[step.index] = sumsOf(gage, solved);
    const values = sums[step.index].map((sum, column) => {
      const less = gage.columns[column].less?.(step) ?? { value: 0 };
      return sum - ("value" in less ? less.value : sums[less.step][column]);
    });
    return (step.index === 0 ? gage.heading : "") + gage.row(step.totalTime, values);
  };
}

function sumsOf(gage: Gage, { step, state, flows }: Solved): number[] {
  const valueOf = (group: EntryGroup | UnknownGroup, n: number): number => {
    if ("unknowns" in group) return state.heads[group.unknowns[n]];
    const stress = flows.stresses.find(({ table }) => table === group.tables[n])!;
    return (group.flows === undefined ? stress : stress.groups![group.flows]).flows[group.entries[n]];
  };
  return gage.columns.map((column) =>
    column
      .groupsAt(step)
      .reduce((sum, group) => group.factors.reduce((total, factor, n) => total + factor * valueOf(group, n), sum), 0),
  );
}
