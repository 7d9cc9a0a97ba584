import { InputError } from "@adj/base";
import { BLANK_OPENING, columnsOf, Loss, NodeStatus, runStarts, type CellScreens } from "@adj/flow";
import { addressOf } from "@adj/simulation";
import { nodesOf } from "../stresses/list-tables.js";
import type { StressContext } from "../stresses/stress-package.js";
import type { WellDefinition } from "./mnw2-wells.js";

/** What the tables of all periods share. */
export interface WellLayout {
  cells: Int32Array;
  nodes: Int32Array;
  firstScreen: Int32Array;
  screens: CellScreens;
  skinConductivity: Float64Array;
}

export function layOutWells(wells: WellDefinition[], context: StressContext): WellLayout {
  const { shape, columnWidths, rowWidths } = context.dis;
  for (const well of wells) checkWell(well, context);
  const all = wells.flatMap((well) => well.nodes.map((node) => ({ ...node, well, ...addressOf(shape, node.cell) })));
  const cells = Int32Array.from(all, ({ cell }) => cell);
  const nodes = nodesOf(cells, context);
  const { skinConductivity, ...openings } = columnsOf(
    all.flatMap((node) => node.openings),
    BLANK_OPENING,
  );
  const screens: CellScreens = {
    wetted: "by-cell",
    losses: Uint8Array.from(all, ({ well }) => well.loss),
    openings,
    firstOpening: runStarts(all.map((node) => node.openings.length)),
    byElevation: Uint8Array.from(all, ({ well }) => Number(well.byElevation)),
    penetrations: Float64Array.from(all, ({ penetration }) => penetration),
    converges: Uint8Array.from(all, ({ well }) => Number(well.partlyPenetrating)),
    lengths: Float64Array.from(all, ({ column }) => columnWidths[column - 1]),
    widths: Float64Array.from(all, ({ row }) => rowWidths[row - 1]),
  };
  if (context.nameFile.entry("BCF6")) {
    const faces = (screens.faces = facesAround(nodes, context));
    const barred = new Set(context.tables.flatMap((table) => (table.kind === "barrier" ? [...table.faces] : [])));
    const beside = all.find(
      ({ well }, n) =>
        well.loss !== Loss.Given && faces.subarray(4 * n, 4 * n + 4).some((face) => face >= 0 && barred.has(face)),
    );
    if (beside)
      throw new InputError(
        `unsupported: with BCF6, well ${beside.well.name} lies beside a barrier of HFB6`,
        beside.well.place,
      );
  }
  return { cells, nodes, firstScreen: runStarts(wells.map((well) => well.nodes.length)), screens, skinConductivity };
}

function checkWell({ name, place, loss, nodes, partlyPenetrating }: WellDefinition, context: StressContext): void {
  const { dis, numbering, note } = context;
  const size = dis.shape.rows * dis.shape.columns;
  if (loss !== Loss.Given && nodes.some(({ cell }) => cell % size !== nodes[0].cell % size)) {
    const reason = `unsupported option of MNW2: well ${name} is not vertical, and its conductances are not given (SPECIFYcwc)`;
    throw new InputError(reason, place);
  }
  if (loss !== Loss.Given && context.nameFile.entry("HUF2"))
    throw new InputError(`unsupported: with HUF2, the conductances of well ${name} must be given (SPECIFYcwc)`, place);
  if (partlyPenetrating && dis.shape.layers === 1)
    throw new InputError(`unsupported option of MNW2: PPFLAG in a model of one layer, in well ${name}`, place);
  if (partlyPenetrating)
    note(
      place,
      "the loss from partial penetration (PPFLAG) is that of each node's own flow. MODFLOW takes it from an earlier iteration or drops it, so its well heads can differ",
    );
  if (nodes.some(({ cell }) => numbering.status[numbering.nodeOfCell[cell]] === NodeStatus.Fixed))
    note(place, "a node of a multi-node well lies in a cell of specified head, where it passes no water");
}

/** For each node, its faces to the columns before and after, then to the rows before and after. */
function facesAround(nodes: Int32Array, { lateral }: StressContext): Int32Array {
  const around = new Map(Array.from(nodes, (node) => [node, [-1, -1, -1, -1]]));
  lateral.from.forEach((from, face) => {
    const first = 2 * lateral.anisotropic[face];
    around.get(lateral.to[face])?.fill(face, first, first + 1);
    around.get(from)?.fill(face, first + 1, first + 2);
  });
  return Int32Array.from([...nodes].flatMap((node) => around.get(node)!));
}
