import { indicesWhere } from "@adj/base";
import type { Model } from "../model.js";
import { flowThickness, followsHead } from "../terms/thickness.js";
import { Decay } from "./decay.js";
import { THINNEST_SLICE, type StrataTable } from "./table.js";

/** The mean conductivity of the saturated part of each node. Pairs are for plain faces, and for anisotropic ones. */
export class CellConductivity {
  /** The model with those means for its node inputs. They change with each `update`. */
  readonly model: Model;
  readonly perHead: [Float64Array, Float64Array];
  private readonly decay: Decay;
  private readonly varying: Int32Array;

  constructor(
    model: Model,
    private readonly strata: StrataTable,
  ) {
    const { count, top, unit } = model.nodes;
    const zeros = (): Float64Array => new Float64Array(count);
    this.model = { ...model, inputs: { ...model.inputs, conductivity: zeros(), anisotropy: zeros() } };
    this.perHead = [zeros(), zeros()];
    this.decay = new Decay(strata);
    this.varying = indicesWhere(count, (node) => followsHead(model.units[unit[node]]));
    for (let node = 0; node < count; node++) this.average(node, top[node]);
  }

  update(heads: Float64Array): void {
    for (const node of this.varying) this.average(node, heads[node]);
  }

  /** The derivatives of the means to one input of each slice. Undefined for an input that they do not use. */
  slicePartials(input: string, heads: Float64Array): [Float64Array, Float64Array] | undefined {
    if (input !== "conductivity" && input !== "anisotropy" && input !== "decay") return undefined;
    const { nodes, inputs } = this.strata;
    const [plain, across] = [new Float64Array(nodes.length), new Float64Array(nodes.length)];
    for (let slice = 0; slice < nodes.length; slice++) {
      const node = nodes[slice];
      const level = this.waterLevel(node, heads[node]);
      if (!this.carries(slice, level)) continue;
      const { integral, perDecay } = this.saturatedPart(slice, level);
      const scale = (input === "conductivity" ? 1 : inputs.conductivity[slice]) / this.thickness(node, level);
      if (input === "anisotropy") across[slice] = scale * integral;
      else {
        plain[slice] = scale * (input === "decay" ? perDecay : integral);
        across[slice] = plain[slice] * inputs.anisotropy[slice];
      }
    }
    return [plain, across];
  }

  private average(node: number, head: number): void {
    const { firstSlice, inputs, top } = this.strata;
    const level = this.waterLevel(node, head);
    let [plain, across, plainAtLevel, acrossAtLevel] = [0, 0, 0, 0];
    for (let slice = firstSlice[node]; slice < firstSlice[node + 1]; slice++) {
      if (!this.carries(slice, level)) continue;
      const { integral, atTop } = this.saturatedPart(slice, level);
      const conductivity = inputs.conductivity[slice];
      plain += conductivity * integral;
      across += conductivity * integral * inputs.anisotropy[slice];
      if (level > top[slice]) continue;
      plainAtLevel += conductivity * atTop;
      acrossAtLevel += conductivity * atTop * inputs.anisotropy[slice];
    }
    const thickness = this.thickness(node, level);
    const inverse = thickness > 0 ? 1 / thickness : 0;
    const rise = level < this.model.nodes.top[node] ? inverse : 0;
    this.model.inputs.conductivity[node] = plain * inverse;
    this.model.inputs.anisotropy![node] = plain === 0 ? 0 : across / plain;
    this.perHead[0][node] = (plainAtLevel - plain * inverse) * rise;
    this.perHead[1][node] = (acrossAtLevel - across * inverse) * rise;
  }

  private waterLevel(node: number, head: number): number {
    const { nodes, units } = this.model;
    return followsHead(units[nodes.unit[node]]) ? Math.min(head, nodes.top[node]) : nodes.top[node];
  }

  private thickness(node: number, level: number): number {
    const { model } = this;
    return flowThickness(model, model.units[model.nodes.unit[node]], node, level);
  }

  private carries(slice: number, level: number): boolean {
    const { top, bottom } = this.strata;
    return level > bottom[slice] && top[slice] - bottom[slice] >= THINNEST_SLICE;
  }

  private saturatedPart(slice: number, level: number): Decay {
    return this.decay.evaluate(slice, Math.min(level, this.strata.top[slice]), this.strata.bottom[slice]);
  }
}
