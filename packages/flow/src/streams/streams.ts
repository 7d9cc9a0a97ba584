import { Law } from "../law/law.js";
import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { isWet, NodeStatus, type Feature, type Model } from "../model.js";
import type { Conditions, Link } from "../terms/term.js";
import { demandOf, divert, downstreamOrder } from "./branches.js";
import { DepthMemory } from "./depth-memory.js";
import { detailsOf, groupsOf, PORT_GROUPS, type Group } from "./groups.js";
import { Reach, type ReachState, type Surroundings } from "./reach.js";
import { routeWave, type EndFlows } from "./routing.js";
import { ReachMode, STREAM_DETAILS, type StreamTable } from "./table.js";

const ZERO = Real.of(0);
const MOST_LAPS = 200;

/** Routes water down a network of reaches, each of which leaks to a cell. Only the flows into the reaches are unknowns. */
export class Streams extends Law<Group> {
  private readonly feature: Feature;
  private readonly depths: DepthMemory;
  private route?: ReturnType<typeof downstreamOrder>;

  constructor(
    model: Model,
    private readonly table: StreamTable,
    index: number,
  ) {
    const feature = model.features![table.feature];
    super(model, index, table.nodes.length, groupsOf(table, feature));
    this.feature = feature;
    this.depths = new DepthMemory(table.nodes.length);
  }

  links(link: Link): void {
    const { nodes, branches, runoff, underBed } = this.table;
    const { inlet, received, offer, taken, inflow, outflow } = this.feature.unknowns;
    for (let reach = 0; reach < nodes.length; reach++) {
      const own = (first: number | undefined): number => (first === undefined ? -1 : first + reach);
      const causes = [own(inlet), own(received), runoff?.ports[reach] ?? -1, own(underBed?.capacity)];
      const onward = branches.into.subarray(branches.start[reach], branches.start[reach + 1]);
      const cells = this.possibleCells(reach);
      for (const cell of cells) for (const cause of causes) link(cell, cause);
      for (const port of [own(offer), own(inflow), own(outflow), own(underBed?.loss), own(underBed?.depth), ...onward])
        for (const cause of [...causes, ...cells]) link(port, cause);
      for (const port of onward) link(port, own(taken));
    }
  }

  /** One pass downstream. Water that a diversion leads back upstream takes a pass for each lap. */
  override settle(conditions: Conditions): void {
    const { first, roles, unknowns } = this.feature;
    const { order, hasLoop } = (this.route ??= downstreamOrder(this.table, unknowns.inlet));
    const { heads } = conditions;
    const { flows, nodes } = this;
    const { start } = this.table.branches;
    const at = this.valuesAt(conditions);
    const ownPorts = PORT_GROUPS.flatMap(([group, port]) => (port in unknowns ? [group] : []));
    const sent = new Float64Array(flows.length);
    let isMoving = true;
    const deliver = (flow: number): void => {
      if (nodes[flow] < first || nodes[flow] >= first + roles.length) return;
      isMoving ||= hasLoop && Math.abs(flows[flow] - sent[flow]) > 1e-14 * flows[flow];
      heads[nodes[flow]] += flows[flow] - sent[flow];
      sent[flow] = flows[flow];
    };
    flows.fill(0);
    for (let lap = 0; isMoving && lap < MOST_LAPS; lap++) {
      isMoving = false;
      for (const reach of order) {
        this.record(reach, at);
        for (let branch = start[reach]; branch < start[reach + 1]; branch++) deliver(this.flowIndex("branch", branch));
        for (const group of ownPorts) deliver(this.flowIndex(group, reach));
      }
    }
  }

  protected record(index: number, at: Recorder<Group>): void {
    const { table } = this;
    const { inlet, received } = this.feature.unknowns;
    const { status } = at.conditions;
    const node = this.cellOf(index, status);
    at.route("leakage", index, node);
    if (table.modes[index] === ReachMode.Inactive) return at.set("stage", index, at.input("top", index));

    const fromUpstream = at.unknown(inlet + index);
    const givenInflow = at.input("inflow", index);
    const inflow = (received === undefined ? fromUpstream : fromUpstream.plus(at.unknown(received + index))).plus(
      givenInflow,
    );
    const leaks = node >= 0 && status[node] === NodeStatus.Variable;
    const around: Surroundings = {
      inflow: table.rules.limitsWithdrawals ? inflow.max(0) : inflow,
      portRunoff: table.runoff ? at.unknown(table.runoff.ports[index]).times(table.runoff.shares[index]) : ZERO,
      head: leaks ? at.unknown(node) : undefined,
    };
    const { underBed } = table;
    if (underBed?.isModelled[index] && around.head && around.head.value < table.inputs.bottom[index]) {
      around.perch = {
        capacity: at.unknown(underBed.capacity + index),
        lastLoss: at.previous(underBed.lastLoss + index),
      };
      at.route("leakage", index, -1);
    }
    const reach = new Reach(table, index, around, at);
    let state = reach.state(this.depths.of(index, around, reach));
    if (underBed) {
      at.set("bedLoss", index, state.leakage);
      at.set("bedDepth", index, state.isEmptied ? ZERO : state.depth);
    }
    if (table.rules.waveWeight !== undefined) state = this.withStorage(index, reach, around.inflow, state, at);
    at.set("leakage", index, state.leakage);
    at.set("outflow", index, state.outflow);
    at.set("stage", index, reach.top.plus(state.depth));
    const { passedOn, leaving } = this.passOn(index, reach, state.outflow, at);
    if (!table.detailed) return;
    const details = { ...detailsOf(index, around, state, at), fromUpstream, givenInflow, passedOn, leaving };
    for (const name of STREAM_DETAILS) at.set(name, index, details[name]);
  }

  /** MODFLOW then reports the depth at the reach's lower end, or in a steady step at its upper end. */
  private withStorage(index: number, reach: Reach, inflow: Real, steady: ReachState, at: Recorder<Group>): ReachState {
    const { step } = at.conditions;
    const { unknowns } = this.feature;
    const before = (): EndFlows => ({
      inflow: at.previous(unknowns.inflow + index),
      outflow: at.previous(unknowns.outflow + index),
    });
    const { outflow, depth } = step.steady
      ? { outflow: steady.outflow, depth: reach.hasGivenStage ? ZERO : reach.depthFor(inflow) }
      : routeWave(reach, { inflow, outflow: steady.outflow }, before(), this.table.rules.waveWeight!, step.length);
    at.set("keptInflow", index, inflow);
    at.set("keptOutflow", index, outflow);
    return { ...steady, outflow, depth: reach.hasGivenStage ? steady.depth : depth };
  }

  /** Diversions come first, then the mover, then the reaches that share the rest. */
  private passOn(index: number, reach: Reach, outflow: Real, at: Recorder<Group>): { passedOn: Real; leaving: Real } {
    const { branches, rules } = this.table;
    const { offer, taken } = this.feature.unknowns;
    const { diversions } = reach;
    const { flows, left } = divert(diversions, outflow);
    if (rules.divertsAllOrNone && flows.some(({ value }, n) => value < diversions[n].amount.value)) flows.fill(ZERO);
    const first = branches.start[index];
    if (this.table.detailed) {
      diversions.forEach((diversion, n) => {
        const source = left.plus(flows[n]);
        at.set("diversionSource", first + n, source);
        at.set("diversionDemand", first + n, demandOf(diversion, source));
      });
    }
    let rest = left;
    if (offer !== undefined) {
      at.set("offer", index, left);
      rest = left.minus(at.unknown(taken + index)).max(0);
    }
    for (let branch = first + flows.length; branch < branches.start[index + 1]; branch++)
      flows.push(rest.times(at.input("amount", branch)));
    flows.forEach((flow, n) => at.set("branch", first + n, flow));
    return {
      passedOn: flows.reduce((sum, flow) => sum.plus(flow), ZERO),
      leaving: flows.length > diversions.length ? ZERO : rest,
    };
  }

  private cellOf(reach: number, status: Uint8Array): number {
    const top = this.table.nodes[reach];
    if (!this.table.rules.seeksWetCell) return top;
    let node = top;
    while (node >= 0 && !isWet(status[node])) node = this.model.nodes.nextBelow[node];
    return node < 0 ? top : node;
  }

  /** Down to the first that cannot dry. */
  private possibleCells(reach: number): number[] {
    const { nodes, units } = this.model;
    const cells: number[] = [];
    for (let node = this.table.nodes[reach]; node >= 0; node = nodes.nextBelow[node]) {
      cells.push(node);
      const staysWet = isWet(nodes.status[node]) && units[nodes.unit[node]].thickness === "upstream";
      if (staysWet || !this.table.rules.seeksWetCell) break;
    }
    return cells;
  }
}
