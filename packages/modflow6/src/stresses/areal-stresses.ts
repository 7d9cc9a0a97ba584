// The stresses that are given per area, as lists or as arrays of one layer: RCH and EVT.
import type { EvapotranspirationTable } from "@adj/flow";
import { BlockFile } from "../blocks/block-file.js";
import type { Keywords } from "../blocks/keywords.js";
import type { ModelContext, PackageReader } from "../package/context.js";
import { ArraySeries } from "../series/array-series.js";
import type { Entries } from "./entries.js";
import { layerEntries } from "./layer-entries.js";
import { STRESS_OPTIONS, type StressKind, StressPackage } from "./stress-package.js";

const OPTIONS = { ...STRESS_OPTIONS, READASARRAYS: "flag", FIXED_CELL: "flag", TAS6: "input-files" } as const;

const RCH = { options: OPTIONS, dimensions: { MAXBOUND: "count" }, blocks: ["PERIOD"] } as const;

const EVT = {
  options: { ...OPTIONS, SURF_RATE_SPECIFIED: "flag" },
  dimensions: { MAXBOUND: "count", NSEG: "count" },
  blocks: ["PERIOD"],
} as const;

const MOST_SEGMENTS = 1000;

export const readRch: PackageReader = (entry, context) => {
  const file = new BlockFile(entry, RCH, context.files);
  const kind: StressKind = {
    type: "RCH",
    items: ["RECHARGE"],
    table: ({ nodes, columns: [rate] }) => ({ kind: "recharge", nodes, inputs: { rate }, ...placing(file.options) }),
  };
  return new StressPackage(file, context, withArrays(kind, "IRCH", file.options, context));
};

export const readEvt: PackageReader = (entry, context) => {
  const file = new BlockFile(entry, EVT, context.files);
  const { options, dimensions } = file;
  const segments = dimensions.NSEG ?? 1;
  if (segments < 1 || segments > MOST_SEGMENTS) {
    throw dimensions.error("NSEG", `NSEG is ${segments}, but must be from 1 to ${MOST_SEGMENTS}`);
  }
  if (options.READASARRAYS && (segments > 1 || options.SURF_RATE_SPECIFIED)) {
    throw options.error(
      "READASARRAYS",
      "segments and SURF_RATE_SPECIFIED need a list, and cannot go with READASARRAYS",
    );
  }
  const repeated = (item: string): string[] => Array<string>(segments - 1).fill(item);
  const items = ["SURFACE", "RATE", "DEPTH", ...repeated("PXDP"), ...repeated("PETM")];
  const kind: StressKind = {
    type: "EVT",
    items: options.SURF_RATE_SPECIFIED ? [...items, "PETM0"] : items,
    table: (entries) => {
      const [surface, rate, depth] = entries.columns;
      return {
        kind: "evapotranspiration",
        nodes: entries.nodes,
        inputs: { surface, rate, depth },
        corners: cornersOf(entries, segments - 1),
        ...(options.SURF_RATE_SPECIFIED && { surfaceShares: entries.columns[items.length] }),
        ...placing(options),
      };
    },
  };
  return new StressPackage(file, context, withArrays(kind, "IEVT", options, context));
};

function placing(options: Keywords<typeof OPTIONS>): { highestWet: boolean; listed: boolean } {
  return { highestWet: !options.FIXED_CELL, listed: !options.READASARRAYS };
}

function withArrays(
  kind: StressKind,
  layerItem: string,
  options: Keywords<typeof OPTIONS>,
  { cells, files }: ModelContext,
): StressKind {
  if (!options.READASARRAYS) {
    if (options.TAS6) throw options.error("TAS6", "TAS6 needs READASARRAYS");
    return kind;
  }
  if (cells.shape.length === 1) throw options.error("READASARRAYS", "READASARRAYS needs layers, which DISU has not");
  const series = (options.TAS6 ?? []).map((name) => new ArraySeries(name, files, cells));
  return {
    ...kind,
    budgetText: `${kind.type}A`,
    source: ({ auxiliaryNames }) => layerEntries(cells, { layerItem, items: kind.items, auxiliaryNames, series }),
  };
}

function cornersOf({ columns, block }: Entries, count: number): EvapotranspirationTable["corners"] {
  return Array.from({ length: count }, (_, corner) => {
    const [depthShare, rateShare] = [columns[3 + corner], columns[3 + count + corner]];
    const bad = depthShare.findIndex(
      (share, n) => share <= 0 || share >= 1 || (corner > 0 && share < columns[2 + corner][n]),
    );
    if (bad >= 0) throw block.error(`PXDP of entry ${bad + 1} must rise, and stay between 0 and 1`);
    return { depthShare, rateShare };
  });
}
