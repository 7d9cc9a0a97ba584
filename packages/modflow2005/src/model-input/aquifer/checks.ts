import { InputError, type Place } from "@adj/base";
import { type Model, NodeStatus } from "@adj/flow";
import { describeCell } from "@adj/simulation";
import type { Context } from "../context.js";
import type { Numbering } from "./nodes.js";
import type { Layer, LayerInput } from "./properties.js";

export type Aquifer = Pick<Model, "nodes" | "lateral" | "vertical" | "units" | "inputs" | "smoothing" | "wetting">;

function fault({ grid, status }: Numbering, node: number, reason: string, place: Place): InputError {
  const why = status[node] === NodeStatus.Dormant ? " (it is inactive, but its WETDRY lets it wet)" : "";
  return new InputError(`at ${describeCell(grid, grid.cellOfNode[node])}${why}, ${reason}`, place);
}

function firstOutOfRange(values: Float64Array, start: number, end: number, least: number): number {
  for (let node = start; node < end; node++) if (!(values[node] >= least && values[node] < Infinity)) return node;
  return -1;
}

export function checkInputs({ inputs }: Aquifer, layers: Layer[], numbering: Numbering): void {
  const { layerStarts } = numbering;
  layers.forEach(({ planes, unit }, layer) => {
    for (const [input, plane] of Object.entries(planes)) {
      const vertical = input === "verticalConductivity";
      const values = inputs[input as LayerInput];
      if (!plane || !values) continue;
      const isRatio = vertical && unit.verticalIsRatio;
      // Nothing flows vertically in a model of one layer, so there any filler will do.
      const least = vertical && layers.length === 1 ? -Number.MAX_VALUE : isRatio ? Number.MIN_VALUE : 0;
      const node = firstOutOfRange(values, layerStarts[layer], layerStarts[layer + 1], least);
      if (node < 0) continue;
      const rule = !Number.isFinite(values[node])
        ? "must be finite"
        : isRatio
          ? "a ratio must be positive"
          : "cannot be negative";
      throw fault(numbering, node, `${plane.item} is ${values[node]}, but ${rule}`, plane.place);
    }
  });
}

/** Refuses negative thicknesses. A cell of no thickness is dry from the start and for good, as in LPF. */
export function checkThicknesses(
  { nodes, units, inputs, wetting }: Aquifer,
  { dis }: Context,
  numbering: Numbering,
  newton: boolean,
): void {
  const { bottom, status } = nodes;
  const { layerStarts } = numbering;
  units.forEach(({ thickness, verticalThickness }, layer) => {
    if (thickness === "one" || thickness === "unconfined") return;
    const check = (top: Float64Array, name: string): void => {
      for (let node = layerStarts[layer], end = layerStarts[layer + 1]; node < end; node++) {
        if (top[node] > bottom[node] || status[node] === NodeStatus.Dry) continue;
        const flat = top[node] === bottom[node];
        if (!flat || status[node] === NodeStatus.Fixed || newton) {
          const reason = `the cell has ${flat ? "no" : "a negative"} thickness: ${name} is ${top[node]}, and its bottom ${bottom[node]}`;
          throw fault(numbering, node, reason, dis.layers[layer].bottom.place);
        }
        if (status[node] === NodeStatus.Variable) status[node] = NodeStatus.Dry;
        if (wetting) wetting.threshold[node] = 0;
      }
    };
    if (verticalThickness === "initial")
      check(inputs.initialHead, "its starting head, which THICKSTRT takes for its top,");
    if (thickness !== "initial") check(nodes.top, "its top");
  });
}

export function checkBeds({ nodes, vertical, inputs }: Aquifer, { dis }: Context, numbering: Numbering): void {
  const { bedConductivity } = inputs;
  if (!bedConductivity) return;
  for (let face = 0; face < vertical.upper.length; face++) {
    const [upper, lower] = [vertical.upper[face], vertical.lower[face]];
    if (bedConductivity[upper] === 0 || nodes.top[lower] <= nodes.bottom[upper]) continue;
    const reason = `the bed below has a negative thickness: its top is ${nodes.bottom[upper]}, and its bottom ${nodes.top[lower]}`;
    throw fault(numbering, upper, reason, dis.layers[nodes.unit[lower]].top.place);
  }
}
