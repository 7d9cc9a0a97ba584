import type { FlowEquations } from "../equations.js";
import { isUpstream, tablesAt } from "../model.js";
import { fadeHeight } from "../terms/well.js";

type RampVisitor = (node: number, low: number, high: number) => void;

/**
 * Visits the ranges of head over which a flow turns from off to fully on. The flow has no slope on either side, so
 * Newton steps can leap such a range to and fro for ever.
 */
export function forEachRamp({ model, conditions }: FlowEquations, visit: RampVisitor): void {
  const { nodes, tables } = model;
  const { top, bottom } = nodes;
  if (!conditions.step.steady && model.smoothing) {
    for (let node = 0; node < nodes.count; node++) if (isUpstream(model, node)) visit(node, bottom[node], top[node]);
  }
  for (const index of tablesAt(model, conditions.step)) {
    const table = tables[index];
    if (table.kind === "well" && table.fadeFraction) {
      table.nodes.forEach((node, entry) => {
        if (node < 0 || !fadeHeight(model, node, table.fadeFraction) || table.inputs.rate[entry] >= 0) return;
        visit(node, bottom[node], bottom[node] + fadeHeight(model, node, table.fadeFraction));
      });
    } else if (table.kind === "evapotranspiration" || table.kind === "segmented-evapotranspiration") {
      const { rate, surface, depth } = table.inputs;
      table.nodes.forEach((node, entry) => {
        if (node >= 0 && rate[entry] > 0) visit(node, surface[entry] - depth[entry], surface[entry]);
      });
    }
  }
}
