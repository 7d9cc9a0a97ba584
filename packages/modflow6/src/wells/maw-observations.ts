import { WellStatus, type WellGroup } from "@adj/flow";
import type { Line } from "@adj/fortran";
import type { Observer, PackageObservations, Reading } from "../package/flow-package.js";
import { readFeatures, readIndex } from "../package/package-input.js";
import type { MawPackage } from "./maw-package.js";

type Weights = Partial<Record<WellGroup, number>>;

export function mawObservations(maw: MawPackage): Omit<PackageObservations, "file"> {
  const { wells, unknowns, firstScreen, wellOfScreen } = maw;
  const names = wells.map(({ name }) => name);
  const isOpen = (well: number): boolean => maw.table!.controls.status[well] !== WellStatus.Closed;
  const flowsOf = (entries: number[], weights: Weights): Reading => ({
    flows: entries.flatMap((entry) => Object.entries(weights).map(([group, weight]) => ({ group, entry, weight }))),
  });
  const ofOpen =
    (members: number[], wellOf: (member: number) => number, read: (open: number[]) => Reading): Observer =>
    () => {
      const open = members.filter((member) => isOpen(wellOf(member)));
      return open.length ? read(open) : undefined;
    };
  const ofWells =
    (read: (open: number[]) => Reading, exists = true) =>
    (line: Line): Observer => {
      const members = readFeatures(line, "the well's number", names);
      return ofOpen(exists ? members : [], (well) => well, read);
    };
  const ofGroups = (weights: Weights, exists = true): ((line: Line) => Observer) =>
    ofWells((open) => flowsOf(open, weights), exists);
  const ofUnknown = (name: string): ((line: Line) => Observer) =>
    ofWells(
      (open) => ({ unknowns: open.map((well) => ({ unknown: unknowns[name] + well, weight: 1 })) }),
      name in unknowns,
    );
  const screensOf = (members: number[]): number[] =>
    members.flatMap((well) => wells[well].connections.map((_, n) => firstScreen[well] + n));
  const ofScreens =
    (weights: Weights) =>
    (line: Line): Observer => {
      const isNumber = (): boolean => /^[+-]?\d+$/.test(line.peek());
      const well = isNumber() ? readIndex(line, "the well's number", wells.length) : undefined;
      // A boundary name in place of the connection's number overrules the well's.
      const entries =
        well !== undefined && (line.atEnd || isNumber())
          ? [firstScreen[well] + readIndex(line, "the connection's number", wells[well].connectionCount)]
          : screensOf(readFeatures(line, "the well's number", names));
      return ofOpen(
        entries,
        (entry) => wellOfScreen[entry],
        (open) => flowsOf(open, weights),
      );
    };
  return {
    types: {
      HEAD: (line) => {
        const name = line.peek();
        if (names.filter((other) => other === name).length > 1)
          throw line.error(`several wells are called ${name}, but heads cannot be added up`);
        return ofUnknown("head")(line);
      },
      "FROM-MVR": ofUnknown("inlet"),
      MAW: ofScreens({ exchange: -1 }),
      RATE: ofGroups({ pump: 1, pumpMoved: -1 }),
      "RATE-TO-MVR": ofGroups({ pumpMoved: 1 }, maw.moves),
      "FW-RATE": ofGroups({ spill: 1, spillMoved: -1 }, maw.spills),
      "FW-TO-MVR": ofGroups({ spillMoved: 1 }, maw.spills && maw.moves),
      STORAGE: ofGroups({ storage: 1 }, maw.stores),
      CONSTANT: ofGroups({ held: 1 }),
      CONDUCTANCE: ofScreens({ conductance: 1 }),
      "FW-CONDUCTANCE": ofGroups({ spillConductance: 1 }),
    },
    boundaryNames: () => names,
    total: (name) => () =>
      flowsOf(screensOf([...names.keys()].filter((well) => name === undefined || names[well] === name)), {
        exchange: 1,
      }),
  };
}
