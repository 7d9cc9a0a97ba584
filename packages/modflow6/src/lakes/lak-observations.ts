import { byLake, type Feature, type LakeGroup, LakeStatus, type LakeTable } from "@adj/flow";
import type { Line } from "@adj/fortran";
import type { FileName } from "../blocks/input-files.js";
import type { Observer, PackageObservations, Reading } from "../package/flow-package.js";
import { readFeatures, readIndex } from "../package/package-input.js";

export type LakeFlow = { group: LakeGroup; entry: number; weight: number };

/** The flows whose sum a value of one lake, connection or outlet is, or undefined if it has none. */
type Flows = (entry: number) => LakeFlow[] | undefined;

const sumOf =
  (weight: number, ...groups: LakeGroup[]) =>
  (entry: number): LakeFlow[] =>
    groups.map((group) => ({ group, entry, weight }));

/** What keeps a held lake at its stage. As in MODFLOW, flows between lakes are left out. */
export function heldInflow({ status, members, outlets }: LakeTable, lake: number): LakeFlow[] {
  if (status[lake] !== LakeStatus.Held) return [];
  const leaving = [...outlets.keys()].filter((outlet) => outlets[outlet].lake === lake && outlets[outlet].target < 0);
  return [
    ...sumOf(-1, "rainfall", "evaporation", "runoff", "inflow", "withdrawal", "received")(lake),
    ...leaving.flatMap(sumOf(1, "outflow")),
    ...byLake(status.length, members)[lake].flatMap(sumOf(1, "seepage")),
  ];
}

/**
 * @param layout Any table of the package.
 * @param current The table of the step being read.
 */
export function lakeObservations(
  file: FileName | undefined,
  { count, labels = [], unknowns }: Feature,
  { members, outlets }: Pick<LakeTable, "members" | "outlets">,
  current: () => LakeTable,
): PackageObservations {
  const names = Array.from({ length: count }, (_, lake) => labels[lake] || undefined);
  const connections = byLake(count, members);
  const hasMover = "offer" in unknowns;
  const observe =
    (entries: number[], lakeOf: (entry: number) => number, flows: Flows): Observer =>
    (): Reading | undefined => {
      const { status } = current();
      const parts = entries.map((entry) => (status[lakeOf(entry)] === LakeStatus.Inactive ? undefined : flows(entry)));
      return parts.includes(undefined) ? undefined : { flows: parts.flatMap((part) => part!) };
    };

  const ofLakes = (flows: Flows) => (line: Line) =>
    observe(readFeatures(line, "the lake", names), (lake) => lake, flows);
  const ofOutlets = (flows: Flows) => (line: Line) => {
    const entries = readFeatures(
      line,
      "the outlet",
      outlets.map(({ lake }) => names[lake]),
    );
    return observe(entries, (outlet) => outlets[outlet].lake, flows);
  };
  const ofConnections = (flows: Flows) => (line: Line) =>
    observe(readConnections(line, names, connections), (entry) => members[entry], flows);
  const stage = (line: Line): Observer => {
    const lakes = readFeatures(line, "the lake", names);
    if (lakes.length > 1) throw line.error(`a STAGE is of one lake, but ${lakes.length} have that boundary name`);
    return observe(lakes, (lake) => lake, sumOf(1, "stage"));
  };
  return {
    file,
    types: {
      STAGE: stage,
      "EXT-INFLOW": ofLakes(sumOf(1, "inflow")),
      "OUTLET-INFLOW": ofLakes(sumOf(1, "upstream")),
      INFLOW: ofLakes(sumOf(1, "inflow", "upstream")),
      "FROM-MVR": ofLakes((lake) => (hasMover ? sumOf(1, "received")(lake) : undefined)),
      RAINFALL: ofLakes(sumOf(1, "rainfall")),
      RUNOFF: ofLakes(sumOf(1, "runoff")),
      EVAPORATION: ofLakes(sumOf(1, "evaporation")),
      WITHDRAWAL: ofLakes(sumOf(1, "withdrawal")),
      STORAGE: ofLakes(sumOf(1, "storage")),
      CONSTANT: ofLakes((lake) => heldInflow(current(), lake)),
      VOLUME: ofLakes(sumOf(1, "volume")),
      "SURFACE-AREA": ofLakes(sumOf(1, "area")),
      OUTLET: ofOutlets(sumOf(-1, "outflow")),
      "EXT-OUTFLOW": ofOutlets((outlet) =>
        outlets[outlet].target < 0 ? sumOf(-1, "outflow", "moved")(outlet) : undefined,
      ),
      "TO-MVR": ofOutlets((outlet) => (hasMover ? sumOf(1, "moved")(outlet) : undefined)),
      LAK: ofConnections(sumOf(1, "seepage")),
      "WETTED-AREA": ofConnections(sumOf(1, "wettedArea")),
      CONDUCTANCE: ofConnections(sumOf(1, "conductance")),
    },
    boundaryNames: () => names,
    total: (name) => {
      const entries = connections.filter((_, lake) => name === undefined || names[lake] === name).flat();
      return () => ({ flows: entries.flatMap(sumOf(1, "seepage")) });
    },
  };
}

/** A lake and the number of one of its connections, or a boundary name for all of theirs. */
function readConnections(line: Line, names: (string | undefined)[], connections: number[][]): number[] {
  const isNumber = (): boolean => /^[+-]?\d+$/.test(line.peek());
  if (isNumber()) {
    const lake = readIndex(line, "the lake", names.length);
    if (line.atEnd || isNumber())
      return [connections[lake][readIndex(line, `ICONN of lake ${lake + 1}`, connections[lake].length)]];
  }
  return readFeatures(line, "the lake", names).flatMap((lake) => connections[lake]);
}
