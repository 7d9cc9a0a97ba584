import { unknownRun } from "../features.js";
import { Law, type Departure, type FlowGroup } from "../law/law.js";
import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { findRoot } from "../law/roots.js";
import type { Feature, Model } from "../model.js";
import type { Conditions, Link } from "../terms/term.js";
import { Bore } from "./bore.js";
import { wellDepartures } from "./departures.js";
import { Swings } from "./swings.js";
import { WellStatus, type MultiNodeWellTable } from "./tables.js";

/** Flows into a well. */
const INFLOWS = ["pump", "spill", "storage", "received"] as const;

/** These enter no equation. `held` keeps a held level; the two that are moved are parts of `pump` and `spill`. */
const REPORTED = ["held", "pumpMoved", "spillMoved", "spillConductance"] as const;

type Inflows = Record<(typeof INFLOWS)[number], Real>;

/** `exchange` and `conductance` are per screen. `pin` and `latch` keep unknowns that no water sets. */
export type WellGroup =
  keyof Inflows | (typeof REPORTED)[number] | "exchange" | "conductance" | "offer" | "pin" | "latch";

function groupsOf(table: MultiNodeWellTable, { count, unknowns }: Feature): Record<WellGroup, FlowGroup> {
  const { nodes, firstScreen, controls } = table;
  const levels = unknownRun(unknowns.head, count);
  const balanced = levels.map((level, well) => (controls.status[well] === WellStatus.Active ? level : -1));
  const from = new Int32Array(nodes.length);
  balanced.forEach((level, well) => from.fill(level, firstScreen[well], firstScreen[well + 1]));
  return {
    exchange: { into: nodes, from },
    conductance: { into: nodes.length },
    ...Object.fromEntries(INFLOWS.map((group) => [group, { into: balanced }])),
    ...Object.fromEntries(REPORTED.map((group) => [group, { into: count }])),
    offer: { into: "offer" in unknowns ? unknownRun(unknowns.offer, count) : count },
    pin: { into: levels },
    latch: { into: unknownRun(unknowns.stop, count) },
  } as Record<WellGroup, FlowGroup>;
}

/**
 * Wells that join several cells through one water level. The unknown `stop` is 0 while a pump may run, and otherwise
 * the number of the step in which it stopped; only `revise` changes it.
 */
export class MultiNodeWells extends Law<WellGroup> {
  private readonly unknowns: Feature["unknowns"];
  private readonly count: number;
  private readonly swings: Swings;

  constructor(
    model: Model,
    private readonly table: MultiNodeWellTable,
    index: number,
  ) {
    const feature = model.features![table.feature];
    super(model, index, feature.count, groupsOf(table, feature));
    ({ unknowns: this.unknowns, count: this.count } = feature);
    this.swings = new Swings(feature.count);
  }

  links(link: Link): void {
    const { unknowns, table } = this;
    for (let well = 0; well < this.count; well++) {
      const level = unknowns.head + well;
      const offer = "offer" in unknowns ? unknowns.offer + well : -1;
      link(offer, level);
      if ("inlet" in unknowns) link(level, unknowns.inlet + well);
      for (let entry = table.firstScreen[well]; entry < table.firstScreen[well + 1]; entry++) {
        link(level, table.nodes[entry]);
        link(offer, table.nodes[entry]);
      }
    }
  }

  override settle(conditions: Conditions): void {
    const { heads, previous } = conditions;
    const at = this.valuesAt(conditions);
    this.swings.enter(conditions);
    for (let well = 0; well < this.count; well++) {
      const unknown = this.unknowns.head + well;
      const status = this.table.controls.status[well];
      const bore = status === WellStatus.Active ? this.bore(well, at) : undefined;
      if (bore && !bore.isSealed) this.settleWell(well, bore, at);
      else heads[unknown] = status === WellStatus.Held ? this.table.inputs.heldLevel[well] : previous.heads[unknown];
    }
    if (!("offer" in this.unknowns)) return;
    this.evaluateFlows(conditions);
    heads.set(this.groups().offer.flows, this.unknowns.offer);
  }

  /** A pump may start again once in a step, and stays off for the rest of one in which it stops. */
  override revise(conditions: Conditions): boolean {
    const { heads, step } = conditions;
    const { stopBelow, restartAbove, status } = this.table.controls;
    const at = this.valuesAt(conditions);
    if (this.swings.release()) return true;
    let changed = false;
    for (let well = 0; well < this.count; well++) {
      const unknown = this.unknowns.stop + well;
      const stoppedIn = Math.round(heads[unknown]);
      if (stopBelow[well] === 0) heads[unknown] = 0;
      if (stopBelow[well] === 0 || status[well] === WellStatus.Closed || stoppedIn === step.index + 1) continue;
      const rate = Math.abs(this.bore(well, at).pump(at.unknown(this.unknowns.head + well)).value);
      const isCut = rate < Math.abs(this.table.inputs.rate[well]);
      if (stoppedIn === 0 ? !(isCut && rate < stopBelow[well]) : rate <= restartAbove[well]) continue;
      heads[unknown] = stoppedIn === 0 ? step.index + 1 : 0;
      changed = true;
    }
    return changed;
  }

  override departures(conditions: Conditions): Departure[] {
    const { model, table } = this;
    if (table.screens.wetted !== "by-cell") return [];
    const at = this.valuesAt(conditions);
    return [...unknownRun(this.unknowns.head, this.count)].flatMap((unknown, well) => {
      if (table.controls.status[well] !== WellStatus.Active) return [];
      const reasons = wellDepartures(model, table, well, this.bore(well, at).screens, conditions.heads[unknown]);
      return reasons.map((reason) => ({ unknown, reason }));
    });
  }

  protected record(well: number, at: Recorder<WellGroup>): void {
    const { unknowns } = this;
    const level = at.unknown(unknowns.head + well);
    const status = this.table.controls.status[well];
    at.set("latch", well, at.unknown(unknowns.stop + well).map(0, -1));
    const bore = status === WellStatus.Closed ? undefined : this.bore(well, at);
    if (!bore || (bore.isSealed && status === WellStatus.Active))
      return at.set("pin", well, at.previous(unknowns.head + well).minus(level));

    let net = Real.of(0);
    for (const screen of bore.screens) {
      const flow = bore.exchange(screen, level);
      at.set("exchange", screen.entry, flow);
      if (this.table.screens.wetted !== "by-cell") at.set("conductance", screen.entry, screen.conductance(level));
      net = net.minus(flow);
    }
    const inflows = this.inflows(well, bore, level, at);
    for (const group of INFLOWS) {
      at.set(group, well, inflows[group]);
      net = net.plus(inflows[group]);
    }
    at.set("spillConductance", well, bore.spillConductance(level));
    if (status === WellStatus.Held) {
      at.set("held", well, net.negated());
      at.set("pin", well, at.input("heldLevel", well).minus(level));
    } else if (bore.isDry(level)) at.set("pin", well, level.negated().plus(bore.bottom));
    if ("offer" in unknowns) this.recordMoved(well, inflows, at);
  }

  private recordMoved(well: number, { pump, spill }: Inflows, at: Recorder<WellGroup>): void {
    const pumped = pump.min(0);
    const offered = pumped.plus(spill).negated();
    at.set("offer", well, offered);
    if (offered.value === 0) return;
    const share = at.unknown(this.unknowns.taken + well).over(offered);
    at.set("pumpMoved", well, pumped.times(share));
    at.set("spillMoved", well, spill.times(share));
  }

  private bore(well: number, at: Recorder<WellGroup>): Bore {
    return new Bore(this.model, this.table, at, well, this.unknowns.head + well);
  }

  private inflows(well: number, bore: Bore, level: Real, at: Recorder<WellGroup>): Inflows {
    const { unknowns } = this;
    const isStopped = this.table.controls.stopBelow[well] > 0 && at.conditions.heads[unknowns.stop + well] > 0.5;
    return {
      pump: isStopped
        ? Real.of(0)
        : this.swings.isThrottled(well, at.conditions)
          ? bore.throttled(level)
          : bore.pump(level),
      spill: bore.spill(level),
      storage: bore.storage(level),
      received: "inlet" in unknowns ? at.unknown(unknowns.inlet + well) : Real.of(0),
    };
  }

  private settleWell(well: number, bore: Bore, at: Recorder<WellGroup>): void {
    const { heads } = at.conditions;
    const { swings, table } = this;
    const unknown = this.unknowns.head + well;
    const isNew = swings.isNewIterate(
      well,
      bore.screens.reduce((sum, { entry }) => sum + heads[table.nodes[entry]], 0),
    );
    heads[unknown] = this.balancedLevel(well, bore, at);
    if (isNew && swings.record(well, bore.pump(at.unknown(unknown)).value / table.inputs.rate[well]))
      heads[unknown] = this.balancedLevel(well, bore, at);
  }

  /** The net inflow falls as the level rises, so ever longer strides from the present level bracket its root. */
  private balancedLevel(well: number, bore: Bore, at: Recorder<WellGroup>): number {
    const netInflow = (value: number): number => {
      const level = Real.of(value);
      const { pump, spill, storage, received } = this.inflows(well, bore, level, at);
      let net = pump.value + spill.value + storage.value + received.value;
      for (const screen of bore.screens) net -= bore.exchange(screen, level).value;
      return bore.isDry(level) ? net + (bore.bottom - value) : net;
    };
    if (bore.isDry(Real.of(bore.bottom)) && netInflow(bore.bottom) === 0) return bore.bottom;
    let near = at.conditions.heads[this.unknowns.head + well];
    const direction = Math.sign(netInflow(near));
    for (let stride = 0.1; direction !== 0 && stride < 1e15; stride *= 8) {
      const far = near + direction * stride;
      if (netInflow(far) * direction <= 0) return findRoot(netInflow, near, far);
      near = far;
    }
    return near;
  }
}
