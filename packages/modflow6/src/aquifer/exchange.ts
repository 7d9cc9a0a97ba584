import { counted } from "@adj/base";
import type { FaceRules } from "@adj/flow";
import { BlockFile } from "../blocks/block-file.js";
import type { FileName } from "../blocks/input-files.js";
import type { ExchangeEntry, SimulationContext } from "../package/context.js";
import { PackageInput } from "../package/package-input.js";
import { FaceList, type Connection, type FaceSet } from "./grids/face-set.js";
import { converts, type ModelAquifer } from "./model-aquifer.js";
import { MEANS, readVerticalSaturation } from "./npf.js";

const FORMAT = {
  options: {
    AUXILIARY: "words",
    AUX: "words",
    BOUNDNAMES: "flag",
    PRINT_INPUT: "ignored",
    PRINT_FLOWS: "ignored",
    SAVE_FLOWS: "flag",
    CELL_AVERAGING: ["HARMONIC", "LOGARITHMIC", "AMT-LMK"],
    VARIABLECV: "line",
    NEWTON: "flag",
    XT3D: "flag",
    GNC6: "input-file",
    MVR6: "input-file",
    OBS6: "input-file",
    DEV_INTERFACEMODEL_ON: { refused: "it is for MODFLOW's developers" },
  },
  dimensions: { NEXG: "count" },
  blocks: ["EXCHANGEDATA"],
} as const;

/** The faces between two models. Lists stand in the order of the file. */
export interface Exchange {
  entry: ExchangeEntry;
  rules: Omit<FaceRules, "lateralEnd" | "verticalEnd">;
  faces: FaceSet;
  /** Each leads from the node of the first model, whichever lies higher. */
  connections: Connection[];
  /** The place of each among the exchange's own faces of its direction. */
  places: number[];
  first: Int32Array;
  second: Int32Array;
  names?: (string | undefined)[];
  auxiliary: { name: string; values: Float64Array }[];
  savesFlows: boolean;
  ghostNodes?: FileName;
  mover?: FileName;
  observations?: FileName;
}

type File = BlockFile<typeof FORMAT>;

export function readExchange(entry: ExchangeEntry, models: ModelAquifer[], context: SimulationContext): Exchange {
  const file = new BlockFile(entry, FORMAT, context.files);
  const { options } = file;
  const sides = entry.models.map((index) => models[index]);
  const input = new PackageInput(options, { files: context.files, cells: sides[0].grid.cells });
  checkOptions(file, sides, input.auxiliaryNames);

  const [block, count] = [file.block("EXCHANGEDATA"), file.dimensions.required("NEXG")];
  const connections: Connection[] = [];
  const names: (string | undefined)[] = [];
  const columns = input.auxiliaryNames.map((): number[] => []);
  const angles = columns[input.auxiliaryNames.indexOf("ANGLDEGX")] as number[] | undefined;
  for (const line of block.lines()) {
    const [from, to] = sides.map(({ grid }) => grid.cells.readNode(line));
    const type = line.integer("IHC");
    const [fromDistance, toDistance, size] = ["CL1", "CL2", "HWVA"].map((item) => line.real(item));
    if (from === to) throw line.error("a cell cannot be connected to itself");
    if (type < 0 || type > 2) throw line.error(`IHC is ${type}, but must be 0, 1 or 2`);
    if (size < 0) throw line.error(`HWVA is ${size}, but cannot be negative`);
    if (type !== 0 && !(fromDistance + toDistance > 0)) throw line.error("CL1 and CL2 must add up to more than 0");
    columns.forEach((column, n) => column.push(line.real(input.auxiliaryNames[n])));
    names.push(input.boundaryName(line));
    connections.push({
      type,
      from,
      to,
      fromDistance,
      toDistance,
      size,
      normal: ((angles?.at(-1) ?? 0) * Math.PI) / 180,
    });
  }
  if (connections.length !== count)
    throw block.error(`NEXG is ${count}, but the block has ${counted(connections.length, "line")}`);

  const rules = {
    mean: MEANS[options.CELL_AVERAGING ?? "HARMONIC"],
    // MODFLOW works out XT3D with the options of the models.
    upstream: options.XT3D ? sides[0].entry.newton : (options.NEWTON ?? false),
    verticalSaturation: readVerticalSaturation(options.VARIABLECV),
    perched: false,
    multiPoint: options.XT3D ?? false,
  };
  const list = new FaceList(count, count);
  const oriented = connections.map((connection) => downward(connection, sides));
  if (!rules.multiPoint) turnAsModflowDoes(oriented, sides, rules.upstream, entry, context);
  const places = oriented.map((connection) => list.add(connection));
  return {
    entry,
    rules,
    faces: list.finish(),
    connections,
    places,
    first: Int32Array.from(connections, ({ from }) => from),
    second: Int32Array.from(connections, ({ to }) => to),
    names: input.hasNames ? names : undefined,
    auxiliary: input.auxiliaryNames.map((name, n) => ({ name, values: Float64Array.from(columns[n]) })),
    savesFlows: options.SAVE_FLOWS ?? false,
    ghostNodes: options.GNC6,
    mover: options.MVR6,
    observations: options.OBS6,
  };
}

function checkOptions({ options }: File, sides: ModelAquifer[], auxiliaryNames: string[]): void {
  const need = (name: string, cause: string): void => {
    if (!auxiliaryNames.includes(name))
      throw options.error("AUXILIARY", `${cause} needs the auxiliary variable ${name}`);
  };
  if (sides.some(({ flow }) => flow.crossConductivity)) need("ANGLDEGX", "an exchange with a model that has K22");
  if (sides.some(({ flow }) => flow.saves.discharge)) {
    for (const name of ["ANGLDEGX", "CDIST"]) need(name, "an exchange with a model that saves specific discharge");
  }
  if (!options.XT3D) return;
  need("ANGLDEGX", "XT3D");
  const fail = (fault: string): Error => options.error("XT3D", `XT3D cannot be used ${fault}`);
  if (options.GNC6) throw fail("with ghost nodes");
  if (sides[0] === sides[1]) throw fail("between a model and itself");
  if (sides[0].entry.newton !== sides[1].entry.newton) throw fail("unless both models or neither have NEWTON");
  for (const { entry, grid, flow } of sides) {
    if (grid.grid.kind && !(grid.grid.mesh && grid.faces.normals))
      throw fail(`unless the DISU file of model ${entry.name} has ANGLDEGX and vertices`);
    if (
      flow.rules.mean !== "harmonic" ||
      flow.usesInitialThickness ||
      flow.rules.perched ||
      flow.rules.verticalSaturation !== "none"
    )
      throw fail(`with ALTERNATIVE_CELL_AVERAGING, THICKSTRT, PERCHED or VARIABLECV in model ${entry.name}`);
  }
}

function downward(connection: Connection, [first, second]: ModelAquifer[]): Connection {
  const { type, from, to, fromDistance, toDistance } = connection;
  const bottomOf = ({ grid }: ModelAquifer, node: number): number =>
    grid.bottom[grid.cellOfNode[node - grid.firstNode]];
  if (type !== 0 || bottomOf(first, from) > bottomOf(second, to)) return { ...connection };
  return { ...connection, from: to, to: from, fromDistance: toDistance, toDistance: fromDistance };
}

/**
 * MODFLOW folds an exchange's direction into the first quadrant before it looks up a conductivity. Where the conductance
 * follows the saturated thickness, it also takes the degrees for radians.
 */
function turnAsModflowDoes(
  connections: Connection[],
  sides: ModelAquifer[],
  upstream: boolean,
  { path }: ExchangeEntry,
  { warn }: SimulationContext,
): void {
  if (!sides.some(({ flow }) => flow.crossConductivity)) return;
  let misread = 0;
  for (const connection of connections) {
    const varies = !upstream && (converts(sides[0], connection.from) || converts(sides[1], connection.to));
    const angle = varies ? (connection.normal * 180) / Math.PI : connection.normal;
    if (connection.type !== 0 && angle !== connection.normal) misread++;
    connection.normal = Math.atan2(Math.abs(Math.sin(angle)), Math.abs(Math.cos(angle)));
  }
  if (misread === 0) return;
  warn(
    `${path}: with K22, MODFLOW 6 takes ANGLDEGX for radians at ${counted(misread, "connection")} of convertible ` +
      "cells, and so does this run. NEWTON or XT3D in the exchange avoids that",
  );
}
