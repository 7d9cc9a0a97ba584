import {
  BLANK_OPENING,
  columnsOf,
  Loss,
  Real,
  runStarts,
  saturatedConductance,
  type Opening,
  type SaturatedScreens,
} from "@adj/flow";
import type { Line } from "@adj/fortran";
import type { Block } from "../blocks/block.js";
import type { ModelContext } from "../package/context.js";
import { readIndex, type PackageInput } from "../package/package-input.js";
import type { Timed } from "../series/time-series.js";

const LOSSES = {
  SPECIFIED: Loss.Given,
  THIEM: Loss.Aquifer,
  THEIM: Loss.Aquifer,
  SKIN: Loss.SkinOnly,
  CUMULATIVE: Loss.Skin,
  MEAN: Loss.AcrossSkin,
} as const;

const WELL = {
  radius: "real",
  bottom: "real",
  strt: "timed",
  condeqn: Object.keys(LOSSES) as (keyof typeof LOSSES)[],
  ngwfnodes: "count",
  auxiliary: "auxiliary",
  name: "boundary-name",
} as const;

const CONNECTION = { node: "node", scrn_top: "real", scrn_bot: "real", hk_skin: "real", radius_skin: "real" } as const;

/** The share of a screen over which NEWTON smooths its saturation. */
const NEWTON_SMOOTHING = 1e-6;

interface Connection {
  node: number;
  opening: Opening;
  line: Line;
}

export interface MawWell {
  radius: number;
  bottom: number;
  start: Timed;
  loss: number;
  auxiliary: Timed[];
  name?: string;
  connectionCount: number;
  /** By number, so it has holes until all are read. */
  connections: Connection[];
  line: Line;
}

/** What the tables of all steps share. */
export interface MawLayout {
  nodes: Int32Array;
  firstScreen: Int32Array;
  wellOfScreen: Int32Array;
  screens: SaturatedScreens;
  skinConductivity: Float64Array;
}

export function readWells(block: Block, count: number, input: PackageInput): MawWell[] {
  const wells = new Map<number, MawWell>();
  for (const line of block.lines()) {
    const index = readIndex(line, "the well's number", count);
    if (wells.has(index)) throw line.error(`well ${index + 1} is already defined`);
    const { radius, bottom, strt, condeqn, ngwfnodes, auxiliary, name } = input.row(line, WELL);
    if (radius <= 0) throw line.error(`the radius is ${radius}, but must be positive`);
    if (ngwfnodes < 1) throw line.error("NGWFNODES is 0, but a well needs a connection");
    const loss = LOSSES[condeqn];
    wells.set(index, {
      radius,
      bottom,
      start: strt,
      loss,
      auxiliary,
      name,
      connectionCount: ngwfnodes,
      connections: [],
      line,
    });
  }
  if (wells.size < count) throw block.error(`NMAWWELLS is ${count}, but PACKAGEDATA has ${wells.size} wells`);
  return Array.from({ length: count }, (_, index) => wells.get(index)!);
}

export function readConnections(block: Block, wells: MawWell[], input: PackageInput, { model }: ModelContext): void {
  const { top, bottom } = model.nodes;
  for (const line of block.lines()) {
    const well = wells[readIndex(line, "the well's number", wells.length)];
    const index = readIndex(line, "the connection's number", well.connectionCount);
    if (well.connections[index]) throw line.error(`connection ${index + 1} of this well is already defined`);
    const { node, scrn_top, scrn_bot, hk_skin, radius_skin } = input.row(line, CONNECTION);
    const opening = { ...BLANK_OPENING, top: top[node], bottom: bottom[node], radius: well.radius };
    if (well.loss === Loss.AcrossSkin) {
      [opening.top, opening.bottom] = [Math.min(scrn_top, top[node]), Math.max(scrn_bot, bottom[node])];
      if (opening.bottom < well.bottom)
        throw line.error(`the screen reaches down to ${opening.bottom}, below the bottom of its well`);
    } else if (well.connections.some((other) => other.node === node)) {
      throw line.error("the well has two connections to this cell, which only the MEAN equation allows");
    }
    if (opening.top <= opening.bottom) throw line.error("the screen's top must lie above its bottom, within the cell");
    if (well.loss === Loss.Given) opening.conductance = hk_skin;
    else if (well.loss !== Loss.Aquifer) {
      if (hk_skin <= 0) throw line.error(`hk_skin is ${hk_skin}, but must be positive`);
      if (radius_skin <= well.radius)
        throw line.error(`radius_skin is ${radius_skin}, but must exceed the well's radius`);
      [opening.skinConductivity, opening.skinRadius] = [hk_skin, radius_skin];
    }
    well.bottom = Math.min(well.bottom, opening.bottom);
    well.connections[index] = { node, opening, line };
  }
  wells.forEach(({ connections, connectionCount, line }, index) => {
    const found = Object.keys(connections).length;
    if (found < connectionCount)
      throw line.error(`well ${index + 1} has NGWFNODES ${connectionCount}, but CONNECTIONDATA gives it ${found}`);
  });
}

export function layOutWells(
  wells: MawWell[],
  options: Pick<SaturatedScreens, "seeps" | "peaceman">,
  { entry, model }: ModelContext,
): MawLayout {
  const all = wells.flatMap(({ connections }, well) => connections.map((connection) => ({ ...connection, well })));
  const firstScreen = runStarts(wells.map(({ connectionCount }) => connectionCount));
  const { skinConductivity, ...openings } = columnsOf(
    all.map(({ opening }) => opening),
    BLANK_OPENING,
  );
  const screens: SaturatedScreens = {
    ...options,
    wetted: entry.newton ? "by-higher" : "by-mean",
    smoothing: entry.newton ? NEWTON_SMOOTHING : 0,
    losses: Uint8Array.from(all, ({ well }) => wells[well].loss),
    openings,
  };
  all.forEach(({ node, line, well }, screen) => {
    const skin = Real.of(skinConductivity[screen]);
    const { value } = saturatedConductance(
      model,
      screens,
      screen,
      node,
      (input) => Real.of(model.inputs[input]![node]),
      skin,
    );
    if (value >= 0 && value < Infinity) return;
    const hint =
      CAUSES[wells[well].loss] ??
      "the well's radius must be well below the cell's size, and a skin must not outweigh the aquifer's loss";
    throw line.error(`the conductance of this connection comes to ${value.toPrecision(4)}: ${hint}`);
  });
  const [nodes, wellOfScreen] = [Int32Array.from(all, ({ node }) => node), Int32Array.from(all, ({ well }) => well)];
  return { nodes, firstScreen, wellOfScreen, screens, skinConductivity };
}

const CAUSES: Record<number, string> = {
  [Loss.Given]: "it cannot be negative",
  [Loss.SkinOnly]: "with the SKIN equation, hk_skin must be below the aquifer's conductivity",
};
