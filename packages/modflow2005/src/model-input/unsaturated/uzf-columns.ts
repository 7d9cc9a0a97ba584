// How UZF's columns are joined to streams and lakes.
import { addFeature, Role, type ColumnSites } from "@adj/flow";
import type { StressContext } from "../stresses/stress-package.js";
import type { UzfHeader } from "./uzf-header.js";
import { soilsOf, type Site, type UzfPlanes } from "./uzf-sites.js";

export class UzfColumns {
  readonly feature: number;
  readonly nodes: Int32Array;
  /** The members that a lake could lie over, and so have ports. */
  private readonly sunken: Map<number, { member: number; port: number }>;
  private readonly lakeStages: Int32Array;
  private readonly lakePorts: Int32Array;
  private built?: ColumnSites;

  constructor(
    private readonly sites: readonly Site[],
    private readonly header: UzfHeader,
    private readonly planes: UzfPlanes,
    private readonly context: StressContext,
  ) {
    const { nodes } = context.aquifer;
    this.nodes = Int32Array.from(sites, ({ node }) => node);
    const members = context.nameFile.entry("LAK") ? [...sites.keys()].filter((n) => nodes.unit[this.nodes[n]] > 0) : [];
    this.sunken = new Map(members.map((member, port) => [this.nodes[member], { member, port }]));
    this.lakeStages = new Int32Array(sites.length).fill(-1);
    this.lakePorts = this.lakeStages.slice();
    const ports = { role: Role.Port, count: members.length, cells: [...this.sunken.keys()] };
    const about = { kind: "column", type: "uzf", name: "UZF" };
    this.feature = addFeature(
      context.features,
      nodes.count,
      about,
      this.nodes,
      members.length ? { inlet: ports, capacity: ports } : {},
    );
  }

  /** Puts a lake over the column that feeds a node. Returns the ports through which it seeps in, if it does. */
  cover(node: number, stage: number): { inlet: number; capacity: number } | undefined {
    const found = this.sunken.get(node);
    if (!found) return undefined;
    const { member, port } = found;
    if (this.lakeStages[member] !== stage) this.built = undefined;
    this.lakeStages[member] = stage;
    if (this.planes.bounds.values[this.sites[member].position] < 0) return undefined;
    this.lakePorts[member] = port;
    if (this.sites[member].isRouted)
      this.context.note(
        this.header.line.place,
        "where a lake floods ground above the water table, heads under it can differ from MODFLOW's",
      );
    const { inlet, capacity } = this.context.features[this.feature].unknowns;
    return { inlet: inlet + port, capacity: capacity + port };
  }

  /** The same object for as long as the lakes stay where they are. */
  get columns(): ColumnSites {
    const { sites, header, planes, lakeStages } = this;
    const { top } = this.context.aquifer.nodes;
    const landOf = ({ land, node }: Site, member: number): number =>
      lakeStages[member] < 0 || header.topOption === 1 ? land : Math.min(land, top[node]);
    return (this.built ??= {
      top: Float64Array.from(sites, (site, member) => landOf(site, member) - header.surfaceDepth / 2),
      routed: Uint8Array.from(sites, ({ isRouted }) => Number(isRouted)),
      runoffPorts: Int32Array.from(sites, ({ position }) => this.portOf(planes.destinations?.values[position] ?? 0)),
      ...(!planes.conductivity && { conductivityNodes: Int32Array.from(sites, (site) => site.conductivityNode) }),
      ...(this.sunken.size > 0 && {
        lakeStages: lakeStages.slice(),
        lakePorts: this.lakePorts.slice(),
        lakeDepths: Float64Array.from(sites, (site, member) => site.land - landOf(site, member)),
      }),
      ...(planes.soil && { soils: soilsOf(sites, planes.soil) }),
    });
  }

  /** Of a stream segment or, for a negative number, of a lake. */
  private portOf(destination: number): number {
    if (destination === 0) return -1;
    const [type, block] = destination > 0 ? ["sfr", "runoff"] : ["lak", "received"];
    const feature = this.context.features.find((candidate) => candidate.type === type);
    if (feature) {
      const first = feature.unknowns[block];
      const end = Math.min(
        feature.first + feature.roles.length,
        ...Object.values(feature.unknowns).filter((start) => start > first),
      );
      if (Math.abs(destination) <= end - first) return first + Math.abs(destination) - 1;
    }
    const what = destination > 0 ? "stream segments" : "lakes";
    this.context.note(
      this.planes.destinations!.place,
      `IRUNBND names ${what} that the model lacks, so that runoff is lost, as in MODFLOW`,
    );
    return -1;
  }
}
