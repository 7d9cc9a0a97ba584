import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import { diversionsOf, divert, type Diversion } from "./branches.js";
import { wettedAt, wholeWidth, type Hydraulics, type Wetted } from "./channel.js";
import { searchDepth, wideDepth } from "./depth-search.js";
import { perchedSeepage, type Perch } from "./perch.js";
import { ReachMode, type Channel, type StreamTable } from "./table.js";

const ZERO = Real.of(0);
const ONE = Real.of(1);
/** The depth over which a bed comes into play. */
const ONSET_DEPTH = 1e-5;
/** Less is rounding, in any units. */
const NO_FLOW = 1e-18;

/** What a reach is given from outside. */
export interface Surroundings {
  /** At its head. */
  inflow: Real;
  portRunoff: Real;
  /** In the cell that it leaks to, if there is one. */
  head?: Real;
  perch?: Perch;
}

/** A reach's water at some depth. */
export interface ReachState {
  depth: Real;
  wetted: Wetted;
  /** From 0 to 1 over the first trace of depth. */
  onset: Real;
  /** Over which it evaporates. */
  surfaceWidth: Real;
  conductance: Real;
  headDifference: Real;
  rain: Real;
  evaporation: Real;
  runoff: Real;
  leakage: Real;
  /** The bed could take more than there is. */
  isEmptied: boolean;
  outflow: Real;
  midpointFlow: Real;
}

/** The balance of one reach. It stores no water, so its depth follows from what enters it and from the cell's head. */
export class Reach {
  readonly top: Real;
  readonly length: Real;
  readonly hasGivenStage: boolean;
  readonly diversions: Diversion[];
  private readonly channel: Channel;
  private readonly hydraulics: Hydraulics;
  private readonly needsInflow: boolean;
  /** Conductance for each length of perimeter. */
  private readonly leakance: Real;
  /** The level that the stream leaks against, above the top of the bed. */
  private readonly backwater: Real;
  /** For each length of width. */
  private readonly rain: Real;
  private readonly evaporation: Real;
  private readonly runoff: Real;

  constructor(
    private readonly table: StreamTable,
    private readonly index: number,
    private readonly around: Surroundings,
    private readonly at: Recorder<string>,
  ) {
    const { rules } = table;
    const input = (name: string): Real => at.input(name, index);
    const length = (this.length = input("length"));
    this.top = input("top");
    this.diversions = diversionsOf(table, index, at);
    this.channel = table.channels[table.channelOfReach[index]];
    this.hasGivenStage = table.modes[index] === ReachMode.GivenStage;
    this.needsInflow = rules.needInflow === "all" || (rules.needInflow === "given-stage" && this.hasGivenStage);
    const roughness = this.hasGivenStage ? ONE : input("roughness");
    this.hydraulics = {
      width: input("width"),
      drive: this.hasGivenStage ? ZERO : input("slope").sqrt().times(rules.manningFactor),
      roughness,
      bankRoughness: this.channel.shape === "section" ? input("bankRoughness") : roughness,
    };
    const conductivity = around.head ? input("conductivity") : ZERO;
    this.leakance =
      rules.conductanceIsGiven || !around.head ? conductivity : conductivity.times(length).over(input("thickness"));
    this.backwater = around.head ? around.head.max(input("bottom")).minus(this.top) : ZERO;
    this.rain = input("rain").times(length);
    this.evaporation = input("evaporation").times(length);
    this.runoff = input("runoff").plus(around.portRunoff);
  }

  /** @param found What `findDepth` gave for the same surroundings. */
  state(found: number): ReachState {
    if (this.needsInflow && !this.isFed) return this.stateAt(ZERO);
    if (!this.hasGivenStage) return this.stateAt(this.rootAt((depth) => this.excess(depth), found));
    const depth = this.at.input("stage", this.index).minus(this.top);
    if (this.needsInflow) return this.stateAt(depth);
    const state = this.stateAt(depth.max(0));
    return state.isEmptied ? this.stateAt(ZERO, true) : state;
  }

  /** The depth that carries the midpoint flow. A reach that only the aquifer feeds also balances when empty, but is not. */
  findDepth(): number {
    if (this.hasGivenStage || (this.needsInflow && !this.isFed)) return 0;
    const guess = this.roughDepth();
    return guess === 0 ? 0 : searchDepth((depth) => this.excess(depth), guess, this.at.tape);
  }

  wettedAt(depth: Real): Wetted {
    return wettedAt(this.channel, depth, this.hydraulics);
  }

  /** The depth at which the channel carries a flow, or at which another rising function reaches it. */
  depthFor(flow: Real, carried = (depth: Real): Real => this.wettedAt(depth).flow): Real {
    if (flow.value <= NO_FLOW) return ZERO;
    const excess = (depth: Real): Real => carried(depth).minus(flow);
    return this.rootAt(excess, searchDepth(excess, this.guessFor(flow.value), this.at.tape));
  }

  private rootAt(excess: (depth: Real) => Real, found: number): Real {
    return found > 0 ? this.at.root(excess, found) : ZERO;
  }

  private guessFor(flow: number): number {
    return this.channel.shape === "wide" ? wideDepth(flow, this.hydraulics) : 1;
  }

  private get isFed(): boolean {
    const weather = (this.rain.value - this.evaporation.value) * this.hydraulics.width.value;
    return this.around.inflow.value + this.runoff.value + weather > NO_FLOW;
  }

  private roughDepth(): number {
    const flow = this.around.inflow.value + Math.max(this.runoff.value, 0) / 2;
    if (flow > NO_FLOW) return this.guessFor(flow);
    if (this.backwater.value > 0 && this.leakance.value > 0) return this.backwater.value;
    return this.rain.value > 0 || this.evaporation.value < 0 ? 1 : 0;
  }

  /** How much more the channel would carry at a depth than passes its midpoint. */
  private excess(depth: Real): Real {
    const { wetted, onset, midpointFlow } = this.stateAt(depth);
    return wetted.flow.times(onset).minus(midpointFlow);
  }

  private stateAt(depth: Real, losesAll = false): ReachState {
    const { rules } = this.table;
    const { inflow, perch } = this.around;
    const wetted = this.wettedAt(depth);
    const onset = this.needsInflow ? ONE : onsetAt(depth);
    const headDifference = depth.minus(this.backwater);
    let conductance = rules.conductanceIsGiven ? this.leakance : this.leakance.times(wetted.perimeter);
    if (rules.lossFactor !== undefined && headDifference.value > 0) conductance = conductance.times(rules.lossFactor);
    const free = conductance.times(onset).times(headDifference);
    const seepage = perch
      ? perchedSeepage(free, wetted.perimeter.value * onset.value * this.length.value, perch)
      : free;

    const rain = this.rain.times(rules.rainsOnBanks ? wholeWidth(this.channel, this.hydraulics.width) : wetted.width);
    const surfaceWidth = rules.rainsOnBanks ? wetted.width.times(onset) : wetted.width;
    const demand = this.evaporation.times(surfaceWidth);
    const available = rules.evaporatesGain ? inflow.plus(rain).minus(seepage.min(0)) : inflow.plus(rain);
    const runoff = this.runoff.value < 0 ? this.runoff.max(available.negated()) : this.runoff;
    const evaporation = demand.min(available.plus(runoff).max(0));
    const lateral = rain.plus(runoff).minus(evaporation);
    const supply = inflow.plus(lateral);

    // The first trickle into a dry reach above the water table would sink in.
    const isThirsty = !this.hasGivenStage && depth.value === 0 && headDifference.value > 0 && this.leakance.value > 0;
    const isEmptied = losesAll || isThirsty || seepage.value > supply.value;
    const leakage = isEmptied ? supply : seepage;
    const outflow = isEmptied ? ZERO : supply.minus(leakage);
    const midpointFlow = rules.divertsBeforeMidpoint
      ? inflow.plus(divert(this.diversions, outflow).left).times(0.5)
      : inflow
          .plus((rules.evaporatesGain ? rain.plus(this.runoff).minus(demand) : lateral).times(0.5))
          .max(0)
          .minus(leakage.times(0.5));
    return {
      depth,
      wetted,
      onset,
      surfaceWidth,
      conductance,
      headDifference,
      rain,
      evaporation,
      runoff,
      leakage,
      isEmptied,
      outflow,
      midpointFlow,
    };
  }
}

function onsetAt(depth: Real): Real {
  if (depth.value >= ONSET_DEPTH) return ONE;
  const share = depth.max(0).over(ONSET_DEPTH);
  return share.times(share.negated().plus(2));
}
