import { resident } from "@adj/base";
import { Interbeds } from "../interbeds/interbeds.js";
import { Lakes } from "../lakes/lakes.js";
import type { Law } from "../law/law.js";
import { RememberingLaw } from "../memory/remembering-law.js";
import type { Model } from "../model.js";
import { Mover } from "../movers/mover.js";
import { Reservoir } from "../streams/reservoir.js";
import { Streams } from "../streams/streams.js";
import type { StressTable } from "../stress-tables.js";
import { ColumnLaw } from "../unsaturated/column-law.js";
import { StackLaw } from "../unsaturated/stack-law.js";
import { StreambedLaw } from "../unsaturated/streambed-law.js";
import { MultiNodeWells } from "../wells/multi-node-wells.js";

type LawOfTable<Table> = new (model: Model, table: Table, index: number) => Law;

/** The law of each kind of table that has one. */
export const LAWS: { [Kind in StressTable["kind"]]?: LawOfTable<Extract<StressTable, { kind: Kind }>> } = {
  mover: Mover,
  "unsaturated-columns": ColumnLaw,
  "unsaturated-stacks": StackLaw,
  "unsaturated-streambeds": StreambedLaw,
  "multi-node-well": MultiNodeWells,
  stream: Streams,
  reservoir: Reservoir,
  lake: Lakes,
  interbeds: Interbeds,
};

export const hasLaw = ({ kind }: StressTable): boolean => kind in LAWS;

export const hasMemory = ({ kind }: StressTable): boolean => LAWS[kind]?.prototype instanceof RememberingLaw;

export function lawOf(model: Model, index: number): Law | undefined {
  const OfKind = LAWS[model.tables[index].kind] as LawOfTable<StressTable> | undefined;
  return OfKind && new OfKind(model, resident(model.tables[index]), index);
}
