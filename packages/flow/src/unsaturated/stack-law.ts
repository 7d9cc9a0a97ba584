import { unknownRun } from "../features.js";
import { Real, ZERO } from "../law/real.js";
import type { MemoryRecorder } from "../memory/memory-recorder.js";
import { RememberingLaw } from "../memory/remembering-law.js";
import { NodeStatus, type Model } from "../model.js";
import type { Conditions, Link } from "../terms/term.js";
import { Column } from "./column.js";
import { smoothStep } from "./evapotranspiration.js";
import { Soil } from "./soil.js";
import { seepageShare, StackCells } from "./stack-cells.js";
import type { StackTable } from "./table.js";

/**
 * Rates of each member, all positive in the way that their names say. `rejected` and `seepage` include what a mover
 * takes. `storage` is the gain of the unsaturated zone, `stored` its mobile water, and `waterContent` its mean.
 */
export const STACK_RESULTS = [
  "recharge",
  "seepage",
  "groundwaterEt",
  "applied",
  "infiltration",
  "rejected",
  "uptake",
  "passedDown",
  "storage",
  "stored",
  "waterContent",
  "seepageMoved",
  "rejectedMoved",
] as const;

export type StackResult = (typeof STACK_RESULTS)[number];
type Group = StackResult | "exchange" | "offer" | "probe";
type At = MemoryRecorder<Group>;

/** What a member hands to the one below: water, and the part of the demand that it has not met. */
interface Handed {
  inflow?: Real;
  demand?: Real;
}

/** Recharge turns to the cell below as the head falls this far under the bottom. */
const HANDOVER_HEIGHT = 1e-5;

/** Unsaturated columns of one cell each, in stacks. */
export class StackLaw extends RememberingLaw<Group> {
  private readonly column: Column;
  private readonly cells: StackCells;
  private readonly results: Record<StackResult, Float64Array>;
  private readonly ports: Partial<Record<"inlet" | "offer" | "taken", number>>;
  private readonly probesOf = new Map<number, number[]>();

  constructor(
    model: Model,
    private readonly table: StackTable,
    index: number,
  ) {
    const { length } = table.nodes;
    const ports: StackLaw["ports"] = model.features![table.feature].unknowns;
    super(model, index, table.feature, length, table.stacks.start.length - 1, {
      exchange: { into: table.nodes },
      offer: { into: ports.offer === undefined ? 0 : unknownRun(ports.offer, length) },
      probe: { into: table.observed?.probeMembers.length ?? 0 },
      ...(Object.fromEntries(STACK_RESULTS.map((name) => [name, { into: length }])) as Record<
        StackResult,
        { into: number }
      >),
    });
    this.ports = ports;
    this.results = this.plainFlows(STACK_RESULTS);
    this.column = new Column(this.recorder.tape, table.waves);
    this.cells = new StackCells(model, table, this.column);
    table.observed?.probeMembers.forEach((member, probe) =>
      this.probesOf.set(member, [...(this.probesOf.get(member) ?? []), probe]),
    );
  }

  nodeOf(member: number): number {
    return this.table.nodes[member];
  }

  links(link: Link): void {
    const { nodes, stacks } = this.table;
    const { inlet, offer } = this.ports;
    for (let stack = 0; stack + 1 < stacks.start.length; stack++) {
      for (let lower = stacks.start[stack]; lower < stacks.start[stack + 1]; lower++) {
        const member = stacks.members[lower];
        for (let upper = stacks.start[stack]; upper <= lower; upper++) {
          const source = stacks.members[upper];
          link(nodes[member], nodes[source]);
          if (inlet === undefined || offer === undefined) continue;
          link(nodes[member], inlet + source);
          link(offer + member, nodes[source]);
          link(offer + member, inlet + source);
        }
      }
    }
  }

  override settle(conditions: Conditions): void {
    const { offer } = this.ports;
    if (offer === undefined) return;
    this.evaluate(conditions);
    conditions.heads.set(this.groups().offer.flows, offer);
  }

  protected record(stack: number, at: At): void {
    const { nodes, stacks } = this.table;
    const { members, start, surfaceDepth } = stacks;
    let [land, potential] = [0, ZERO];
    let handed: Handed = {};
    for (let place = start[stack]; place < start[stack + 1]; place++) {
      const member = members[place];
      if (surfaceDepth[member] > 0) [land, potential] = [this.cells.topOf(member), at.input("potentialEt", member)];
      at.recall(member, this.column.waves.data);
      const below = place + 1 < start[stack + 1] ? members[place + 1] : -1;
      const isActive = at.conditions.status[nodes[member]] === NodeStatus.Variable;
      handed = isActive ? this.recordMember(at, member, below, land, handed.inflow, handed.demand ?? potential) : {};
      at.remember(member, this.column.waves.data);
    }
  }

  private recordMember(
    at: At,
    member: number,
    below: number,
    land: number,
    fromAbove: Real | undefined,
    demand: Real,
  ): Handed {
    const { nodes, stacks, areas, roots, seeps } = this.table;
    const [node, area, hollows] = [nodes[member], areas[member], stacks.surfaceDepth[member]];
    const head = at.unknown(node);
    const conductivity = at.input("conductivity", member);
    const height = head.minus(this.cells.topOf(member));
    const applied = hollows > 0 ? at.input("infiltration", member) : ZERO;
    const moved = this.ports.inlet === undefined || area === 0 ? 0 : at.unknown(this.ports.inlet + member).over(area);
    const supply = (fromAbove ?? applied).plus(moved);
    const open = hollows > 0 ? height.over(-hollows).min(1).max(0) : 1;
    const infiltration = supply.min(conductivity).times(open);
    const seepage = seeps && hollows > 0 ? seepageShare(height.over(hollows)).times(conductivity) : ZERO;

    const { outflow, uptake } = this.percolate(at, member, head, conductivity, infiltration, land, demand);
    const passedDown = below < 0 || at.conditions.step.steady ? ZERO : this.passDown(at, member, below, head, outflow);
    const recharge = outflow.minus(passedDown);
    const unmet = demand.minus(uptake).max(0);
    const groundwaterEt = this.cells.groundwaterShare(member, head, land).times(unmet);
    const rejected = supply.minus(infiltration);

    at.set("exchange", member, recharge.minus(seepage).minus(groundwaterEt).times(area));
    if (this.ports.offer !== undefined) at.set("offer", member, rejected.plus(seepage).times(area));
    this.giveRate(at, "recharge", member, recharge);
    this.giveRate(at, "seepage", member, seepage);
    this.giveRate(at, "groundwaterEt", member, groundwaterEt);
    this.giveRate(at, "applied", member, applied);
    this.giveRate(at, "infiltration", member, infiltration);
    this.giveRate(at, "rejected", member, rejected);
    this.giveRate(at, "uptake", member, uptake);
    this.giveRate(at, "passedDown", member, passedDown);
    if (this.table.observed?.members[member]) this.recordMoved(at, member, rejected, seepage);
    if (below < 0 || !roots.extinctionContent) return { inflow: passedDown };
    return {
      inflow: passedDown,
      demand: this.cells.rootDepth(below, land) > 1e-3 ? unmet.minus(groundwaterEt).max(0) : ZERO,
    };
  }

  /** The rates at which water leaves a member's column by its foot, and to the roots. */
  private percolate(
    at: At,
    member: number,
    head: Real,
    conductivity: Real,
    inflow: Real,
    land: number,
    demand: Real,
  ): { outflow: Real; uptake: Real } {
    const { column, table } = this;
    const { exponent, residual, saturated, initial } = table.stacks.soils;
    const { steady, length: duration } = at.conditions.step;
    column.soil = new Soil(
      conductivity,
      Real.of(residual[member]),
      Real.of(saturated[member] - residual[member]),
      exponent[member],
    );
    if (column.waves.count === 0)
      column.fill(this.cells.thicknessAt(member, at.previous(table.nodes[member])), initial[member]);
    const thickness = this.cells.thicknessAt(member, head);
    const before = this.stored(member);
    const isFlooded = thickness.value <= 0 && column.thickness <= 0;
    let [outflow, uptake] = [isFlooded ? ZERO : inflow, ZERO];
    if (steady) column.fill(thickness, initial[member]);
    else if (!isFlooded) {
      const { recharge, taken } = column.advance({
        thickness,
        inflow,
        duration,
        uptake: this.cells.uptakeOf(member, land, demand),
      });
      [outflow, uptake] = [recharge.over(duration), taken.over(duration)];
      const problem = column.overflow;
      if (problem) this.fault ??= { node: table.nodes[member], problem };
    }
    const after = this.stored(member);
    if (!steady) this.giveRate(at, "storage", member, after.minus(before).over(duration));
    this.results.stored[member] = after.value * table.areas[member];
    this.results.waterContent[member] = thickness.value > 0 ? after.value / thickness.value + residual[member] : 0;
    for (const probe of this.probesOf.get(member) ?? [])
      at.set("probe", probe, this.cells.contentAt(member, table.observed!.probeDepths[probe]));
    return { outflow, uptake };
  }

  /** What goes on to the column below once the cell has run dry, as far as that one can take it. */
  private passDown(at: At, member: number, below: number, head: Real, outflow: Real): Real {
    const bottom = this.model.nodes.bottom[this.table.nodes[member]];
    if (head.value >= bottom || outflow.value < 0) return ZERO;
    return outflow.times(smoothStep(head.minus(bottom).over(-HANDOVER_HEIGHT))).min(at.input("conductivity", below));
  }

  private recordMoved(at: At, member: number, rejected: Real, seepage: Real): void {
    const offered = rejected.plus(seepage);
    if (this.ports.taken === undefined || offered.value <= 0) return;
    const share = at.unknown(this.ports.taken + member).over(offered);
    at.set("rejectedMoved", member, rejected.times(share));
    at.set("seepageMoved", member, seepage.times(share));
  }

  private stored(member: number): Real {
    const { waves, soil } = this.column;
    return this.table.observed?.members[member] ? waves.storedBelow(ZERO, soil.residual) : Real.of(this.column.stored);
  }

  private giveRate(at: At, group: StackResult, member: number, perArea: Real): void {
    const { observed, areas } = this.table;
    if (observed?.members[member]) at.set(group, member, perArea.times(areas[member]));
    else this.results[group][member] = perArea.value * areas[member];
  }
}
