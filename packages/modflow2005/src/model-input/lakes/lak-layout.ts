import { InputError } from "@adj/base";
import {
  type Bathymetry,
  Contact,
  lakeBed,
  type LakeBed,
  type LakeConnection,
  type LakeTable,
  Through,
  WetTo,
} from "@adj/flow";
import type { StressContext } from "../stresses/stress-package.js";
import { areaAt, floorOf, gridBathymetries, lakeExtents } from "./lak-basins.js";
import { type LakeFace, lakeFaces, TOP_FACE } from "./lak-faces.js";
import type { LakeArrays, LakeHeader } from "./lak-file.js";

/** Where the lakes lie, which holds until LKARR is given again. */
export interface LakeLayout {
  arrays: LakeArrays;
  /** The connections, in the order of the arrays below. */
  faces: LakeFace[];
  nodes: Int32Array;
  members: Int32Array;
  bed: LakeBed;
  columns: LakeTable["columns"];
  leakance: Float64Array;
  barrierConductivity: Float64Array;
  /** Of each lake. */
  bottoms: Float64Array;
  areas: Float64Array;
  bathymetries: Bathymetry[];
}

type Geometry = Omit<LakeConnection, "bare">;

/** @param tables Those of TABLEINPUT. */
export function lakeLayout(
  arrays: LakeArrays,
  { count, shoreHeight }: LakeHeader,
  tables: Bathymetry[] | undefined,
  context: StressContext,
): LakeLayout {
  const { dis, numbering, properties } = context;
  const size = dis.shape.rows * dis.shape.columns;
  const faces = lakeFaces(arrays, dis.shape);
  const { bottoms, areas } = lakeExtents(count, faces, arrays, dis);
  const nodes = Int32Array.from(faces, ({ layer, position, blind }) =>
    blind ? -1 : numbering.nodeOfCell[layer * size + position],
  );
  const connections = faces.map((face) => ({
    bare: 0,
    ...(face.side === TOP_FACE ? floorGeometry(face, shoreHeight, context) : sideGeometry(face, context)),
  }));
  const barrierConductivity = Float64Array.from(faces, ({ layer, position }, entry) => {
    if (connections[entry].barrierThickness <= 0) return 0;
    if (context.newton && !properties.layers[layer].planes.bedConductivity)
      context.note(
        arrays.place,
        "a lake lies on a confining bed, with none under the layer below. MODFLOW-NWT then reads outside VKCB, so its seepage can differ",
      );
    const { leakance, bedConductivity } = properties.layers[layer - 1].planes;
    return (leakance ?? bedConductivity)!.values[position];
  });
  const layout = {
    arrays,
    faces,
    nodes,
    members: Int32Array.from(faces, ({ lake }) => lake),
    bed: lakeBed(connections),
    columns: columnsUnder(faces, nodes, context),
    leakance: Float64Array.from(faces, ({ leakance }) => leakance),
    barrierConductivity,
    bottoms,
    areas,
    bathymetries: tables ?? gridBathymetries(bottoms, arrays, dis),
  };
  checkLayout(layout, context);
  return layout;
}

function columnsUnder(
  faces: LakeFace[],
  nodes: Int32Array,
  { columnUnder, features }: StressContext,
): LakeTable["columns"] {
  const { stage } = features.find(({ kind }) => kind === "lake")!.unknowns;
  const columns = faces.map(({ lake, side }, entry) =>
    side === TOP_FACE && nodes[entry] >= 0 ? columnUnder?.(nodes[entry], stage + lake) : undefined,
  );
  const ports = (name: "inlet" | "capacity"): Int32Array => Int32Array.from(columns, (column) => column?.[name] ?? -1);
  return columns.some(Boolean) ? { inlet: ports("inlet"), capacity: ports("capacity") } : undefined;
}

/** BCF knows only the leakance between the lake's cell and the aquifer's, and keeps it only if cells can wet. */
function floorGeometry(face: LakeFace, shoreHeight: number, { dis, nameFile, properties }: StressContext): Geometry {
  const { layer, position, blind } = face;
  const { top, bottom } = dis.layers[layer];
  const floor = floorOf(face, dis);
  const isBcf = nameFile.entry("BCF6") !== undefined;
  const barrier = isBcf ? (properties.wetting ? 0.5 : 0) : floor - top.values[position];
  return {
    contact: Contact.Floor,
    through: isBcf || nameFile.entry("HUF2") ? Through.Nothing : Through.Vertical,
    wetTo: WetTo.Higher,
    bottom: floor,
    top: floor + shoreHeight,
    area: areaAt(dis, position),
    length: (top.values[position] - bottom.values[position]) / 2,
    barrierThickness: blind ? 0 : barrier,
  };
}

function sideGeometry({ layer, position, side }: LakeFace, { dis, properties }: StressContext): Geometry {
  const [top, bottom] = [dis.layers[layer].top.values[position], dis.layers[layer].bottom.values[position]];
  const { columns } = dis.shape;
  const [alongRow, alongColumn] = [dis.columnWidths[position % columns], dis.rowWidths[Math.floor(position / columns)]];
  const crossesRow = side <= 2;
  const hasConductivity = properties.layers[layer].unit.thickness !== "one" && !properties.makeTable;
  return {
    contact: Contact.Side,
    through: !hasConductivity ? Through.Nothing : crossesRow ? Through.Horizontal : Through.Anisotropic,
    wetTo: WetTo.Head,
    bottom,
    top,
    area: Math.max(top - bottom, 0) * (crossesRow ? alongColumn : alongRow),
    length: (crossesRow ? alongRow : alongColumn) / 2,
    barrierThickness: 0,
  };
}

function checkLayout({ arrays, faces, nodes, bottoms }: LakeLayout, context: StressContext): void {
  const { dis, numbering, basic, note } = context;
  const { layers, rows, columns } = dis.shape;
  const size = rows * columns;
  const describe = (layer: number, position: number): string =>
    `layer ${layer + 1}, row ${Math.floor(position / columns) + 1}, column ${(position % columns) + 1}`;
  const isConnected = new Uint8Array(bottoms.length);
  faces.forEach(({ lake, layer, position, side, leakance }, entry) => {
    if (nodes[entry] >= 0) isConnected[lake] = 1;
    else if (side === TOP_FACE && leakance > 0) {
      for (let below = layer + 1; below < layers; below++) {
        if (numbering.nodeOfCell[below * size + position] < 0) continue;
        const where = `the inactive cell in ${describe(layer, position)}`;
        const advice = "make that cell active, or part of the lake";
        throw new InputError(
          `lake ${lake + 1} would seep through ${where}, which is not supported: ${advice}`,
          arrays.place,
        );
      }
    }
  });
  const alone = isConnected.indexOf(0);
  if (alone >= 0) throw new InputError(`lake ${alone + 1} has no connection: it touches no active cell`, arrays.place);
  const descends = context.tables.some((table) => "highestWet" in table && table.highestWet);
  arrays.lakes.forEach((lakes, layer) => {
    const first = (holds: (cell: number) => boolean): string | undefined => {
      const position = lakes.findIndex((lake, at) => lake > 0 && holds(layer * size + at));
      return position < 0 ? undefined : `the cell in ${describe(layer, position)} belongs to lake ${lakes[position]}`;
    };
    const active = descends && first((cell) => basic.ibound[cell] !== 0);
    if (active)
      throw new InputError(`${active}, so its IBOUND must be 0 where RCH or EVT seek the highest cell`, arrays.place);
    const shared = first((cell) => numbering.nodeOfCell[cell] >= 0);
    const difference = "While it is wet, MODFLOW sets its head to the stage after each step, and adj does not";
    if (shared)
      note(
        arrays.place,
        `${shared}, but can also be part of the aquifer. ${difference}: set its IBOUND and WETDRY to 0`,
      );
  });
}
