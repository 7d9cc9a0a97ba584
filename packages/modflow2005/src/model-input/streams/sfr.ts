import { InputError } from "@adj/base";
import { addFeature, REACH_QUANTITIES, Role, type TimeStep } from "@adj/flow";
import type { TextReader } from "@adj/fortran";
import { StressParameters } from "../parameters.js";
import type { PeriodReader, StressContext, StressPackage } from "../stresses/stress-package.js";
import { readSfrHeader, type SfrHeader } from "./sfr-header.js";
import { readInflowFiles, type InflowFiles } from "./sfr-inflow-files.js";
import { sfrReport } from "./sfr-report.js";
import { readSfrReaches } from "./sfr-reaches.js";
import { blankSegment, readSegment, type Segment } from "./sfr-segments.js";
import { SfrTables } from "./sfr-tables.js";
import type { LakeOutlet, SfrReaches, SfrStreams } from "./sfr-streams.js";

export const readSfr: StressPackage = (reader, context) => {
  const streams = new SfrReader(reader, context);
  context.streams = streams;
  context.reports.push(sfrReport(streams, context));
  return (period) => streams.readPeriod(period);
};

class SfrReader implements SfrStreams {
  readonly header: SfrHeader;
  readonly reaches: SfrReaches;
  readonly feature: number;
  segments: Segment[];
  readonly printedPeriods: boolean[] = [];
  private readonly tables: SfrTables;
  private readonly parameters: StressParameters<Segment[]>;
  private inflowFiles: InflowFiles = new Map();
  private readonly history: { indices: number[]; diversions: Map<number, number> }[] = [];

  constructor(
    private readonly reader: TextReader,
    private readonly context: StressContext,
  ) {
    const header = (this.header = readSfrHeader(reader, context.note));
    const { nodes, starts } = (this.reaches = readSfrReaches(reader, header, context));
    this.segments = Array.from({ length: header.segments }, (_, index) => blankSegment(index, header.place));
    const about = { kind: "reach", type: "sfr", name: "SFR", quantities: REACH_QUANTITIES };
    const runoff = {
      role: Role.Port,
      count: header.segments,
      cells: starts.slice(0, -1).map((reach) => nodes[reach] ?? -1),
    };
    this.feature = addFeature(context.features, context.numbering.status.length, about, nodes, {
      inlet: { role: Role.Port },
      ...(header.routing && { inflow: { role: Role.Port }, outflow: { role: Role.Port } }),
      ...(context.nameFile.entry("UZF") && { runoff }),
    });
    this.tables = new SfrTables(header, this.reaches, this.feature, context);
    this.parameters = new StressParameters(reader, "SFR");
    this.parameters.define(context.parameters, header.parameters, ({ parameter, count }) => {
      reader.checkRoom(count, `segments of parameter ${parameter.name}`);
      return Array.from({ length: count }, () => ({ ...readSegment(reader, header, this.segments, true), parameter }));
    });
  }

  readPeriod(period: number): ReturnType<PeriodReader> {
    const { context, tables } = this;
    if (this.readSegments(period) || period === 0) tables.define(this.segments);
    if (period === 0) this.inflowFiles = readInflowFiles(this.reader, this.header, context);
    const inflowsAt = (step: number): [number, number][] =>
      [...this.inflowFiles].map(([segment, rateAt]) => [segment, rateAt(period, step)]);
    const count = this.inflowFiles.size > 0 ? context.dis.periods[period].steps : 1;
    const indices = Array.from({ length: count }, (_, step) => tables.withInflows(inflowsAt(step)));
    this.history.push({ indices, diversions: tables.network.diversions });
    const under = tables.streambeds ? [tables.streambeds.tableIndex] : [];
    return count > 1 ? { bySteps: indices.map((index) => [index, ...under]) } : [...indices, ...under];
  }

  tableAt({ period, indexInPeriod }: TimeStep): number {
    const { indices } = this.history[period];
    return indices[indexInPeriod] ?? indices[0];
  }

  branchOfDiversion(segment: number, period: number): number | undefined {
    return this.history[period].diversions.get(segment);
  }

  lakeOutlets(period: number, step: number): LakeOutlet[] {
    const { starts, bed, lengths } = this.reaches;
    const { inlet } = this.context.features[this.feature].unknowns;
    return this.segments
      .filter(({ source, index }) => source < 0 && starts[index] < lengths.length)
      .map((segment) => {
        const { index, ends, method, roughness, bankRoughness } = segment;
        const reach = starts[index];
        return {
          segment: index,
          place: segment.place,
          lake: -segment.source - 1,
          inlet: inlet + reach,
          sill: bed ? bed.top[reach] + (lengths[reach] * bed.slope[reach]) / 2 : ends[0].top,
          release: Math.max(this.inflowFiles.get(index)?.(period, step) ?? segment.flow, 0),
          channel: method === 0 ? undefined : segment.channel,
          width: method === 1 ? ends[0].width : 1,
          drive: this.header.manningFactor * Math.sqrt(this.tables.slopeOf(reach)),
          roughness,
          bankRoughness,
        };
      });
  }

  /** False if all stay as they were. */
  private readSegments(period: number): boolean {
    const { reader, header } = this;
    const when = `stress period ${period + 1}`;
    const flags = reader.list(`ITMP IRDFLG IPTFLG of ${when}`);
    const given = flags.integer(`ITMP of ${when}`);
    const [printing, silent] = ["IRDFLG", "IPTFLG"].map((item) => flags.integer(`${item} of ${when}`, 0));
    const active = header.parameters > 0 ? flags.integer(`NP of ${when}`) : 0;
    this.printedPeriods.push(silent <= 0);
    if (given > header.segments || (given < 0 && period === 0))
      throw flags.error(`ITMP of ${when} is ${given}, but must be from 0 to NSS, which is ${header.segments}`);
    const count = period === 0 && header.parameters === 0 ? header.segments : Math.max(given, 0);
    const plain = Array.from({ length: count }, () => readSegment(reader, header, this.segments, period === 0));
    const all = [...plain, ...this.parameters.activate(active, `in ${when}`).flat()];

    const defined = new Set<number>();
    for (const { index, place } of all) {
      if (defined.has(index) && header.layout === 0)
        throw new InputError(`segment ${index + 1} is defined twice in ${when}`, place);
      defined.add(index);
    }
    const missing = period === 0 ? this.segments.find(({ index }) => !defined.has(index)) : undefined;
    if (missing)
      this.context.note(flags.place, `segment ${missing.index + 1} is not defined in ${when}, so it carries no water`);
    this.segments = [...this.segments];
    for (const segment of all) this.segments[segment.index] = segment;
    if (Math.abs(printing) === 2 && this.segments.some(({ source }) => source > 0))
      throw flags.error("IRDFLG 2, which lays diversions out from the land surface, is not supported");
    return all.length > 0;
  }
}
