import type { FlowList } from "@adj/flow";
import type { BudgetTerm, SolvedStep } from "../package-report.js";

/** The flows of a table's law, by group. */
export function groupsIn({ flows }: SolvedStep, table: number): Record<string, FlowList> {
  return flows.stresses.find((stress) => stress.table === table)!.groups!;
}

/** The leakage, and the flow out of each reach, which goes in a cell-by-cell file of its own. */
export function streamBudget(
  type: string,
  flowLabel: string,
  groups: (solved: SolvedStep) => Record<string, FlowList>,
  outflows = (solved: SolvedStep): Float64Array => groups(solved).outflow.flows,
): BudgetTerm[] {
  const exchange = (solved: SolvedStep): FlowList => {
    const ground = type === "SFR" ? solved.flows.stresses.find((stress) => stress.groups?.lastLoss) : undefined;
    return ground ? { nodes: ground.nodes, flows: ground.groups!.exchange.flows } : groups(solved).leakage;
  };
  return [
    { type, label: "STREAM LEAKAGE", form: "list", flows: (solved) => [exchange(solved)] },
    {
      type: `${type} flows`,
      label: flowLabel.padEnd(16),
      form: "list",
      isOutsideBudget: true,
      flows: (solved) => [{ nodes: exchange(solved).nodes, flows: outflows(solved) }],
    },
  ];
}
