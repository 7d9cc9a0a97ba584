import { extname } from "node:path";
import { containerForm } from "../container/container.js";
import { readSens, writeSens } from "../container/sens.js";
import * as exchange from "../exchange/index.js";
import { GIS_FORMATS } from "../gis/formats.js";
import { iaformOf } from "../guide/iaform/read-header.js";
import * as guide from "../guide/index.js";
import { tableLayout } from "../tables/table-layout.js";
import { writeTable } from "../tables/write-table.js";
import type { Format, GridNeed } from "./format.js";

const START_BYTES = 4096;

const iaform = (form: 1 | 2 | 3 | 4, description: string, needs: GridNeed): Format => ({
  name: `iaform${form}`,
  description: `IAFORM ${form}: ${description}`,
  takes: ["binary", "pvalues", ...(form >= 3 ? (["cutoff"] as const) : [])],
  takesLike2007: ["cutoff"],
  holdsOnly: "distributed",
  needs: () => needs,
  detect: async (source) => iaformOf(await source.peek(START_BYTES)) === form,
  read: guide.readIaform,
  write: (sink, data, { binary = false, cutoff = 0, pvalues = false, like, warn }) =>
    guide.writeIaform(sink, data, {
      form,
      binary,
      cutoff,
      withValues: pvalues,
      like2007: guide.isLike2007(data.header, like),
      warn,
    }),
});

/** The formats that this package knows. An input's format is the first that detects it. */
export const FORMATS: readonly Format[] = [
  {
    name: "sens",
    description: "adj's own binary file, which holds everything",
    extension: ".sens",
    binary: true,
    detect: async (source) => (await containerForm(source)) === "binary",
    read: readSens,
    write: (sink, data) => writeSens(sink, data),
  },
  {
    name: "json",
    description: "the same as JSON, without loss; also for .fwd and .lam",
    extension: ".json",
    detect: async (source) => (await containerForm(source)) === "json",
    read: readSens,
    write: (sink, data) => writeSens(sink, data, { json: true }),
  },
  {
    name: "csv",
    description: "one table in full precision, chosen by --table",
    extension: ".csv",
    takes: ["table", "cutoff"],
    needs: ({ table }) => (table === "distributed" ? "addresses" : "nothing"),
    detect: async (source) => (await tableLayout(source)) !== undefined,
    readTogether: async (sources, options) => (await import("../tables/read-tables.js")).readTables(sources, options),
    write: writeTable,
  },
  {
    name: "lumped",
    description: "the ADJ guide's file of lumped sensitivities",
    takes: ["iadjfm", "scaled", "names"],
    holdsOnly: "lumped",
    needs: () => "nothing",
    detect: async (source) => guide.looksLikeLumpedFile(await source.peek(START_BYTES)),
    read: guide.readLumpedFile,
    write: (sink, data, { iadjfm = 2, scaled = false, names = true, like, warn }) =>
      guide.writeLumpedFile(sink, data, {
        format: iadjfm,
        scaled,
        withNames: names,
        like2007: guide.isLike2007(data.header, like),
        warn,
      }),
  },
  iaform(1, "every cell, in one column", "size"),
  iaform(2, "every cell, 20 to a line", "size"),
  iaform(3, "non-zero cells by column, row and layer", "addresses"),
  iaform(4, "non-zero cells as compressed matrices", "positions"),
  {
    name: "hds",
    description: "MODFLOW binary arrays, which FloPy's HeadFile reads",
    extension: ".hds",
    binary: true,
    holdsOnly: "distributed",
    write: exchange.writeModflowArrays,
  },
  {
    name: "npy",
    description: "one NumPy array, chosen by --table",
    extension: ".npy",
    binary: true,
    takes: ["table"],
    write: exchange.writeNpy,
  },
  {
    name: "npz",
    description: "NumPy arrays with their names",
    extension: ".npz",
    binary: true,
    write: exchange.writeNpz,
  },
  {
    name: "vtk",
    description: "cells in their true sizes, for ParaView",
    extension: ".vtk",
    binary: true,
    holdsOnly: "distributed",
    write: exchange.writeVtk,
  },
  ...GIS_FORMATS,
];

export function formatWithExtensionOf(path: string, formats = FORMATS): Format | undefined {
  return formats.find(({ extension }) => extension === extname(path).toLowerCase());
}
