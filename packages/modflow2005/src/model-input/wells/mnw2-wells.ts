import type { Place } from "@adj/base";
import { BLANK_OPENING, Loss, type Opening } from "@adj/flow";
import type { Fields, TextReader } from "@adj/fortran";
import { addressOf, describeCell } from "@adj/simulation";
import type { Context } from "../context.js";
import { readCell } from "./read-cell.js";

/** A well's part in one cell. */
export interface WellNode {
  cell: number;
  /** PP, or 1. */
  penetration: number;
  openings: Opening[];
}

export interface Limit {
  level: number;
  /** QCUT: positive where the two below are rates, negative where they are shares of the rate asked for. */
  cut: number;
  stopBelow: number;
  restartAbove: number;
}

export interface WellDefinition {
  name: string;
  place: Place;
  loss: number;
  byElevation: boolean;
  partlyPenetrating: boolean;
  nodes: WellNode[];
  /** Index into `nodes`. It only decides the flows within the borehole. */
  intake: number;
  limit?: Limit | "each period";
}

type Coefficient = Exclude<keyof Opening, "top" | "bottom">;

const RADIUS = ["Rw", "radius"] as const;

const LOSS_TYPES: Record<string, { loss: number; items: (readonly [string, Coefficient])[] }> = {
  NONE: { loss: Loss.None, items: [] },
  THIEM: { loss: Loss.Aquifer, items: [RADIUS] },
  SKIN: { loss: Loss.Skin, items: [RADIUS, ["Rskin", "skinRadius"], ["Kskin", "skinConductivity"]] },
  GENERAL: { loss: Loss.General, items: [RADIUS, ["B", "linearLoss"], ["C", "nonlinearLoss"], ["P", "power"]] },
  SPECIFYCWC: { loss: Loss.Given, items: [["CWC", "conductance"]] },
};

const MAY_BE_ZERO = ["B", "C", "P"];

/** MODFLOW keeps 20 letters of a name, in upper case. */
export const wellName = (written: string): string => written.slice(0, 20).toUpperCase();

/** Data sets 2a to 2f of one well. */
export function readWell(reader: TextReader, context: Context): WellDefinition {
  const heading = reader.list("WELLID NNODES");
  const name = wellName(heading.word("WELLID"));
  const { place } = heading;
  const count = heading.integer(`NNODES of well ${name}`);
  if (count === 0) throw heading.error(`NNODES of well ${name} is 0, but a well needs a node or an interval`);
  reader.checkRoom(Math.abs(count), `nodes of well ${name}`, 6);

  const flags = reader.list(`LOSSTYPE of well ${name}`);
  const type = flags.word("LOSSTYPE").toUpperCase();
  if (!Object.hasOwn(LOSS_TYPES, type))
    throw flags.error(`LOSSTYPE of well ${name} must be one of ${Object.keys(LOSS_TYPES).join(", ")}`);
  const [intake, limit, partial, capacity] = ["PUMPLOC", "Qlimit", "PPFLAG", "PUMPCAP"].map((item) =>
    flags.integer(`${item} of well ${name}`),
  );
  if (capacity > 0) throw flags.error(`unsupported option of MNW2: PUMPCAP (a pump curve), in well ${name}`);
  if (type === "NONE" && count !== 1) throw flags.error(`LOSSTYPE NONE needs NNODES 1, but well ${name} has ${count}`);

  const { loss } = LOSS_TYPES[type];
  const partlyPenetrating = partial > 0 && loss !== Loss.Given;
  const readOpening = readCoefficients(reader, type, name);
  const nodes: WellNode[] = [];
  for (let index = 1; index <= Math.abs(count); index++) {
    const fields = reader.list(`${count > 0 ? "node" : "interval"} ${index} of well ${name}`);
    if (count < 0) addInterval(nodes, fields, readOpening, context);
    else nodes.push(readNode(fields, readOpening, partlyPenetrating, context));
  }
  return {
    name,
    place,
    loss,
    byElevation: count < 0,
    partlyPenetrating,
    nodes,
    intake: intake === 0 ? 0 : readIntake(reader.list(`the pump of well ${name}`), intake > 0, nodes, context),
    limit: limit > 0 ? readLimit(reader, name) : limit < 0 ? "each period" : undefined,
  };
}

export function readLimit(reader: TextReader, name: string): Limit {
  const fields = reader.list(`Hlim of well ${name}`);
  const level = fields.real("Hlim");
  const cut = fields.integer("QCUT");
  const [stopBelow, restartAbove] = ["Qfrcmn", "Qfrcmx"].map((item) => (cut === 0 ? 0 : fields.real(item)));
  if (cut < 0 && Math.max(stopBelow, restartAbove) > 1)
    throw fields.error(`with a negative QCUT, Qfrcmn and Qfrcmx of well ${name} are fractions, and cannot exceed 1`);
  return { level, cut, stopBelow, restartAbove };
}

/** Reads the values that hold for the whole well. A negative one is left to each node's own line. */
function readCoefficients(reader: TextReader, type: string, name: string): (fields: Fields) => Opening {
  const { items } = LOSS_TYPES[type];
  const list = items.length ? reader.list(`${items[0][0]} of well ${name}`) : undefined;
  const common = items.map(([item]) => list!.real(`${item} of well ${name}`));
  return (fields) => {
    const opening = { ...BLANK_OPENING };
    items.forEach(([item, key], index) => {
      const own = common[index] < 0 || (common[index] === 0 && item === "CWC");
      const source = own ? fields : list!;
      const value = (opening[key] = own ? fields.real(`${item} of well ${name}`) : common[index]);
      if (value < 0 || (value === 0 && !own && !MAY_BE_ZERO.includes(item)))
        throw source.error(`${item} of well ${name} is ${value}, but must be positive`);
      if (item === "P" && opening.nonlinearLoss > 0 && (value < 1 || value > 3.5))
        throw source.error(`P of well ${name} is ${value}, but must be from 1 to 3.5`);
    });
    return opening;
  };
}

function readNode(fields: Fields, opening: (fields: Fields) => Opening, partial: boolean, context: Context): WellNode {
  const node = { cell: readCell(fields, context), openings: [opening(fields)] };
  const penetration = partial ? fields.real("PP") : 1;
  if (penetration < 0) throw fields.error(`PP is ${penetration}, but cannot be negative`);
  return { ...node, penetration: Math.min(penetration, 1) };
}

/** Gives an open interval to each layer that it reaches. */
function addInterval(nodes: WellNode[], fields: Fields, read: (fields: Fields) => Opening, context: Context): void {
  const { shape, layers } = context.dis;
  const size = shape.rows * shape.columns;
  const [top, bottom] = [fields.real("Ztop"), fields.real("Zbotm")];
  const position = readCell(fields, context, 1);
  const opening = { ...read(fields), top, bottom };
  const last = nodes.at(-1);
  if (last && last.cell % size !== position) throw fields.error("all intervals of a well must share a row and column");
  if (last && top > last.openings.at(-1)!.bottom)
    throw fields.error(`Ztop is ${top}, above the bottom of the interval before: list them from the top down`);

  const first = layers.findIndex((layer) => top > layer.bottom.values[position]);
  if (first < 0) throw fields.error(`Ztop is ${top}, at or below the bottom of the model`);
  for (let layer = first; layer < layers.length; layer++) {
    const cell = layer * size + position;
    if (nodes.at(-1)?.cell === cell) nodes.at(-1)!.openings.push(opening);
    else if (layer === first && context.basic.ibound[cell] === 0)
      throw fields.error(`the interval starts in ${describeCell(shape, cell)}, which is inactive`);
    else nodes.push({ cell, penetration: 1, openings: [opening] });
    if (bottom >= layers[layer].bottom.values[position]) break;
  }
}

/** A pump that is in none of the well's cells counts as standing above them all. */
function readIntake(fields: Fields, byCell: boolean, nodes: WellNode[], context: Context): number {
  const { shape, layers } = context.dis;
  const given = byCell ? [fields.integer("PUMPLAY"), fields.integer("PUMPROW"), fields.integer("PUMPCOL")] : [];
  const elevation = byCell ? 0 : fields.real("Zpump");
  const holdsPump = ({ cell }: WellNode): boolean => {
    const { layer, row, column } = addressOf(shape, cell);
    if (byCell) return layer === given[0] && row === given[1] && column === given[2];
    const { top, bottom } = layers[layer - 1];
    const position = cell % (shape.rows * shape.columns);
    return elevation < top.values[position] && elevation > bottom.values[position];
  };
  return Math.max(nodes.findIndex(holdsPump), 0);
}
