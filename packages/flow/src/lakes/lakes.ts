import { unknownRun } from "../features.js";
import { Law, type FlowGroup } from "../law/law.js";
import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import type { Model } from "../model.js";
import type { Conditions, Link } from "../terms/term.js";
import { LakeBalance } from "./balance.js";
import { asSolved, type Ending } from "./recount.js";
import { LakeSettler, STIFFNESS } from "./settle.js";
import { LakeStatus, type LakeTable } from "./table.js";

/** With `seepage`, `percolation` and `outflow`, a lake's budget. They count into the lake. */
export const LAKE_BUDGET = [
  "upstream",
  "received",
  "runoff",
  "inflow",
  "rainfall",
  "evaporation",
  "withdrawal",
  "storage",
] as const;

export type LakeGroup =
  | (typeof LAKE_BUDGET)[number]
  | ("seepage" | "percolation" | "unbalanced" | "outflow" | "moved" | "offered")
  | ("anchor" | "end" | "supply" | "served")
  | ("stage" | "volume" | "area" | "keptEvaporation" | "keptWithdrawal" | "gain" | "conductance" | "wettedArea");

function groupsOf(
  model: Model,
  { feature, nodes, members, columns, status, outlets }: LakeTable,
): Record<LakeGroup, FlowGroup> {
  const { count, unknowns } = model.features![feature];
  // A stage that is given does not follow from the lake's balance.
  const balanced = unknownRun(unknowns.stage, count).map((stage, lake) =>
    status[lake] === LakeStatus.Active ? stage : -1,
  );
  const sources = members.map((lake) => balanced[lake]);
  const rests = unknownRun(unknowns.rest, count);
  const intoLakes = Object.fromEntries(LAKE_BUDGET.map((name) => [name, { into: balanced }]));
  return {
    seepage: { into: nodes, from: sources },
    percolation: columns ? { into: columns.inlet, from: sources } : { into: 0 },
    /** What the aquifer gets beyond what the lake loses. */
    unbalanced: { into: nodes },
    ...(intoLakes as Record<(typeof LAKE_BUDGET)[number], FlowGroup>),
    outflow: {
      into: Int32Array.from(outlets, ({ target }) => target),
      from: Int32Array.from(outlets, ({ lake }) => balanced[lake]),
    },
    /** What a mover takes of the outflow, as a loss to the outlet's target. */
    moved: { into: Int32Array.from(outlets, ({ target }) => target) },
    offered: { into: "offer" in unknowns ? unknownRun(unknowns.offer, outlets.length) : outlets.length },
    // These set unknowns, and move no water.
    anchor: { into: unknownRun(unknowns.stage, count) },
    end: { into: "end" in unknowns ? unknownRun(unknowns.end, count) : count },
    supply: { into: rests },
    served: { into: members.map((lake) => rests[lake]) },
    // These are only observed.
    stage: { into: count },
    volume: { into: count },
    area: { into: count },
    keptEvaporation: { into: count },
    keptWithdrawal: { into: count },
    /** The seepage out of the aquifer. */
    gain: { into: nodes.length },
    conductance: { into: nodes.length },
    wettedArea: { into: nodes.length },
  };
}

/** The lakes of one package. Its elements are the connections, and then the lakes. */
export class Lakes extends Law<LakeGroup> {
  private readonly balance: LakeBalance;
  private readonly settler: LakeSettler;
  /** For each lake, the first connection that goes short at the conditions being recorded. */
  private readonly shortFrom: Float64Array;

  constructor(
    model: Model,
    private readonly table: LakeTable,
    index: number,
  ) {
    super(model, index, table.nodes.length + table.basins.length, groupsOf(model, table));
    this.balance = new LakeBalance(model, table);
    this.settler = new LakeSettler(this.balance);
    this.shortFrom = new Float64Array(table.basins.length);
  }

  links(link: Link): void {
    const { first, connections, outlets, seepage, mover, end } = this.balance;
    const { columns } = this.table;
    const canRunShort = this.model.periods.some(({ steady }) => !steady);
    connections.forEach((entries, lake) => {
      const [stage, inlet, rest] = [first.stage + lake, first.inlet + lake, first.rest + lake];
      const others = [inlet, first.received + lake];
      if (end !== undefined) for (const cause of [...others, stage, rest]) link(end + lake, cause);
      for (const entry of entries) {
        const nodes = seepage.reach(entry);
        others.push(...nodes);
        if (!columns || columns.inlet[entry] < 0) continue;
        others.push(columns.inlet[entry], columns.capacity[entry]);
        for (const unknown of [...nodes, columns.capacity[entry]]) link(columns.inlet[entry], unknown);
      }
      for (const outlet of outlets[lake]) {
        const { target } = this.table.outlets[outlet];
        if (target >= 0) others.push(target);
        if (mover) others.push(mover.offer + outlet);
        if (mover && target >= 0) link(target, mover.taken + outlet);
      }
      link(stage, rest);
      for (const other of others) {
        link(stage, other);
        if (canRunShort) link(rest, other);
      }
    });
  }

  override settle(conditions: Conditions, supply: Float64Array): void {
    this.settler.settle(this.valuesAt(conditions), supply);
  }

  protected override recordAll(...[conditions, sink]: Parameters<Law["recordAll"]>): void {
    const { balance, shortFrom } = this;
    shortFrom.fill(Infinity);
    const at = this.valuesAt(conditions);
    for (let lake = 0; lake < shortFrom.length && !conditions.step.steady; lake++) {
      const stages = balance.stages(at, lake);
      shortFrom[lake] = balance.ration(at, lake, stages, balance.sources(at, lake, stages).supply!.value).shortFrom;
    }
    super.recordAll(conditions, sink);
  }

  protected record(element: number, at: Recorder<LakeGroup>): void {
    const connections = this.table.nodes.length;
    if (element < connections) this.recordConnection(element, at);
    else this.recordLake(element - connections, at);
  }

  private recordConnection(entry: number, at: Recorder<LakeGroup>): void {
    const { balance, table } = this;
    const { first, seepage } = balance;
    const lake = table.members[entry];
    const node = table.status[lake] === LakeStatus.Inactive ? -1 : seepage.target(entry, at.conditions.status);
    at.route("seepage", entry, node, table.status[lake] === LakeStatus.Active ? first.stage + lake : -1);
    at.route("unbalanced", entry, node);
    if (node < 0) return;

    const stages = balance.stages(at, lake);
    const { lost, received, conductance, percolates } = seepage.exchange(at, entry, node, stages);
    const group = percolates ? "percolation" : "seepage";
    if (lost.value > 0 && entry >= this.shortFrom[lake]) {
      at.set(group, entry, entry === this.shortFrom[lake] ? at.unknown(first.rest + lake) : 0);
    } else {
      at.set(group, entry, lost);
      const gets = at.conditions.lagged && !percolates ? seepage.withHeldStages(at, entry, node, stages) : received;
      if (gets) at.set("unbalanced", entry, gets.minus(lost));
      if (!at.conditions.step.steady) at.set("served", entry, lost.negated());
      if (lost.value < 0) at.set("gain", entry, lost.negated());
    }
    at.set("conductance", entry, conductance);
    at.set("wettedArea", entry, seepage.wettedArea(at, entry, node, stages.now));
  }

  private recordLake(lake: number, at: Recorder<LakeGroup>): void {
    const { balance, table } = this;
    const status = table.status[lake];
    const stages = balance.stages(at, lake);
    const sources = balance.sources(at, lake, stages);
    at.set("anchor", lake, this.anchor(lake, at).times(STIFFNESS));
    at.set("area", lake, sources.area);
    if (status === LakeStatus.Inactive) return this.recordEnding(lake, asSolved(stages.now, sources.volume), at);

    if (sources.supply) at.set("supply", lake, sources.supply);
    const isShort = this.shortFrom[lake] < Infinity;
    const left = sources.supply && (isShort ? Real.of(0) : at.unknown(balance.first.rest + lake));
    const uses = balance.uses(at, lake, stages, sources.area, left);
    this.recordEnding(lake, balance.ending(at, lake, stages, sources, uses), at);
    const budget = { ...sources, ...uses };
    for (const name of LAKE_BUDGET)
      if (name !== "storage" || status === LakeStatus.Active) at.set(name, lake, budget[name]);
    balance.outlets[lake].forEach((outlet, n) => {
      at.set("outflow", outlet, uses.outlets[n]);
      if (!balance.mover) return;
      at.set("offered", outlet, uses.outlets[n]);
      at.set("moved", outlet, at.unknown(balance.mover.taken + outlet).negated());
    });
  }

  private recordEnding(lake: number, ending: Ending, at: Recorder<LakeGroup>): void {
    const { end } = this.balance;
    for (const name of ["stage", "volume", "keptEvaporation", "keptWithdrawal"] as const)
      at.set(name, lake, ending[name]);
    if (end !== undefined) at.set("end", lake, ending.stage.minus(at.unknown(end + lake)));
  }

  /** How far the stage's unknown lies under the level at which it is kept. */
  private anchor(lake: number, at: Recorder<LakeGroup>): Real {
    const { first, end = first.stage } = this.balance;
    const [status, stage] = [this.table.status[lake], at.unknown(first.stage + lake)];
    if (status === LakeStatus.Active) return stage.negated().plus(this.table.basins[lake].bottom).max(0);
    return (status === LakeStatus.Held ? at.input("stage", lake) : at.previous(end + lake)).minus(stage);
  }
}
