import { InputError, type Place } from "@adj/base";
import { timeSteps, type Period, type TimeStep } from "@adj/flow";
import type { StepShare } from "./spec.js";

const ROUNDING = 1e-12;
const SINGLE_ROUNDING = 2 ** -23;
/** The share of the last stress period by which MODFLOW lets a time pass the end of the run. */
const END_ALLOWANCE = 1e-6;

export interface Placement {
  /** The step that holds the time, after the one before it. */
  shares: StepShare[];
  /** The time lies inside a first step that is transient, and was moved to its end. */
  moved: boolean;
}

/** Places times between the ends of time steps, by MODFLOW's rules for observations. */
export class Timeline {
  readonly steps: TimeStep[];
  private readonly firstSteps: number[] = [];
  private readonly starts: number[] = [];

  constructor(private readonly periods: readonly Period[]) {
    this.steps = timeSteps(periods);
    let [step, start] = [0, 0];
    for (const period of periods) {
      this.firstSteps.push(step);
      this.starts.push(start);
      step += period.steps;
      start += period.length;
    }
  }

  /** `offset` counts from the start of `period`, and may reach into later ones. */
  place(period: number, offset: number, name: string, at: Place): Placement {
    if (offset < 0) throw new InputError(`the time of observation ${name} is negative (${offset})`, at);
    const endOf = ({ period: own, periodTime }: TimeStep): number =>
      this.starts[own] - this.starts[period] + periodTime;

    let [low, high] = [this.firstSteps[period], this.steps.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      // Just past the end, a steady step would take the time all the way to its own end, so users' rounding counts.
      const slack = this.steps[middle + 1].steady ? SINGLE_ROUNDING : ROUNDING;
      if (offset <= endOf(this.steps[middle]) * (1 + slack)) high = middle;
      else low = middle + 1;
    }
    const step = this.steps[low];
    const early = endOf(step) - offset;
    const allowed = END_ALLOWANCE * this.periods[this.periods.length - 1].length + 4 * SINGLE_ROUNDING * offset;
    if (!(-early <= allowed) || offset === Infinity) {
      const [time, end] = [this.starts[period] + offset, step.totalTime].map((value) => Number(value.toPrecision(12)));
      throw new InputError(`observation ${name} is at time ${time}, after the end of the simulation at ${end}`, at);
    }

    const atEnd = step.steady || early <= ROUNDING * offset;
    if (low === 0) return { shares: [{ step: 0, share: 1 }], moved: !atEnd };
    const share = atEnd ? 1 : offset === 0 ? 0 : 1 - early / step.length;
    const shares = [
      { step: low - 1, share: 1 - share },
      { step: low, share },
    ];
    return { shares, moved: false };
  }
}
