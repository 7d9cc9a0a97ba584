import { describePlace } from "@adj/base";
import { type Basin, type Bathymetry, Contact } from "@adj/flow";
import { BlockFile } from "../blocks/block-file.js";
import type { FileName } from "../blocks/input-files.js";
import type { ModelContext } from "../package/context.js";
import { type PackageInput, readIndex } from "../package/package-input.js";
import type { ConnectionRow } from "./lak-connections.js";
import type { LakFile } from "./lak-file.js";

const COLUMNS = ["STAGE", "VOLUME", "SAREA", "BAREA"];

/** The table of an embedded lake also moves the bottom of a connection. */
export function readBasins(
  file: LakFile,
  input: PackageInput,
  connections: ConnectionRow[][],
  context: ModelContext,
): Basin[] {
  const tables = readTableNames(file, input, connections.length);
  const bottoms = connections.map((own) => own.reduce((lowest, { bottom }) => Math.min(lowest, bottom), Infinity));
  return connections.map(([first], lake) => {
    const isEmbedded = first.contact === Contact.Embedded;
    const name = tables.get(lake);
    if (!name && isEmbedded) throw first.line.error(`lake ${lake + 1} is embedded, so it needs a table`);
    if (!name) return { bottom: bottoms[lake] };
    const bathymetry = readBathymetry(name, isEmbedded, context);
    if (!isEmbedded) return { bottom: bottoms[lake], bathymetry };

    const { levels, volumes, areas, wettedAreas } = bathymetry;
    const firstWet = levels.findIndex((_, row) => volumes[row] * areas[row] * wettedAreas![row] > 0);
    const bottom = firstWet === 0 ? undefined : levels.at(Math.max(firstWet, 0) - 1);
    if (bottom !== undefined) moveBottom(connections.flat()[lake], lake, bottom, context);
    return { bottom: bottom ?? bottoms[lake], bathymetry, rainArea: areas.at(-1) };
  });
}

/** MODFLOW gives the bottom to the connection whose place in the package is the lake's number, be it the lake's or not. */
function moveBottom(connection: ConnectionRow, lake: number, bottom: number, { warn }: ModelContext): void {
  if (connection.lake !== lake && connection.bottom !== bottom) {
    const advice = "give embedded lakes the lowest numbers to avoid that";
    warn(
      `${describePlace(connection.line.place)}: as in MODFLOW 6, this connection gets the bottom of embedded lake ${lake + 1}; ${advice}`,
    );
  }
  connection.bottom = bottom;
}

function readTableNames(file: LakFile, input: PackageInput, lakes: number): Map<number, FileName> {
  const names = new Map<number, FileName>();
  const count = file.dimensions.NTABLES ?? 0;
  if (count === 0) return names;
  const block = file.block("TABLES");
  for (const line of block.lines()) {
    const lake = readIndex(line, "the number of the lake", lakes);
    if (names.has(lake)) throw line.error(`lake ${lake + 1} already has a table`);
    names.set(lake, input.row(line, { type: ["TAB6"], TAB6: "input-file" }).TAB6);
  }
  if (names.size < count) throw block.error(`NTABLES is ${count}, but the TABLES block has ${names.size}`);
  return names;
}

function readBathymetry(name: FileName, isEmbedded: boolean, { files }: ModelContext): Bathymetry {
  const file = new BlockFile(name, { dimensions: { NROW: "count", NCOL: "count" }, blocks: ["TABLE"] }, files);
  const items = COLUMNS.slice(0, isEmbedded ? 4 : 3);
  const [rows, width] = [file.dimensions.required("NROW"), file.dimensions.required("NCOL")];
  if (rows === 0) throw file.dimensions.error("NROW", "NROW is 0, but must be at least 1");
  if (width < items.length)
    throw file.dimensions.error("NCOL", `NCOL is ${width}, but this lake needs ${items.join(", ")}`);
  const columns = items.map((): number[] => []);
  const block = file.block("TABLE");
  for (const line of block.lines()) {
    items.forEach((item, column) => {
      const [before, value] = [columns[column].at(-1) ?? -Infinity, line.real(item)];
      const mustRise = column < 2;
      if (mustRise ? value <= before : value < before)
        throw line.error(`${item} is ${value}, but must be ${mustRise ? "above" : "at least"} the ${before} before it`);
      columns[column].push(value);
    });
  }
  if (columns[0].length !== rows)
    throw block.error(`NROW is ${rows}, but the TABLE block has ${columns[0].length} lines`);
  const [levels, volumes, areas, wettedAreas] = columns.map((column) => Float64Array.from(column));
  return { levels, volumes, areas, ...(isEmbedded && { wettedAreas }), endsInWalls: true };
}
