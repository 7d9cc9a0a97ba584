import { unknownRun } from "../features.js";
import { ZERO, type Real } from "../law/real.js";
import type { MemoryRecorder } from "../memory/memory-recorder.js";
import { RememberingLaw } from "../memory/remembering-law.js";
import { NodeStatus, type Model } from "../model.js";
import type { Conditions, Link } from "../terms/term.js";
import { columnSoil, fedCell, verticalConductivity } from "./column-sites.js";
import { Column, type Uptake } from "./column.js";
import { evenUptake, groundwaterShare, LEAST_DRYING, uptakeToMeet } from "./evapotranspiration.js";
import type { ColumnTable } from "./table.js";
import { Field } from "./waves.js";

/** Rates of each column for budgets, without derivatives. `storage` is the gain of the unsaturated zone. */
const COLUMN_RESULTS = [
  "recharge",
  "seepage",
  "groundwaterEt",
  "infiltration",
  "rejected",
  "uptake",
  "storage",
] as const;

export type ColumnResult = (typeof COLUMN_RESULTS)[number];
type Group = ColumnResult | "exchange" | "runoff" | "capacity";
type At = MemoryRecorder<Group>;

/** The length of the memory of a column that has been switched off. That of waves is never this. */
const SWITCHED_OFF = 1;
/** Roots leave this much above the residual water content. */
const LEAST_WILTING = 1e-5;

/** Unsaturated columns from the land surface to the water table. */
export class ColumnLaw extends RememberingLaw<Group> {
  private readonly column: Column;
  private readonly results: Record<ColumnResult, Float64Array>;
  private readonly ports: Partial<Record<"inlet" | "capacity", number>>;

  constructor(
    model: Model,
    private readonly table: ColumnTable,
    index: number,
  ) {
    const { nodes, columns, feature } = table;
    const { unknowns: ports, roles } = model.features![feature];
    const results = Object.fromEntries(COLUMN_RESULTS.map((name) => [name, { into: nodes.length }]));
    super(model, index, feature, nodes.length, nodes.length, {
      exchange: { into: nodes },
      runoff: { into: columns.runoffPorts },
      capacity: { into: unknownRun(ports.capacity, roles.length / 2) },
      ...(results as Record<ColumnResult, { into: number }>),
    });
    this.ports = ports;
    this.results = this.plainFlows(COLUMN_RESULTS);
    this.column = new Column(this.recorder.tape, table.rules.waves);
  }

  nodeOf(member: number): number {
    return this.table.nodes[member];
  }

  links(link: Link): void {
    const { nodes, columns, rules } = this.table;
    const { nextBelow } = this.model.nodes;
    nodes.forEach((top, member) => {
      const inlet = this.inletOf(member);
      link(columns.runoffPorts[member], inlet);
      for (let node = top; node >= 0; node = rules.cell === "given" ? -1 : nextBelow[node]) {
        link(columns.runoffPorts[member], node);
        link(node, inlet);
      }
    });
  }

  override settle(conditions: Conditions): void {
    if (this.ports.capacity === undefined) return;
    this.evaluate(conditions);
    conditions.heads.set(this.groups().capacity.flows, this.ports.capacity);
  }

  protected record(member: number, at: At): void {
    const { data } = this.column.waves;
    const { conditions } = at;
    const top = this.table.nodes[member];
    at.recall(member, data);
    if (this.table.rules.cell === "given" && conditions.step.indexInPeriod === 0) {
      const isOut =
        conditions.previous.status[top] !== NodeStatus.Variable || conditions.status[top] === NodeStatus.Fixed;
      if (isOut) data.fill(SWITCHED_OFF, 0);
    }
    if (data.length === SWITCHED_OFF) at.route("exchange", member, -1);
    else this.recordColumn(member, at);
    at.remember(member, data);
  }

  private recordColumn(member: number, at: At): void {
    const { model, table } = this;
    const { columns, rules, inputs } = table;
    const node = fedCell(model, table, member, at.conditions);
    const area = model.nodes.area[table.nodes[member]];
    const conductivity = this.conductivityOf(member, at);
    const surface = inputs.surfaceConductivity?.[member] ? at.input("surfaceConductivity", member) : conductivity;
    const height = node < 0 ? undefined : at.unknown(node).minus(columns.top[member]);
    const inlet = this.inletOf(member);
    const isFed = inlet >= 0 && height !== undefined && height.value < 0;
    const applied = isFed ? at.unknown(inlet).over(area) : at.input("infiltration", member);
    const accepted = applied.min(rules.surfaceLimitsInfiltration ? surface : conductivity);
    let rejected = applied.minus(accepted);
    let seepage = ZERO;
    at.route("exchange", member, node);
    if (inlet >= 0) at.set("capacity", columns.lakePorts![member], conductivity.times(area));

    if (height && conductivity.value > 0) {
      const isFlooded = this.isFlooded(member, node, at);
      let infiltration = accepted;
      if (height.value > 0) {
        const hollowsFull = height.over(rules.surfaceDepth).min(1);
        infiltration = isFlooded ? ZERO : accepted.minus(accepted.times(hollowsFull));
        if (!isFlooded) rejected = rejected.plus(accepted.times(hollowsFull));
        const thickness = columns.top[member] + rules.surfaceDepth / 2 - model.nodes.bottom[node];
        if (rules.seeps && !this.isUnderLake(member, node))
          seepage = height
            .times(hollowsFull)
            .times(rules.surfaceSetsSeepage ? surface : conductivity)
            .over(thickness / 2);
      }
      const demand = table.roots && !isFlooded ? at.input("potentialEt", member) : undefined;
      const { recharge, uptake } = columns.routed[member]
        ? this.percolate(member, node, at, conductivity, height, infiltration, demand)
        : { recharge: infiltration, uptake: ZERO };
      const groundwaterEt = demand ? this.groundwaterShare(member, height).times(demand.minus(uptake).max(0)) : ZERO;
      at.set("exchange", member, recharge.minus(seepage).minus(groundwaterEt).times(area));
      this.results.recharge[member] = recharge.value * area;
      this.results.seepage[member] = seepage.value * area;
      this.results.groundwaterEt[member] = groundwaterEt.value * area;
      this.results.infiltration[member] = infiltration.value * area;
      this.results.uptake[member] = uptake.value * area;
    }
    this.results.rejected[member] = rejected.value * area;
    if (columns.runoffPorts[member] >= 0) at.set("runoff", member, rejected.plus(seepage).times(area));
  }

  /** The rates at which water leaves a column by its foot, and to the roots. */
  private percolate(
    member: number,
    node: number,
    at: At,
    conductivity: Real,
    height: Real,
    inflow: Real,
    demand?: Real,
  ): { recharge: Real; uptake: Real } {
    const { column, model, table } = this;
    const { steady, length: duration } = at.conditions.step;
    const thickness = height.negated().max(0);
    const direct = { recharge: inflow, uptake: ZERO };
    column.soil = columnSoil(model, table.columns.soils!, member, conductivity, at);
    if (steady) {
      this.leaveSteady(member, at, this.asSetUp(member, thickness));
      return direct;
    }
    if (column.waves.count === 0) {
      const first = fedCell(model, table, member, { ...at.conditions, status: at.conditions.previous.status });
      const before = at
        .previous(first < 0 ? node : first)
        .negated()
        .plus(table.columns.top[member]);
      column.fill(this.asSetUp(member, before), table.columns.soils!.initial?.[member] ?? 0);
    }
    if (thickness.value <= 0 && column.thickness <= 0) return direct;

    const { stored } = column;
    const substeps = table.roots ? Math.max(1, Math.floor(duration / table.rules.substep)) : 1;
    const uptake = demand && this.uptakeOf(member, demand);
    const { recharge, taken } = column.advance({ thickness, inflow, duration, substeps, uptake });
    const problem = column.overflow;
    if (problem) this.fault ??= { node, problem };
    this.results.storage[member] = ((column.stored - stored) * model.nodes.area[node]) / duration;
    return { recharge: recharge.over(duration), uptake: taken.over(duration) };
  }

  private asSetUp(member: number, thickness: Real): Real {
    return thickness.value > 0 ? thickness.plus(this.table.columns.lakeDepths?.[member] ?? 0) : thickness;
  }

  /** One wave, which later steady steps keep. */
  private leaveSteady(member: number, at: At, thickness: Real): void {
    const { waves, soil } = this.column;
    const { rules, columns } = this.table;
    if (rules.afterSteady === "initial") return this.column.fill(thickness, columns.soils!.initial![member]);
    const most = rules.afterSteady === "limited-infiltration" ? soil.conductivity : Infinity;
    const flux = waves.count > 0 ? waves.get(0, Field.Flux) : at.input("infiltration", member).min(most);
    waves.fill(thickness, soil.contentAt(flux), flux);
  }

  private uptakeOf(member: number, demand: Real): Uptake | undefined {
    const { extinctionDepth, extinctionContent, suction } = this.table.roots!;
    const depth = extinctionDepth[member];
    if (depth <= 0 || demand.value <= 0) return undefined;
    const roots = { depth, wilting: this.column.soil.residual.plus(LEAST_WILTING).max(extinctionContent![member]) };
    if (!suction) return evenUptake(roots, demand.over(depth));
    const pressures = { airEntry: suction.airEntry[member], rootPressure: suction.rootPressure[member] };
    const draw = uptakeToMeet(roots, pressures, suction.rootActivity[member], demand);
    return (column, duration) => ((demand.value * duration) / depth > LEAST_DRYING ? draw(column, duration) : ZERO);
  }

  private groundwaterShare(member: number, height: Real): Real {
    const { fromGroundwater, extinctionDepth } = this.table.roots!;
    const depth = extinctionDepth[member];
    if (!fromGroundwater!.isLinear && fromGroundwater!.fadeShare * depth < 1e-7) return ZERO;
    return groundwaterShare(fromGroundwater!, height.plus(depth), depth);
  }

  private conductivityOf(member: number, at: At): Real {
    const node = this.table.columns.conductivityNodes?.[member];
    if (node === undefined) return at.input("conductivity", member);
    return node < 0 ? ZERO : verticalConductivity(this.model, node, at);
  }

  private isUnderLake(member: number, node: number): boolean {
    return node === this.table.nodes[member] && (this.table.columns.lakeStages?.[member] ?? -1) >= 0;
  }

  private isFlooded(member: number, node: number, at: At): boolean {
    if (!this.isUnderLake(member, node)) return false;
    return at.unknown(this.table.columns.lakeStages![member]).value > this.model.nodes.top[node];
  }

  private inletOf(member: number): number {
    const port = this.table.columns.lakePorts?.[member] ?? -1;
    return port < 0 ? -1 : this.ports.inlet! + port;
  }
}
