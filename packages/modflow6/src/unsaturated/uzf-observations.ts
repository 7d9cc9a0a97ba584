import type { StackResult, StackTable } from "@adj/flow";
import type { Line } from "@adj/fortran";
import type { Observer, PackageObservations, Reading } from "../package/flow-package.js";
import { readFeatures } from "../package/package-input.js";
import type { UzfPackage } from "./uzf-package.js";

/** What MODFLOW writes for a value that does not exist. */
const NO_DATA: Reading = { constant: 3e30 };

/** The observation types, which note the cells that they are asked for. */
export class UzfObservations implements Omit<PackageObservations, "file"> {
  readonly types: PackageObservations["types"];
  private readonly names: (string | undefined)[];
  private readonly members = new Set<number>();
  private readonly probes: { member: number; depth: number }[] = [];

  constructor({ cells, unknowns, hasUptake, hasGroundwaterEt, moves }: UzfPackage) {
    this.names = cells.map(({ name }) => name);
    const ofGroup =
      (group: StackResult, weight: number, exists = true) =>
      (line: Line): Observer => {
        const reading = flowsOf(group, this.take(line), weight);
        return () => (exists ? reading : NO_DATA);
      };
    this.types = {
      "UZF-GWRCH": ofGroup("recharge", 1),
      "UZF-GWD": ofGroup("seepage", -1),
      "UZF-GWD-TO-MVR": ofGroup("seepageMoved", -1, moves),
      "UZF-GWET": ofGroup("groundwaterEt", -1, hasGroundwaterEt),
      INFILTRATION: ofGroup("applied", 1),
      "FROM-MVR": (line) => {
        const inlets = this.take(line).map((member) => ({ unknown: unknowns.inlet + member, weight: 1 }));
        return () => (moves ? { unknowns: inlets } : NO_DATA);
      },
      "REJ-INF": ofGroup("rejected", -1),
      "REJ-INF-TO-MVR": ofGroup("rejectedMoved", -1, moves),
      UZET: ofGroup("uptake", -1, hasUptake),
      STORAGE: ofGroup("storage", -1),
      "NET-INFILTRATION": ofGroup("infiltration", 1),
      "WATER-CONTENT": (line) => this.probe(line),
    };
  }

  /** Once the observations have been read. */
  get observed(): StackTable["observed"] {
    if (this.members.size === 0) return undefined;
    return {
      members: Uint8Array.from(this.names.keys(), (member) => Number(this.members.has(member))),
      probeMembers: Int32Array.from(this.probes, ({ member }) => member),
      probeDepths: Float64Array.from(this.probes, ({ depth }) => depth),
    };
  }

  total(name?: string): Observer {
    const members = [...this.names.keys()].filter((member) => this.names[member] === name);
    return () => (name === undefined ? { flows: [{ weight: 1 }] } : flowsOf("exchange", members, 1));
  }

  boundaryNames(): readonly (string | undefined)[] {
    return this.names;
  }

  private take(line: Line): number[] {
    const members = readFeatures(line, "the UZF cell's number", this.names);
    for (const member of members) this.members.add(member);
    return members;
  }

  private probe(line: Line): Observer {
    const [member, ...others] = this.take(line);
    if (others.length) throw line.error("several UZF cells have this name, but water contents cannot be added up");
    const depth = line.real("the depth");
    if (depth < 0) throw line.error(`the depth is ${depth}, but cannot be negative`);
    const reading = flowsOf("probe", [this.probes.push({ member, depth }) - 1], 1);
    return () => reading;
  }
}

const flowsOf = (group: string, entries: number[], weight: number): Reading => ({
  flows: entries.map((entry) => ({ group, entry, weight })),
});
