import { NodeStatus } from "@adj/flow";
import type { BudgetRecord } from "../package/flow-package.js";
import type { BudgetLine } from "./budget-summary.js";
import type { OutputPlan } from "./plan.js";
import type { StepResult } from "./step-result.js";

export interface ExchangeSide {
  name: string;
  otherModel: string;
  savesFlows: boolean;
  record: BudgetRecord & { otherIds: Int32Array };
  lines: BudgetLine[];
}

/** What flows into a model through each of its exchanges. */
export function exchangeSides({ aquifer, models }: OutputPlan, model: number, result: StepResult): ExchangeSide[] {
  const { lateral, vertical, connections } = aquifer.model;
  return aquifer.exchanges.flatMap((exchange, number) => {
    const { entry, first, second, places, auxiliary, savesFlows } = exchange;
    const before = connections!.rules[models.length + number - 1];
    const inflow = (node: number, index: number): number => {
      const isVertical = exchange.connections[index].type === 0;
      const face = places[index] + (isVertical ? before.verticalEnd : before.lateralEnd);
      const flow = result.flows[isVertical ? "vertical" : "lateral"][face];
      return (isVertical ? vertical.lower : lateral.to)[face] === node ? flow : 0 - flow;
    };
    return [0, 1]
      .filter((side) => entry.models[side] === model)
      .map((side) => {
        const [ids, otherIds] = side === 0 ? [first, second] : [second, first];
        const flows = Float64Array.from(ids, inflow);
        // What enters a constant head leaves the model again.
        const held = flows.map((flow, index) => (result.state.status[ids[index]] === NodeStatus.Fixed ? -flow : 0));
        return {
          name: entry.name,
          otherModel: models[entry.models[1 - side]].entry.name,
          savesFlows,
          record: { text: "FLOW-JA-FACE", ids, otherIds, flows, auxiliary },
          lines: [
            { text: "FLOW-JA-FACE", packageName: entry.name, flows },
            { text: "FLOW-JA-FACE-CHD", packageName: entry.name, flows: held },
          ],
        };
      });
  });
}
