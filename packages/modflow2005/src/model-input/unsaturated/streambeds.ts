// The unsaturated zone under the reaches of SFR that have ICALC 1 or 2.
import { InputError } from "@adj/base";
import {
  addFeature,
  Role,
  yieldInputOf,
  type SectionChannel,
  type Soils,
  type StreambedTable,
  type StreamTable,
} from "@adj/flow";
import type { SfrHeader } from "../streams/sfr-header.js";
import { alongSegment } from "../streams/sfr-inputs.js";
import type { Segment } from "../streams/sfr-segments.js";
import type { SfrReaches } from "../streams/sfr-streams.js";
import type { StressContext } from "../stresses/stress-package.js";

const SOIL_ITEMS = ["saturatedContent", "initialContent", "exponent", "soilConductivity"] as const;
const MOST = { NSTRAIL: 10_000, ISUZN: 1000, NSFRSETS: Infinity };
/** MODFLOW takes a vertical wall for one of this slope. */
const WALL_SLOPE = 10;

export class Streambeds {
  /** Of the table for the segments that were last defined. */
  tableIndex = -1;
  private readonly feature: number;
  private readonly settings: NonNullable<SfrHeader["unsaturated"]>;
  /** As `SOIL_ITEMS`. Only the first period gives them. */
  private soil?: Float64Array[];

  constructor(
    private readonly header: SfrHeader,
    private readonly reaches: SfrReaches,
    private readonly streamFeature: number,
    private readonly context: StressContext,
  ) {
    const { trailingWaves, cells, waveSets } = (this.settings = header.unsaturated!);
    for (const [item, value] of [
      ["NSTRAIL", trailingWaves],
      ["ISUZN", cells],
      ["NSFRSETS", waveSets],
    ] as const) {
      if (value < 1 || value > MOST[item])
        throw new InputError(
          `${item} is ${value}, but must be ${value < 1 ? "at least 1" : `at most ${MOST[item]}`}`,
          header.place,
        );
    }
    if (context.nameFile.entry("HUF2"))
      throw new InputError(`with HUF2, unsaturated flow under streams is not supported`, header.place);
    if (!this.givesConductivity && !context.aquifer.inputs.verticalConductivity)
      throw new InputError(
        `ISFROPT ${header.layout} takes the vertical conductivity from the flow package, which has none`,
        header.place,
      );
    const port = { role: Role.Port };
    const about = { kind: "reach", type: "streambed", name: "the unsaturated zone of SFR" };
    const ports = { loss: port, depth: port, capacity: port, lastLoss: port };
    this.feature = addFeature(context.features, context.aquifer.nodes.count, about, reaches.nodes, ports);
  }

  /** Adds the table for these segments, and returns what the stream's own table needs. */
  define(segments: Segment[], widths: Float64Array): NonNullable<StreamTable["underBed"]> {
    const { header, reaches, context, feature, streamFeature } = this;
    const { nodes, lengths } = reaches;
    const { trailingWaves, cells: strips, waveSets } = this.settings;
    const [areas, isRectangular, isModelled] = [
      new Float64Array(strips * nodes.length),
      new Uint8Array(nodes.length),
      new Uint8Array(nodes.length),
    ];
    for (const segment of segments) {
      const { method, channel } = segment;
      if (method !== 1 && method !== 2) continue;
      const perimeters = channel.shape === "section" ? stripsOf(channel, strips) : undefined;
      alongSegment(segment, reaches, (reach) => {
        if (nodes[reach] < 0) return;
        areas.set(
          (perimeters ?? [widths[reach]]).map((width) => width * lengths[reach]),
          strips * reach,
        );
        [isRectangular[reach], isModelled[reach]] = [Number(!perimeters), 1];
      });
    }
    const [saturated, initial, exponent, soilConductivity] = (this.soil ??= this.soilOf(segments));
    const soils = { saturated, initial, exponent, yieldNodes: nodes };
    for (const reach of isModelled.keys()) if (isModelled[reach]) this.check(reach, soils, soilConductivity);
    const table: StreambedTable = {
      kind: "unsaturated-streambeds",
      ...{ feature, streamFeature, nodes, strips, areas, isRectangular },
      inputs: this.givesConductivity ? { soilConductivity } : {},
      lossFactor: header.lossFactor ?? 1,
      waves: {
        scheme: "fans",
        trailingWaves,
        firstDrop: 1e-8,
        capacity: trailingWaves * waveSets,
        capacitySetting: "NSFRSETS of SFR",
        tolerance: 1e-8,
      },
      ...(context.dis.transient && { soils }),
    };
    this.tableIndex = context.tables.push(table) - 1;
    const { loss, depth, capacity, lastLoss } = context.features[feature].unknowns;
    return { isModelled, loss, depth, capacity, lastLoss };
  }

  private get givesConductivity(): boolean {
    return this.header.layout === 3 || this.header.layout === 5;
  }

  private soilOf(segments: Segment[]): Float64Array[] {
    const { reaches } = this;
    if (reaches.bed) return reaches.soil;
    return SOIL_ITEMS.map((item) => {
      const values = new Float64Array(reaches.nodes.length);
      for (const segment of segments)
        alongSegment(segment, reaches, (reach, between) => (values[reach] = between(item)));
      return values;
    });
  }

  private check(reach: number, { saturated, initial, exponent }: Soils, conductivity?: Float64Array): void {
    const { aquifer, dis } = this.context;
    const node = this.reaches.nodes[reach];
    const refuseUnless = (holds: boolean, reason: string): void => {
      if (!holds) throw new InputError(`under reach ${reach + 1} of the list, ${reason}`, this.reaches.placeOf(reach));
    };
    const vertical = this.givesConductivity ? conductivity![reach] : aquifer.inputs.verticalConductivity![node];
    refuseUnless(vertical > 0, `the vertical conductivity is ${vertical}, but must be positive`);
    if (!dis.transient) return;
    const unit = aquifer.units[aquifer.nodes.unit[node]];
    const hasYield = unit.storage !== "confined" || this.context.nameFile.entry("BCF6") !== undefined;
    const specificYield = hasYield ? aquifer.inputs[yieldInputOf(unit.storage)]![node] : 0;
    refuseUnless(
      specificYield > 0,
      "the residual water content is THTS less the specific yield, but the cell has none",
    );
    refuseUnless(
      initial![reach] <= saturated[reach],
      `THTI is ${initial![reach]}, but cannot be more than THTS, ${saturated[reach]}`,
    );
    refuseUnless(exponent[reach] > 1, `EPS is ${exponent[reach]}, but must be more than 1`);
  }
}

/** What each equal rise of the stage adds to the wetted perimeter. */
function stripsOf(section: SectionChannel, count: number): number[] {
  const rise = (Math.max(...section.heights) - Math.min(...section.heights)) / count;
  const perimeters = Array.from({ length: count }, (_, strip) => perimeterAt(section, (strip + 1) * rise));
  return perimeters.map((perimeter, strip) => perimeter - (perimeters[strip - 1] ?? 0));
}

/** As MODFLOW measures it here: level ground does not count, and a rising bank counts with its whole width. */
function perimeterAt({ stations, heights }: SectionChannel, stage: number): number {
  let perimeter = 0;
  for (let end = 1; end < stations.length; end++) {
    const [run, climb] = [stations[end] - stations[end - 1], heights[end] - heights[end - 1]];
    const wet = Math.min(Math.abs(climb), stage - Math.min(heights[end], heights[end - 1]));
    if (wet <= 0) continue;
    const wetRun = run === 0 ? (-climb - wet) / WALL_SLOPE : (run * wet) / -climb;
    perimeter += Math.hypot(climb > 0 ? run : wetRun, wet);
  }
  return perimeter;
}
