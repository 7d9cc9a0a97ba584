import { ReachMode, type Feature, type ReachValue } from "@adj/flow";
import type { PackageObservations, Reading } from "../package/flow-package.js";
import { readFeatures } from "../package/package-input.js";
import type { Network, NetworkParts } from "./network.js";

/** What MODFLOW writes for a mover's flow where the package has no mover. */
const NO_DATA = 3e30;

type OfReach = (reach: number) => Reading;

const flow =
  (group: ReachValue, weight = 1): OfReach =>
  (entry) => ({ flows: [{ group, entry, weight }] });

const total = (readings: Reading[]): Reading => ({
  flows: readings.flatMap(({ flows = [] }) => flows),
  unknowns: readings.flatMap(({ unknowns = [] }) => unknowns),
  constant: readings.reduce((sum, { constant = 0 }) => sum + constant, 0),
});

export function sfrObservations(
  network: Network,
  { reaches, connections }: NetworkParts,
  { unknowns }: Feature,
): Omit<PackageObservations, "file"> {
  const port =
    (name: string, weight: number, constant: number): OfReach =>
    (reach) =>
      name in unknowns ? { unknowns: [{ unknown: unknowns[name] + reach, weight }] } : { constant };
  const goesOn = (reach: number): boolean =>
    connections[reach].downstream.some((other) => network.table.modes[other] !== ReachMode.Inactive);
  const types: Record<string, OfReach> = {
    STAGE: flow("stage"),
    DEPTH: flow("depth"),
    "WET-PERIMETER": flow("perimeter"),
    "WET-AREA": flow("area"),
    "WET-WIDTH": flow("width"),
    "EXT-INFLOW": flow("givenInflow"),
    INFLOW: flow("fromUpstream"),
    "FROM-MVR": port("received", 1, NO_DATA),
    "UPSTREAM-FLOW": (reach) => total([flow("fromUpstream")(reach), port("received", 1, 0)(reach)]),
    RAINFALL: flow("rainRate"),
    RUNOFF: flow("runoff"),
    EVAPORATION: flow("evaporation"),
    SFR: flow("leakage"),
    "DOWNSTREAM-FLOW": flow("outflow", -1),
    OUTFLOW: (reach) => (goesOn(reach) ? flow("outflow", -1)(reach) : {}),
    "EXT-OUTFLOW": (reach) => (goesOn(reach) ? {} : total([flow("outflow", -1)(reach), port("taken", 1, 0)(reach)])),
    "TO-MVR": port("taken", -1, NO_DATA),
  };
  const names = reaches.map(({ name }) => name);
  const observers = Object.entries(types).map(([type, ofReach]): [string, PackageObservations["types"][string]] => [
    type,
    (line) => {
      const members = readFeatures(line, "the reach's number", names);
      return () => total(members.map(ofReach));
    },
  ]);
  return {
    types: Object.fromEntries(observers),
    boundaryNames: () => names,
    total: (name) => () =>
      total(names.flatMap((own, reach) => (name === undefined || own === name ? [flow("leakage")(reach)] : []))),
  };
}
