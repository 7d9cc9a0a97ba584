import { counted } from "@adj/base";
import type { BarrierTable, Model } from "@adj/flow";
import { BlockFile } from "../blocks/block-file.js";
import type { Block } from "../blocks/block.js";
import type { PackageEntry, SimulationContext } from "../package/context.js";
import type { FlowPackage } from "../package/flow-package.js";
import { findFace } from "./find-face.js";
import { converts, type ModelAquifer } from "./model-aquifer.js";

const FORMAT = { options: { PRINT_INPUT: "ignored" }, dimensions: { MAXHFB: "count" }, blocks: ["PERIOD"] } as const;

export function readHfb(
  entry: PackageEntry,
  aquifer: ModelAquifer,
  model: Pick<Model, "nodes" | "lateral" | "vertical">,
  { files, warn }: SimulationContext,
): FlowPackage {
  const file = new BlockFile(entry, FORMAT, files);
  const [most, periods] = [file.dimensions.required("MAXHFB"), file.periods()];
  const { grid, flow } = aquifer;

  /** In the standard formulation, MODFLOW looks for a cell type of exactly 1 before it obstructs a convertible cell. */
  const isOverlooked = (ends: number[]): boolean =>
    !flow.rules.upstream &&
    !flow.rules.multiPoint &&
    ends.some((node) => converts(aquifer, node)) &&
    ends.every((node) => !converts(aquifer, node) || flow.cellTypes[grid.cellOfNode[node - grid.firstNode]] > 1);

  const readTable = (block: Block): BarrierTable | undefined => {
    const [nodes, faces, characteristic]: number[][] = [[], [], []];
    for (const line of block.lines()) {
      if (nodes.length === most) throw line.error(`there are more barriers than MAXHFB, ${most}`);
      const ends = [grid.cells.readNode(line), grid.cells.readNode(line)];
      const face = findFace(model, ends[0], ends[1]);
      if (face < 0 || face >= model.lateral.from.length) {
        const cells = ends.map((node) => grid.cells.describe(grid.cellOfNode[node - grid.firstNode]));
        throw line.error(`${cells.join(" and ")} share no lateral face`);
      }
      nodes.push(ends[0]);
      faces.push(isOverlooked(ends) ? -1 : face);
      characteristic.push(line.real("HYDCHR"));
    }
    const overlooked = faces.filter((face) => face < 0).length;
    if (overlooked) {
      warn(
        `${entry.path}: MODFLOW 6 overlooks ${counted(overlooked, "barrier")} where ICELLTYPE is above 1, and so does this run`,
      );
    }
    if (flow.rules.multiPoint && characteristic.some((value) => value <= 0)) {
      warn(
        `${entry.path}: with XT3D, a HYDCHR of -f passes the share 1 - f of the flow, as in MODFLOW 6, and 0 passes all`,
      );
    }
    if (nodes.length === 0) return undefined;
    const inputs = { characteristic: Float64Array.from(characteristic) };
    return { kind: "barrier", nodes: Int32Array.from(nodes), faces: Int32Array.from(faces), inputs };
  };

  let table: BarrierTable | undefined;
  return {
    tableAt({ period, indexInPeriod }) {
      const block = indexInPeriod === 0 && periods.get(period);
      return block ? (table = readTable(block)) : table;
    },
  };
}
