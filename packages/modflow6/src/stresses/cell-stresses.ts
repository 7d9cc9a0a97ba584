// The stresses that are given for a cell, not per area: WEL, DRN, RIV, GHB and CHD.
import { describePlace } from "@adj/base";
import { BlockFile } from "../blocks/block-file.js";
import type { PackageReader } from "../package/context.js";
import type { Entries } from "./entries.js";
import { CELL_STRESS_FORMAT, type StressKind, StressPackage } from "./stress-package.js";

const MOVABLE = { ...CELL_STRESS_FORMAT, options: { ...CELL_STRESS_FORMAT.options, MOVER: "flag" } } as const;

const WEL = {
  ...MOVABLE,
  options: {
    ...MOVABLE.options,
    AUTO_FLOW_REDUCE: "real",
    AUTO_FLOW_REDUCE_CSV: "output-file",
    FLOW_REDUCTION_LENGTH: { refused: "give AUTO_FLOW_REDUCE as a share of the cell's thickness" },
  },
} as const;

const DRN = { ...MOVABLE, options: { ...MOVABLE.options, AUXDEPTHNAME: "word", DEV_CUBIC_SCALING: "flag" } } as const;

const CHD = { ...CELL_STRESS_FORMAT, options: { ...CELL_STRESS_FORMAT.options, DEV_NO_NEWTON: "ignored" } } as const;

export const readWel: PackageReader = (entry, context) => {
  const file = new BlockFile(entry, WEL, context.files);
  const { AUTO_FLOW_REDUCE: share, AUTO_FLOW_REDUCE_CSV: csv } = file.options;
  if (csv) context.warn(`${describePlace(csv.place!)}: AUTO_FLOW_REDUCE_CSV is not written`);
  const fade = share === undefined ? {} : { fadeFraction: share > 0 ? Math.min(share, 1) : 0.1 };
  const wells = new StressPackage(file, context, {
    type: "WEL",
    items: ["Q"],
    table: ({ nodes, columns: [rate] }) => ({ kind: "well", nodes, inputs: { rate }, ...fade }),
  });
  wells.observations.addType("WEL-REDUCTION", (entries) =>
    share === undefined ? undefined : { flows: entries.map((entry) => ({ group: "shortfall", entry, weight: 1 })) },
  );
  return wells;
};

export const readDrn: PackageReader = (entry, context) => {
  const file = new BlockFile(entry, DRN, context.files);
  const cubic = context.entry.newton || (file.options.DEV_CUBIC_SCALING ?? false);
  const drains: StressPackage = new StressPackage(file, context, {
    type: "DRN",
    items: ["ELEV", "COND"],
    table: (entries) => {
      const { nodes, columns } = entries;
      const inputs = { elevation: columns[0], conductance: checked(entries, 1) };
      const onset = depthColumn === undefined ? {} : { onset: { depths: columns[depthColumn], cubic } };
      return { kind: "drain", nodes, inputs, ...onset };
    },
  });
  const depthColumn: number | undefined = drains.auxiliaryColumn(file.options, "AUXDEPTHNAME");
  return drains;
};

export const readRiv: PackageReader = (entry, context) =>
  new StressPackage(new BlockFile(entry, MOVABLE, context.files), context, {
    type: "RIV",
    items: ["STAGE", "COND", "RBOT"],
    table: (entries) => {
      const [stage, , bottom] = entries.columns;
      return { kind: "river", nodes: entries.nodes, inputs: { stage, conductance: checked(entries, 1), bottom } };
    },
  });

export const readGhb: PackageReader = (entry, context) =>
  new StressPackage(new BlockFile(entry, MOVABLE, context.files), context, {
    type: "GHB",
    items: ["BHEAD", "COND"],
    table: (entries) => {
      const inputs = { head: entries.columns[0], conductance: checked(entries, 1) };
      return { kind: "general-head", nodes: entries.nodes, inputs };
    },
  });

export const readChd: PackageReader = (entry, context) => {
  const kind: StressKind = {
    type: "CHD",
    items: ["HEAD"],
    table: ({ nodes, columns: [head] }) => {
      return { kind: "specified-head", nodes, inputs: { startHead: head, endHead: head }, releases: true };
    },
  };
  return new StressPackage(new BlockFile(entry, CHD, context.files), context, kind);
};

/** A column of conductances. */
function checked({ columns, block }: Entries, column: number): Float64Array {
  const entry = columns[column].findIndex((conductance) => conductance < 0);
  if (entry >= 0) throw block.error(`COND of entry ${entry + 1} is ${columns[column][entry]}, but cannot be negative`);
  return columns[column];
}
