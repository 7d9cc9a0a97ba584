import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { findRoot } from "../law/roots.js";
import type { LakeBalance } from "./balance.js";
import { LakeStatus } from "./table.js";

/** An imbalance of this share of a lake's flows is rounding. */
const ROUNDING = 8 * Number.EPSILON;
/** The search for a stage goes out in growing strides, and gives up at the last. */
const STRIDE = { first: 1e-3, growth: 4, last: 1e5 };
/** Beyond one for each lake, for outlets that run in a circle. */
const SPARE_ROUNDS = 20;

/** The flow that a unit of depth under the bottom stands for, and that pulls a held stage to its value. */
export const STIFFNESS = 1e6;

interface Tally {
  /** Into the lake. */
  imbalance: number;
  rest: number;
  end: number;
  outflows: number[];
}

/** Finds each lake's stage for the cells' present heads. */
export class LakeSettler {
  constructor(private readonly balance: LakeBalance) {}

  /** @param supply What other packages send into each unknown. */
  settle(at: Recorder<string>, supply: Float64Array): void {
    const { table, first, outlets, mover, end: firstEnd } = this.balance;
    const { heads } = at.conditions;
    const count = table.basins.length;
    const delivered = new Float64Array(table.outlets.length);
    const settledFor = new Float64Array(count).fill(NaN);
    for (let round = 0, isMoving = true; isMoving && round < count + SPARE_ROUNDS; round++) {
      isMoving = false;
      for (let lake = 0; lake < count; lake++) {
        const inlet = first.inlet + lake;
        heads[inlet] = table.outlets.reduce(
          (sum, { target }, n) => sum + (target === inlet ? delivered[n] : 0),
          supply[inlet],
        );
        if (heads[inlet] === settledFor[lake]) continue;
        [settledFor[lake], isMoving] = [heads[inlet], true];
        const { rest, end, outflows } = this.settleLake(at, lake);
        if (firstEnd !== undefined) heads[firstEnd + lake] = end;
        heads[first.rest + lake] = rest;
        outflows.forEach((flow, n) => {
          const outlet = outlets[lake][n];
          if (mover) heads[mover.offer + outlet] = flow;
          delivered[outlet] = flow - (mover ? heads[mover.taken + outlet] : 0);
        });
      }
    }
  }

  private settleLake(at: Recorder<string>, lake: number): Omit<Tally, "imbalance"> {
    const { table, first, end = first.stage } = this.balance;
    const { heads, previous } = at.conditions;
    const unknown = first.stage + lake;
    if (table.status[lake] === LakeStatus.Inactive) {
      heads[unknown] = previous.heads[end + lake];
      return { rest: 0, end: Math.max(heads[unknown], table.basins[lake].bottom), outflows: [] };
    }
    heads[unknown] = table.status[lake] === LakeStatus.Held ? table.inputs.stage[lake] : this.findStage(at, lake);
    return this.tally(at, lake, heads[unknown]);
  }

  /** Where nothing depends on the stage, as when the bed is shut or no water is stored, the lake is dry, as in MODFLOW. */
  private findStage(at: Recorder<string>, lake: number): number {
    const { bottom } = this.balance.table.basins[lake];
    const stage = this.search(at, lake);
    const isBalanced = (level: number): boolean => this.tally(at, lake, level).imbalance === 0;
    return stage > bottom && isBalanced(bottom) && isBalanced((bottom + stage) / 2) ? bottom : stage;
  }

  /** Goes the way that the water would, to the first balance. Rain on a growing surface can make more than one. */
  private search(at: Recorder<string>, lake: number): number {
    const { bottom } = this.balance.table.basins[lake];
    const imbalance = (stage: number): number => this.tally(at, lake, stage).imbalance;
    const guess = at.conditions.heads[this.balance.first.stage + lake];
    const start = guess > bottom && guess < bottom + STRIDE.last ? guess : bottom;
    let [stage, miss] = [start, imbalance(start)];
    for (let stride = STRIDE.first; stride < STRIDE.last; stride *= STRIDE.growth) {
      if (miss === 0 || (miss < 0 && stage === bottom)) return stage + miss / STIFFNESS;
      const next = Math.max(bottom, stage + Math.sign(miss) * stride);
      const nextMiss = imbalance(next);
      if (miss * nextMiss < 0) return findRoot(imbalance, stage, next);
      [stage, miss] = [next, nextMiss];
    }
    return start;
  }

  private tally(at: Recorder<string>, lake: number, stage: number): Tally {
    const { balance } = this;
    at.conditions.heads[balance.first.stage + lake] = stage;
    const stages = balance.stages(at, lake);
    const sources = balance.sources(at, lake, stages);
    const { area, volume, upstream, received, runoff, inflow, storage, supply } = sources;
    const { shortFrom, rest, seepage } = balance.ration(at, lake, stages, supply?.value);
    const left = supply && Real.of(shortFrom === Infinity ? rest : 0);
    const uses = balance.uses(at, lake, stages, area, left);
    const { rainfall, withdrawal, evaporation, outlets } = uses;
    const outflows = outlets.map(({ value }) => value);
    const gains = [upstream, received, runoff, inflow, storage, rainfall, withdrawal, evaporation].map(
      ({ value }) => value,
    );
    const flows = [...gains, -seepage, ...outflows.map((flow) => -flow)];
    const imbalance = flows.reduce((sum, flow) => sum + flow);
    const size = flows.reduce(
      (sum, flow) => sum + Math.abs(flow),
      supply ? volume.value / at.conditions.step.length : 0,
    );
    const end = balance.ending(at, lake, stages, sources, uses).stage.value;
    return { end, imbalance: Math.abs(imbalance) <= ROUNDING * size ? 0 : imbalance, rest, outflows };
  }
}
