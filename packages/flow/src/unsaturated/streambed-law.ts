import { unknownRun } from "../features.js";
import { Real, ZERO } from "../law/real.js";
import type { MemoryRecorder } from "../memory/memory-recorder.js";
import { RememberingLaw } from "../memory/remembering-law.js";
import { isWet, NodeStatus, tablesAt, type Model } from "../model.js";
import type { Conditions, Link } from "../terms/term.js";
import { columnSoil } from "./column-sites.js";
import { Column } from "./column.js";
import type { StreambedTable } from "./table.js";
import { Field } from "./waves.js";

/** `exchange` is all that the aquifer gets from each reach: through the unsaturated zone, or else directly. */
const STREAMBED_RESULTS = ["exchange", "storage"] as const;

type Group = (typeof STREAMBED_RESULTS)[number] | "recharge" | "capacity" | "lastLoss";
type At = MemoryRecorder<Group>;

/** The pressure head at which air enters the ground under any bed. */
const AIR_ENTRY = -0.15;
/** The water content above the residual one that sets the suction of dry ground. */
const DRY_CONTENT = 0.01;

/** The unsaturated zone under the reaches of a stream: a column under each strip of the bed. */
export class StreambedLaw extends RememberingLaw<Group> {
  private readonly column: Column;
  private readonly ports: Record<string, number>;
  private readonly results: Record<(typeof STREAMBED_RESULTS)[number], Float64Array>;
  /** The table of the reaches, in the step that was last evaluated. */
  private streams = { step: -1, table: -1 };

  constructor(
    model: Model,
    private readonly table: StreambedTable,
    index: number,
  ) {
    const { nodes, feature, strips } = table;
    const ports = model.features![feature].unknowns;
    super(model, index, feature, strips * nodes.length, nodes.length, {
      recharge: { into: nodes },
      capacity: { into: unknownRun(ports.capacity, nodes.length) },
      lastLoss: { into: unknownRun(ports.lastLoss, nodes.length) },
      exchange: { into: nodes.length },
      storage: { into: nodes.length },
    });
    this.ports = ports;
    this.results = this.plainFlows(STREAMBED_RESULTS);
    this.column = new Column(this.recorder.tape, table.waves);
  }

  nodeOf(member: number): number {
    return this.table.nodes[Math.floor(member / this.table.strips)];
  }

  links(link: Link): void {
    const { loss, depth, lastLoss } = this.ports;
    this.table.nodes.forEach((top, reach) => {
      for (const cause of [loss + reach, depth + reach]) {
        link(lastLoss + reach, cause);
        for (let node = top; node >= 0; node = this.model.nodes.nextBelow[node]) link(node, cause);
      }
    });
  }

  override settle(conditions: Conditions): void {
    this.evaluate(conditions);
    const groups = this.groups();
    for (const port of ["capacity", "lastLoss"]) conditions.heads.set(groups[port].flows, this.ports[port]);
  }

  protected record(reach: number, at: At): void {
    const { table, ports } = this;
    const { status, step } = at.conditions;
    let node = table.nodes[reach];
    while (node >= 0 && !isWet(status[node])) node = this.model.nodes.nextBelow[node];
    at.route("recharge", reach, node);
    const loss = at.unknown(ports.loss + reach);
    const area = this.areasOf(reach).reduce((sum, strip) => sum + strip, 0);
    this.results.exchange[reach] = loss.value;
    if (area === 0 || node < 0 || status[node] !== NodeStatus.Variable) return;

    const conductivity = this.conductivityOf(reach, at);
    const thickness = this.streamInput("bottom", reach, at).minus(at.unknown(node)).max(0);
    const isPerched = thickness.value > 0;
    const inflows = isPerched && loss.value > 0 ? this.spread(reach, loss, conductivity, at) : [];
    const taken = isPerched && table.isRectangular[reach] ? (inflows[0] ?? ZERO).times(area) : loss;
    const percolated = table.soils ? this.percolate(reach, node, conductivity, thickness, inflows, at) : ZERO;
    const recharge = step.steady && isPerched ? taken : percolated;
    at.set("recharge", reach, recharge);
    at.set("capacity", reach, conductivity.times(area));
    at.set("lastLoss", reach, step.steady ? at.previous(ports.lastLoss + reach) : taken);
    this.results.exchange[reach] = recharge.value + (isPerched ? 0 : loss.value);
  }

  /** The flux into each strip, from the deepest outward. As in MODFLOW, they need not add up to the reach's loss. */
  private spread(reach: number, loss: Real, conductivity: Real, at: At): Real[] {
    const { table, column } = this;
    const areas = this.areasOf(reach);
    const depth = at.unknown(this.ports.depth + reach);
    const bed = this.streamInput("conductivity", reach, at).times(table.lossFactor);
    const throughBed = (head: Real): Real =>
      head
        .over(this.streamInput("thickness", reach, at))
        .plus(1)
        .times(bed);
    if (table.isRectangular[reach]) {
      const flux = conductivity.value <= bed.value ? conductivity : throughBed(depth);
      return [depth.value > 0 ? flux : flux.min(loss.over(areas[0]))];
    }
    if (!table.soils) return [];
    this.load(reach, 0, conductivity, at);
    const { soil, waves } = column;
    const isSteady = at.conditions.step.steady && at.conditions.step.index === 0;
    const saturation = isSteady ? ZERO : soil.saturationAt(waves.get(waves.count - 1, Field.Content));
    const suction = (saturation.value > 0 ? saturation : Real.of(DRY_CONTENT).over(soil.range)).pow(-1 / soil.exponent);
    const most = throughBed(depth.minus(suction.times(AIR_ENTRY))).min(conductivity);
    let left = loss;
    return areas.map((area) => {
      if (area <= 0 || left.value <= 0) return ZERO;
      const fills = left.value > most.value * area;
      const flux = fills ? most : left.over(area);
      left = fills ? left.minus(most.times(area)) : ZERO;
      return flux;
    });
  }

  /** The rate at which water leaves all the columns of a reach. In a steady step, it only sets them up. */
  private percolate(reach: number, node: number, conductivity: Real, thickness: Real, inflows: Real[], at: At): Real {
    const { column, table } = this;
    const { steady, length: duration } = at.conditions.step;
    let recharge = ZERO;
    this.areasOf(reach).forEach((area, strip) => {
      if (area <= 0) return;
      const inflow = inflows[strip] ?? ZERO;
      this.load(reach, strip, conductivity, at);
      if (steady) column.waves.fill(thickness, column.soil.contentAt(inflow), inflow);
      else if (thickness.value > 0 || column.thickness > 0) {
        const { stored } = column;
        recharge = recharge.plus(column.advance({ thickness, inflow, duration }).recharge.times(area / duration));
        this.results.storage[reach] += ((column.stored - stored) * area) / duration;
        const problem = column.overflow;
        if (problem) this.fault ??= { node, problem };
      }
      at.remember(table.strips * reach + strip, column.waves.data);
    });
    return recharge;
  }

  /** Only the deepest strip starts with water in it. */
  private load(reach: number, strip: number, conductivity: Real, at: At): void {
    const { column, table } = this;
    const soils = table.soils!;
    column.soil = columnSoil(this.model, soils, reach, conductivity, at);
    at.recall(table.strips * reach + strip, column.waves.data);
    if (column.waves.count > 0) return;
    const isFirst = at.conditions.step.index === 0;
    const thickness = isFirst
      ? this.streamInput("bottom", reach, at).minus(at.previous(this.firstCell(reach, at)))
      : ZERO;
    column.fill(thickness, strip === 0 ? soils.initial![reach] : 0);
  }

  private firstCell(reach: number, { conditions }: At): number {
    const { nextBelow, bottom } = this.model.nodes;
    let node = this.table.nodes[reach];
    while (conditions.previous.heads[node] <= bottom[node] && nextBelow[node] >= 0) node = nextBelow[node];
    return node;
  }

  /** MODFLOW multiplies by a ratio of conductivities, where it should divide. */
  private conductivityOf(reach: number, at: At): Real {
    if (this.table.inputs.soilConductivity) return at.input("soilConductivity", reach);
    const { nodes, units } = this.model;
    const node = this.table.nodes[reach];
    const given = at.nodeInput("verticalConductivity", node);
    return units[nodes.unit[node]].verticalIsRatio ? given.times(at.nodeInput("conductivity", node)) : given;
  }

  private areasOf(reach: number): number[] {
    const { areas, strips } = this.table;
    return Array.from(areas.subarray(strips * reach, strips * (reach + 1)));
  }

  private streamInput(input: string, reach: number, at: At): Real {
    const { model, table } = this;
    const { step } = at.conditions;
    if (this.streams.step !== step.index) {
      const isOwn = (index: number): boolean => {
        const other = model.tables[index];
        return other.kind === "stream" && other.feature === table.streamFeature;
      };
      this.streams = { step: step.index, table: tablesAt(model, step).find(isOwn)! };
    }
    return at.input(input, reach, this.streams.table);
  }
}
