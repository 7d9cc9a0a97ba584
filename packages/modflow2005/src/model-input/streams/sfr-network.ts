import { InputError } from "@adj/base";
import { type Branch, BranchRule, closedLoop, describeLoop, packBranches } from "@adj/flow";
import type { StressContext } from "../stresses/stress-package.js";
import type { Segment } from "./sfr-segments.js";
import type { SfrReaches } from "./sfr-streams.js";

/** By -IPRIOR. */
const RULES = [BranchRule.UpTo, BranchRule.Threshold, BranchRule.Fraction, BranchRule.Excess];
/** What SFRmaker and others write for a segment that leaves the model. */
const NO_OUTLET = 999_999;

/** Joins the reaches as the segments say. What MODFLOW would quietly lose is lost here too, with a warning. */
export class SfrNetwork {
  /** The branch that feeds each segment that is a diversion. */
  readonly diversions = new Map<number, number>();
  readonly packed: ReturnType<typeof packBranches>;

  constructor(
    private readonly segments: Segment[],
    private readonly reaches: SfrReaches,
    private readonly firstInlet: number,
    private readonly context: StressContext,
  ) {
    const { starts, nodes } = reaches;
    const ofReaches = Array.from(nodes, (_, reach): Branch[] => [share(firstInlet + reach + 1)]);
    const next = new Int32Array(segments.length).fill(-1);
    for (const segment of segments.filter(({ index }) => this.hasReaches(index))) {
      const port = this.outletPort(segment);
      ofReaches[starts[segment.index + 1] - 1] = port < 0 ? [] : [share(port)];
      if (port >= 0 && segment.outlet > 0) next[segment.index] = segment.outlet - 1;
    }
    const loop = closedLoop(next);
    if (loop)
      throw new InputError(
        `segments ${describeLoop(loop)} flow in a loop: check their OUTSEG`,
        segments[loop[0]].place,
      );

    const turns = segments
      .filter((segment) => this.isDiversion(segment))
      .map((segment) => {
        const from = starts[segment.source] - 1;
        const turn = ofReaches[from].filter(({ rule }) => rule !== BranchRule.Share).length;
        ofReaches[from].push(this.diversion(segment));
        return { index: segment.index, from, turn };
      });
    this.packed = packBranches(ofReaches);
    for (const { index, from, turn } of turns) this.diversions.set(index, this.packed.branches.start[from] + turn);
  }

  private hasReaches(index: number): boolean {
    const { starts } = this.reaches;
    return starts[index] < starts[index + 1];
  }

  private outletPort({ index, outlet, place }: Segment): number {
    const lose = (what: string): number => {
      this.context.note(place, `segment ${index + 1} flows into ${what}, so its water leaves the model, as in MODFLOW`);
      return -1;
    };
    if (outlet === 0 || (outlet === NO_OUTLET && !this.hasReaches(outlet - 1))) return -1;
    if (outlet < 0) {
      const lakes = this.context.features.find(({ kind }) => kind === "lake");
      return lakes && -outlet <= lakes.count
        ? lakes.unknowns.inlet - outlet - 1
        : lose(`lake ${-outlet}, which the model lacks`);
    }
    if (!this.hasReaches(outlet - 1)) return lose(`segment ${outlet}, which does not exist`);
    if (this.segments[outlet - 1].source !== 0)
      return lose(`segment ${outlet}, which takes its water from its IUPSEG alone`);
    return this.firstInlet + this.reaches.starts[outlet - 1];
  }

  private isDiversion({ index, source, place }: Segment): boolean {
    const { note, features } = this.context;
    const lakes = features.find(({ kind }) => kind === "lake")?.count ?? 0;
    if (-source > lakes) note(place, `segment ${index + 1} gets no water from lake ${-source}, which the model lacks`);
    if (source <= 0) return false;
    if (index > 0 && this.hasReaches(source)) return true;
    const reason = this.hasReaches(source - 1)
      ? "MODFLOW diverts nothing into the first segment or out of the last"
      : "there is no such segment";
    note(place, `segment ${index + 1} gets no water from segment ${source}, because ${reason}`);
    return false;
  }

  private diversion({ index, priority, flow, place }: Segment): Branch {
    const { note } = this.context;
    const rule = RULES[-priority] ?? BranchRule.UpTo;
    if (!((-priority) in RULES))
      note(place, `IPRIOR of segment ${index + 1} is ${priority}, and counts as 0, as in MODFLOW`);
    const isVoid = rule === BranchRule.Fraction && (flow < 0 || flow > 1);
    if (isVoid) note(place, `FLOW of segment ${index + 1} is no fraction from 0 to 1, and counts as 0, as in MODFLOW`);
    return {
      into: this.hasReaches(index) ? this.firstInlet + this.reaches.starts[index] : -1,
      rule,
      amount: isVoid ? 0 : flow,
    };
  }
}

const share = (into: number): Branch => ({ into, rule: BranchRule.Share, amount: 1 });
