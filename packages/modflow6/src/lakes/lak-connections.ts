import { Contact, type LakeConnection, Through, WetTo } from "@adj/flow";
import type { Line } from "@adj/fortran";
import type { ModelContext } from "../package/context.js";
import { type PackageInput, readIndex } from "../package/package-input.js";
import type { LakeRow, LakFile } from "./lak-file.js";

/** BEDLEAK's number for NONE. */
const NO_BED = 3e30;

export interface ConnectionRow extends LakeConnection {
  lake: number;
  node: number;
  leakance: number;
  line: Line;
}

/** Those of each lake, in the order of their numbers. */
export function readConnections(
  file: LakFile,
  input: PackageInput,
  lakes: LakeRow[],
  context: ModelContext,
): ConnectionRow[][] {
  const rows = lakes.map(() => new Map<number, ConnectionRow>());
  for (const line of file.block("CONNECTIONDATA").lines()) {
    const lake = readIndex(line, "the number of the lake", lakes.length);
    const index = readIndex(line, `ICONN of lake ${lake + 1}`, lakes[lake].connections);
    if (rows[lake].has(index)) throw line.error(`connection ${index + 1} of lake ${lake + 1} is given twice`);
    rows[lake].set(index, readConnection(line, lake, file, input, context));
  }
  return lakes.map(({ connections, line }, lake) => {
    const own: ConnectionRow[] = [];
    for (let index = 0; index < connections; index++) {
      if (!rows[lake].has(index)) throw line.error(`CONNECTIONDATA lacks connection ${index + 1} of lake ${lake + 1}`);
      own.push(rows[lake].get(index)!);
    }
    const embedded = own.find(({ contact }) => contact === Contact.Embedded);
    if (embedded && own.length > 1)
      throw embedded.line.error(`lake ${lake + 1} is embedded, so it can have one connection only`);
    return own;
  });
}

function readConnection(
  line: Line,
  lake: number,
  { options }: LakFile,
  input: PackageInput,
  context: ModelContext,
): ConnectionRow {
  const { node, CLAKTYPE } = input.row(line, {
    node: "node",
    CLAKTYPE: ["VERTICAL", "HORIZONTAL", "EMBEDDEDH", "EMBEDDEDV"],
  });
  const leakance = line.accept("NONE") ? NO_BED : line.real("BEDLEAK");
  if (leakance < 0) throw line.error(`BEDLEAK is ${leakance}, but cannot be negative`);
  const { BELEV, TELEV, CONNLEN, CONNWIDTH } = input.row(line, {
    BELEV: "real",
    TELEV: "real",
    CONNLEN: "real",
    CONNWIDTH: "real",
  });

  const { nodes, units } = context.model;
  const [top, bottom] = [nodes.top[node], nodes.bottom[node]];
  const isUpstream = context.entry.newton && !options.DEV_NO_NEWTON;
  const wetTo = options.DEV_GROUNDWATER_HEAD_CONDUCTANCE ? WetTo.Head : isUpstream ? WetTo.Higher : WetTo.Mean;
  const bare = Math.abs(leakance / NO_BED - 1) < 1e-12;
  const common = { lake, node, line, wetTo, bare: Number(bare), leakance: bare ? 0 : leakance, barrierThickness: 0 };
  if (CLAKTYPE === "VERTICAL") {
    const floor = { bottom: top, top: top + Math.max(options.SURFDEP ?? 0, 0), area: nodes.area[node] };
    return { ...common, ...floor, contact: Contact.Floor, through: Through.Vertical, length: (top - bottom) / 2 };
  }
  if (CONNLEN <= 0) throw line.error(`CONNLEN is ${CONNLEN}, but must be above 0 where CLAKTYPE is ${CLAKTYPE}`);
  if (CLAKTYPE !== "HORIZONTAL") {
    const through = CLAKTYPE === "EMBEDDEDV" ? Through.Vertical : Through.Horizontal;
    return { ...common, contact: Contact.Embedded, through, bottom, top, area: 1, length: CONNLEN };
  }

  if (CONNWIDTH < 0) throw line.error(`CONNWIDTH is ${CONNWIDTH}, but cannot be negative`);
  const side = BELEV === TELEV ? { bottom, top } : { bottom: BELEV, top: TELEV };
  if (BELEV > TELEV) throw line.error(`BELEV is ${BELEV}, but cannot be above TELEV, which is ${TELEV}`);
  if (side.bottom < bottom || side.top > top)
    throw line.error(`BELEV to TELEV is ${BELEV} to ${TELEV}, but must lie in the cell, from ${bottom} to ${top}`);
  const startsWet = side.bottom === bottom && side.top === top && units[nodes.unit[node]].thickness === "initial";
  return {
    ...common,
    ...side,
    contact: Contact.Side,
    through: Through.Horizontal,
    wetTo: startsWet ? WetTo.InitialHead : wetTo,
    area: (side.top - side.bottom) * CONNWIDTH,
    length: CONNLEN,
  };
}
