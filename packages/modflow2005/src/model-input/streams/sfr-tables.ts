import { keepUnchanged, type StreamRules, type StreamTable } from "@adj/flow";
import { sharesTables } from "@adj/simulation";
import type { StressContext } from "../stresses/stress-package.js";
import { Streambeds } from "../unsaturated/streambeds.js";
import { checkSupported } from "./sfr-checks.js";
import type { SfrHeader } from "./sfr-header.js";
import { alongSegment, reachInputs, type ReachInputs } from "./sfr-inputs.js";
import { SfrNetwork } from "./sfr-network.js";
import type { Segment } from "./sfr-segments.js";
import type { SfrReaches } from "./sfr-streams.js";

/** Makes a table whenever the segments or their inflows change. */
export class SfrTables {
  network!: SfrNetwork;
  readonly streambeds?: Streambeds;
  private segments: Segment[] = [];
  private table!: StreamTable;
  private factors: ReachInputs["factors"] = new Map();
  private added?: { index: number; inflows: string };

  constructor(
    private readonly header: SfrHeader,
    private readonly reaches: SfrReaches,
    private readonly feature: number,
    private readonly context: StressContext,
  ) {
    if (header.unsaturated) this.streambeds = new Streambeds(header, reaches, feature, context);
  }

  define(segments: Segment[]): void {
    const { header, reaches, context, feature } = this;
    const { unknowns } = context.features[feature];
    this.segments = segments;
    this.network = new SfrNetwork(segments, reaches, unknowns.inlet, context);
    const { inputs, factors, ...channels } = reachInputs(segments, reaches);
    const { branches, amount } = this.network.packed;
    const table: StreamTable = {
      kind: "stream",
      feature,
      nodes: reaches.nodes,
      inputs: { ...inputs, amount },
      rules: rulesOf(header),
      branches,
      ...channels,
      ...(this.streambeds && { underBed: this.streambeds.define(segments, inputs.width) }),
      ...(unknowns.runoff !== undefined && { runoff: this.runoffShares(unknowns.runoff) }),
      ...((header.flowUnit > 0 || context.nameFile.entry("GAGE")) && { detailed: true }),
    };
    checkSupported(table, header, segments, reaches, context);
    [this.table, this.factors, this.added] = [keepUnchanged(table, this.table), factors, undefined];
  }

  slopeOf(reach: number): number {
    return this.table.inputs.slope[reach];
  }

  /** The index of the table in which some segments have another FLOW. */
  withInflows(inflows: [segment: number, flow: number][]): number {
    if (this.added?.inflows === `${inflows}` && (sharesTables() || !inflows.length)) return this.added.index;
    const { table, reaches, context } = this;
    const [inflow, amount] = [table.inputs.inflow.slice(), table.inputs.amount.slice()];
    for (const [segment, flow] of inflows) {
      const branch = this.network.diversions.get(segment);
      if (branch !== undefined) amount[branch] = flow;
      else if (this.segments[segment].source === 0) inflow[reaches.starts[segment]] = flow;
    }
    const index =
      context.tables.push(keepUnchanged({ ...table, inputs: { ...table.inputs, inflow, amount } }, table)) - 1;
    for (const [parameter, all] of this.factors) {
      const placed = all.filter(({ reach }) => reaches.nodes[reach] >= 0);
      const entries = Int32Array.from(placed, ({ reach }) => reach);
      const cells = entries.map((reach) => context.numbering.grid.cellOfNode[reaches.nodes[reach]]);
      const multipliers = Float64Array.from(placed, ({ factor }) => factor);
      parameter.parts.push({ table: index, input: "conductivity", entries, multipliers, cells });
    }
    this.added = { index, inflows: `${inflows}` };
    return index;
  }

  private runoffShares(firstPort: number): StreamTable["runoff"] {
    const { lengths } = this.reaches;
    const [ports, shares] = [new Int32Array(lengths.length), new Float64Array(lengths.length)];
    for (const segment of this.segments) {
      alongSegment(segment, this.reaches, (reach, _between, wholeLength) => {
        ports[reach] = firstPort + segment.index;
        shares[reach] = lengths[reach] / wholeLength;
      });
    }
    return { ports, shares };
  }
}

function rulesOf({ manningFactor, lossFactor, routing }: SfrHeader): StreamRules {
  return {
    manningFactor,
    needInflow: "given-stage",
    limitsWithdrawals: true,
    evaporatesGain: true,
    seeksWetCell: true,
    ...(routing && { waveWeight: routing.weight }),
    ...(lossFactor !== undefined && { lossFactor }),
  };
}
