import type { SectionChannel } from "@adj/flow";
import type { Line } from "@adj/fortran";
import { BlockFile } from "../blocks/block-file.js";
import { readChoice } from "../blocks/fields.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";

/** Reads the tables that reaches name, each file once. */
export class CrossSections {
  private readonly known = new Map<string, SectionChannel>();

  constructor(private readonly files: InputFiles) {}

  /** Takes `TAB6 FILEIN name` from a line. */
  read(line: Line): SectionChannel {
    readChoice(line, "a cross section", ["TAB6"]);
    readChoice(line, "the word after TAB6", ["FILEIN"]);
    const name = this.files.name(line);
    if (!this.known.has(name.path)) this.known.set(name.path, readTable(name, this.files));
    return this.known.get(name.path)!;
  }
}

function readTable(name: FileName, files: InputFiles): SectionChannel {
  const file = new BlockFile(name, { dimensions: { NROW: "count", NCOL: "count" }, blocks: ["TABLE"] }, files);
  const [rows, columns] = [file.dimensions.required("NROW"), file.dimensions.required("NCOL")];
  if (columns < 2) throw file.dimensions.error("NCOL", `NCOL is ${columns}, but must be 2 or 3`);
  const block = file.block("TABLE");
  const [stations, heights, factors]: number[][] = [[], [], []];
  for (const line of block.lines()) {
    const [station, height] = [line.real("XFRACTION"), line.real("HEIGHT")];
    const factor = columns > 2 ? line.real("MANFRACTION") : 1;
    if (station < (stations.at(-1) ?? 0))
      throw line.error(`XFRACTION is ${station}, but cannot be negative or fall from line to line`);
    if (height < 0) throw line.error(`HEIGHT is ${height}, but cannot be negative`);
    if (factor <= 0) throw line.error(`MANFRACTION is ${factor}, but must be above 0`);
    stations.push(station);
    heights.push(height);
    factors.push(factor);
  }
  if (stations.length !== rows) throw block.error(`the table has ${stations.length} lines, but NROW is ${rows}`);
  if (!heights.includes(0)) throw block.error("the lowest HEIGHT of a cross section must be 0");
  // A single point gives the width of a wide channel, and its MANFRACTION does not count.
  const section = rows > 1 ? { stations, heights } : { stations: [0, stations[0]], heights: [0, 0] };
  if (section.stations.at(-1) === section.stations[0]) throw block.error("the cross section has no width");
  const parts = section.stations
    .slice(1)
    .map((_, strip) => ({ end: strip + 1, isBank: false, roughnessFactor: rows > 1 ? factors[strip] : 1 }));
  return { shape: "section", ...section, parts, sharesWalls: true };
}
