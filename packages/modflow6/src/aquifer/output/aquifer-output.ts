import { sequence } from "@adj/base";
import { CellSaturation, followsHead, isWet, type State, type StepFlows } from "@adj/flow";
import type { BudgetRecord } from "../../package/flow-package.js";
import type { ModelAquifer } from "../model-aquifer.js";
import { firstFaces, type Aquifer } from "../read-aquifer.js";
import { adjacencyOf, type Adjacency } from "./adjacency.js";
import { FaceFluxes } from "./face-fluxes.js";
import { gridFileOf } from "./grid-file.js";
import { specificDischarge } from "./specific-discharge.js";

/** What one model's aquifer puts in output files. */
export class AquiferOutput {
  private readonly own: ModelAquifer;
  private knownAdjacency?: Adjacency;
  private fluxes?: FaceFluxes;

  constructor(
    private readonly aquifer: Aquifer,
    private readonly index: number,
  ) {
    this.own = aquifer.models[index];
  }

  /** The pieces of the binary grid file. */
  gridFile(): Uint8Array[] {
    return gridFileOf(this.own, adjacencyOf(this.own.grid));
  }

  /** STO-SS and, where cells drain, STO-SY, with a value for each cell. None without a STO package. */
  storage({ storage, drained }: StepFlows): { text: string; flows: Float64Array }[] {
    const { grid, storage: properties } = this.own;
    if (!properties) return [];
    const byCell = (flowOf: (node: number) => number): Float64Array => {
      const flows = new Float64Array(grid.cells.count);
      for (let node = 0; node < grid.cellOfNode.length; node++)
        flows[grid.cellOfNode[node]] = flowOf(grid.firstNode + node);
      return flows;
    };
    const elastic = { text: "STO-SS", flows: byCell((node) => storage[node] - (drained?.[node] ?? 0)) };
    return properties.specificYield
      ? [elastic, { text: "STO-SY", flows: byCell((node) => drained?.[node] ?? 0) }]
      : [elastic];
  }

  /** FLOW-JA-FACE: into each node from each neighbour. A node's own place, for its residual, holds 0. */
  faceFlows({ lateral, vertical }: StepFlows): Float64Array {
    const { start, neighbours, faces } = this.adjacency;
    const first = firstFaces(this.aquifer.model, this.index);
    const lateralCount = this.own.grid.faces.lateral.from.length;
    const values = new Float64Array(faces.length);
    for (let node = 0; node + 1 < start.length; node++) {
      for (let at = start[node] + 1; at < start[node + 1]; at++) {
        const face = faces[at];
        const flow =
          face < lateralCount ? lateral[first.lateral + face] : vertical[first.vertical + face - lateralCount];
        values[at] = neighbours[at] < node ? flow : 0 - flow;
      }
    }
    return values;
  }

  /** DATA-SPDIS and DATA-SAT, where NPF asks for them. */
  data(state: State, flows: StepFlows): BudgetRecord[] {
    const { grid, flow } = this.own;
    const { firstNode, cellOfNode } = grid;
    const record = (text: string, auxiliary: BudgetRecord["auxiliary"]): BudgetRecord => ({
      text,
      ids: sequence(cellOfNode.length).map((node) => firstNode + node),
      otherIds: cellOfNode.map((cell) => cell + 1),
      flows: new Float64Array(cellOfNode.length),
      auxiliary,
    });
    return [
      ...(flow.saves.discharge ? [record("DATA-SPDIS", this.discharges(state, flows))] : []),
      ...(flow.saves.saturation
        ? [record("DATA-SAT", [{ name: "sat".padStart(16), values: this.saturations(state) }])]
        : []),
    ];
  }

  private get adjacency(): Adjacency {
    return (this.knownAdjacency ??= adjacencyOf(this.own.grid));
  }

  private discharges(state: State, flows: StepFlows): BudgetRecord["auxiliary"] {
    const fluxes = (this.fluxes ??= new FaceFluxes(this.aquifer, this.index, this.adjacency));
    const { length } = this.own.grid.cellOfNode;
    const axes = ["qx", "qy", "qz"].map((name) => ({ name: name.padStart(16), values: new Float64Array(length) }));
    for (let node = 0; node < length; node++)
      specificDischarge(fluxes.around(node, state, flows)).forEach((flux, axis) => (axes[axis].values[node] = flux));
    return axes;
  }

  private saturations({ heads, status }: State): Float64Array {
    const { model } = this.aquifer;
    const { firstNode, cellOfNode } = this.own.grid;
    const saturation = new CellSaturation(model);
    return Float64Array.from(cellOfNode, (_, own) => {
      const node = firstNode + own;
      if (isWet(status[node])) return saturation.evaluate(node, heads[node]).value;
      return Number(!followsHead(model.units[model.nodes.unit[node]]));
    });
  }
}
