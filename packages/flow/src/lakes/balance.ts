import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import type { Model } from "../model.js";
import { byLake } from "./feature.js";
import type { Sources, Uses } from "./flows.js";
import { outflow } from "./outflow.js";
import { asSolved, recount, type Ending } from "./recount.js";
import { Seepage, type Stages } from "./seepage.js";
import { extentAt } from "./shape.js";
import type { LakeTable } from "./table.js";

type Reader = Pick<Recorder<string>, "conditions" | "unknown" | "previous" | "input" | "nodeInput">;

/** Losing connections are served in their order. The one at `shortFrom` gets the `rest`, and those after it nothing. */
export interface Ration {
  shortFrom: number;
  rest: number;
  /** The sum over the connections, out of the lake. */
  seepage: number;
}

/** The terms of each lake's water balance. */
export class LakeBalance {
  readonly seepage: Seepage;
  readonly connections: number[][];
  readonly outlets: number[][];
  /** The first unknown of each kind. */
  readonly first: Record<"stage" | "inlet" | "received" | "rest", number>;
  /** The first of the stages after a recount, if steps end with one. */
  readonly end?: number;
  /** The first of the outlets' ports, if a mover can take from them. */
  readonly mover?: Record<"offer" | "taken", number>;

  constructor(
    model: Model,
    readonly table: LakeTable,
  ) {
    const { count, unknowns } = model.features![table.feature];
    this.seepage = new Seepage(model, table);
    this.connections = byLake(count, table.members);
    this.outlets = byLake(
      count,
      table.outlets.map(({ lake }) => lake),
    );
    this.first = { stage: unknowns.stage, inlet: unknowns.inlet, received: unknowns.received, rest: unknowns.rest };
    this.end = unknowns.end;
    if ("offer" in unknowns) this.mover = { offer: unknowns.offer, taken: unknowns.taken };
  }

  stages(at: Reader, lake: number): Stages {
    const bottom = Real.of(this.table.basins[lake].bottom);
    const now = bottom.max(at.unknown(this.first.stage + lake));
    const { steady, index } = at.conditions.step;
    if (steady) return { now, before: now };
    const before = at.previous((this.end ?? this.first.stage) + lake);
    return { now, before: index === 0 ? before : bottom.max(before) };
  }

  sources(at: Reader, lake: number, { now, before }: Stages): Sources {
    const { table } = this;
    const { steady, length } = at.conditions.step;
    const { area, volume } = extentAt(table, lake, this.connections[lake], now);
    const upstream = at.unknown(this.first.inlet + lake);
    const received = at.unknown(this.first.received + lake);
    const runoff = at.input("runoff", lake).plus(at.input("catchment", lake).times(at.input("rainfall", lake)));
    const inflow = at.input("inflow", lake);
    if (steady) return { area, volume, upstream, received, runoff, inflow, storage: Real.of(0) };
    const start = extentAt(table, lake, this.connections[lake], before).volume;
    const stored = table.rules.drawsOn === "start" ? start : start.max(volume);
    const supply = upstream.plus(received).plus(runoff).plus(inflow).plus(stored.over(length));
    return { area, volume, upstream, received, runoff, inflow, storage: start.minus(volume).over(length), supply };
  }

  ration(at: Reader, lake: number, stages: Stages, supply: number | undefined): Ration {
    const connections = this.connections[lake];
    const wanted = connections.map((entry) => {
      const node = this.seepage.target(entry, at.conditions.status);
      return node < 0 ? 0 : this.seepage.exchange(at, entry, node, stages).lost.value;
    });
    const seepage = wanted.reduce((sum, flow) => sum + flow, 0);
    if (supply === undefined) return { shortFrom: Infinity, rest: 0, seepage };
    let rest = wanted.reduce((sum, flow) => sum - Math.min(flow, 0), supply);
    for (let n = 0; n < wanted.length; n++) {
      if (wanted[n] <= 0) continue;
      if (wanted[n] > rest) return { shortFrom: connections[n], rest, seepage: supply };
      rest -= wanted[n];
    }
    return { shortFrom: Infinity, rest, seepage };
  }

  /** @param left After seepage; a steady step sets no limit. */
  uses(at: Reader, lake: number, stages: Stages, area: Real, left: Real | undefined): Uses {
    const { basins, outlets, rules } = this.table;
    const rainfall = at.input("rainfall", lake).times(basins[lake].rainArea ?? area);
    let available = left?.plus(rainfall);
    const take = (flow: Real): Real => {
      available = available?.minus(flow);
      return flow;
    };
    const claim = (wanted: Real): Real => take(wanted.min(available ?? Infinity)).negated();
    const stage = rules.newStageWeight === 0 ? stages.before : stages.now;
    return {
      rainfall,
      withdrawal: claim(at.input("withdrawal", lake)),
      evaporation: claim(at.input("evaporation", lake).times(area)),
      outlets: this.outlets[lake].map((outlet) => take(outflow(at, outlet, outlets[outlet].law, stage, available))),
    };
  }

  ending(at: Reader, lake: number, { now }: Stages, sources: Sources, uses: Uses): Ending {
    if (this.end === undefined) return asSolved(now, sources.volume);
    return recount(this.table.basins[lake], now, sources, uses, at.conditions.step.length);
  }
}
