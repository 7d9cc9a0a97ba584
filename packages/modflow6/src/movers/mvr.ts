import {
  addFeature,
  Role,
  runStarts,
  type ListedProviders,
  type Model,
  type MoverTable,
  type TimeStep,
} from "@adj/flow";
import type { ReadPackage } from "../package/context.js";
import type { ListPorts } from "../package/flow-package.js";
import { MoverFile, movesByProvider, type Member, type MoverContext, type MoverSource } from "./mvr-file.js";
import { moverOutput } from "./mvr-output.js";

export type { MoverSource };

type Port = "offer" | "taken" | "received";

/** For each package of listed entries, the port of each entry that ever offers water. */
type ListedOffers = Map<ReadPackage, Map<number, number>>;

/**
 * All the movers of a simulation are one feature, because they can draw on one provider. They are served in the order of
 * `sources`. There is a package for each, and the first has the table.
 */
export function readMovers(sources: MoverSource[], context: MoverContext): ReadPackage[] {
  const { model } = context;
  const files = sources.map((source) => new MoverFile(source, context));
  const { feature, offers } = addListedPorts(files, model);
  const changes = new Set(files.flatMap((file) => file.changes));

  let last: { table: MoverTable; tables: string } | undefined;
  const tableAt = (step: TimeStep): MoverTable => {
    const tables = [...offers.keys()].map(({ tableIndex }) => tableIndex).join();
    const kept = step.indexInPeriod === 0 && changes.has(step.period) ? undefined : last;
    if (kept?.tables === tables) return kept.table;
    const listed = [...offers].flatMap(([source, ports]) => listedProviders(source, ports, model));
    last = { table: { ...(kept?.table ?? moveTable(files, step.period, offers, model)), feature, listed }, tables };
    return last.table;
  };

  const offerPort = (provider: Member): number => portOf(provider, "offer", offers, model);
  return files.map((file, n) => ({
    model: file.source.model,
    entry: file.source.entry,
    package: { tableAt: n === 0 ? tableAt : (): undefined => undefined, output: moverOutput(file, files, offerPort) },
  }));
}

/** Other providers have ports of their own. */
function addListedPorts(files: MoverFile[], model: Model): { feature: number; offers: ListedOffers } {
  const offers: ListedOffers = new Map();
  let count = 0;
  for (const file of files) {
    for (const period of file.changes) {
      for (const { of, index } of file.movesIn(period).map(({ provider }) => provider)) {
        if ("feature" in of.package.mover!) continue;
        const ports = offers.get(of) ?? offers.set(of, new Map()).get(of)!;
        if (!ports.has(index)) ports.set(index, count++);
      }
    }
  }
  const about = { kind: "provider", type: "mvr", name: "MVR" };
  const blocks = { offer: { role: Role.Port }, taken: { role: Role.Port } };
  const feature = addFeature((model.features ??= []), model.nodes.count, about, new Int32Array(count).fill(-1), blocks);
  const { offer, taken } = model.features[feature].unknowns;
  for (const [source, ports] of offers) {
    for (const [entry, port] of ports) {
      ports.set(entry, offer + port);
      (source.package.mover as ListPorts).taken.set(entry, taken + port);
    }
  }
  return { feature, offers };
}

/** An entry beyond the end of the period's list offers nothing. */
function listedProviders(
  { tableIndex, entry }: ReadPackage,
  ports: Map<number, number>,
  model: Model,
): ListedProviders[] {
  if (tableIndex === undefined) return [];
  const { length } = model.tables[tableIndex].nodes;
  const entries = Int32Array.from(ports.keys()).filter((index) => index < length);
  return [
    {
      table: tableIndex,
      entries,
      offers: entries.map((index) => ports.get(index)!),
      actsInFixedNodes: entry.type !== "WEL",
    },
  ];
}

function moveTable(
  files: MoverFile[],
  period: number,
  offers: ListedOffers,
  model: Model,
): Omit<MoverTable, "feature" | "listed"> {
  const port = (member: Member, name: Port): number => portOf(member, name, offers, model);
  const providers = movesByProvider(files, period);
  const moves = providers.flat();
  return {
    kind: "mover",
    nodes: new Int32Array(),
    offers: Int32Array.from(providers, ([{ provider }]) => port(provider, "offer")),
    takings: Int32Array.from(providers, ([{ provider }]) => port(provider, "taken")),
    firstMove: runStarts(providers.map(({ length }) => length)),
    rules: Uint8Array.from(moves, ({ rule }) => rule),
    receivers: Int32Array.from(moves, ({ receiver }) => port(receiver, "received")),
    inputs: { amount: Float64Array.from(moves, ({ amount }) => amount) },
  };
}

function portOf({ of, index }: Member, port: Port, offers: ListedOffers, model: Model): number {
  const ports = of.package.mover!;
  if ("taken" in ports) return (port === "offer" ? offers.get(of)! : ports.taken).get(index)!;
  const { unknowns } = model.features![ports.feature];
  return (unknowns[port] ?? unknowns.inlet) + index;
}
