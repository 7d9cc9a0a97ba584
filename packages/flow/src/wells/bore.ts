import { Real } from "../law/real.js";
import type { Recorder } from "../law/recorder.js";
import type { Model } from "../model.js";
import { CellScreen } from "./cell-screen.js";
import { SaturatedScreen } from "./saturated-screen.js";
import type { OpenScreen } from "./screen.js";
import type { MultiNodeWellTable } from "./tables.js";

/** One well at its cells' present heads. Each flow is into the well, at a level that is given. */
export class Bore {
  readonly screens: OpenScreen[] = [];
  /** Of the lowest open screen. */
  readonly bottom: number;
  /** Where every screen seeps and nothing is stored, no pump gets more than it does at this level. */
  private readonly floor: number;
  /** Area over the length of the step. */
  private readonly capacity: number;

  constructor(
    model: Model,
    private readonly table: MultiNodeWellTable,
    private readonly at: Recorder<string>,
    private readonly well: number,
    private readonly levelUnknown: number,
  ) {
    const { screens, nodes, firstScreen, controls } = table;
    for (let entry = firstScreen[well]; entry < firstScreen[well + 1]; entry++) {
      if (nodes[entry] < 0) continue;
      const screen =
        screens.wetted === "by-cell"
          ? CellScreen.open(model, screens, at, entry, nodes[entry])
          : SaturatedScreen.open(model, screens, at, entry, nodes[entry]);
      if (screen) this.screens.push(screen);
    }
    const { step } = at.conditions;
    this.capacity = step.steady ? 0 : controls.storageArea[well] / step.length;
    this.bottom = this.screens.reduce((lowest, { bottom }) => Math.min(lowest, bottom), Infinity);
    this.floor = this.capacity === 0 && this.screens[0]?.seeps ? this.bottom : -Infinity;
  }

  /** No water can enter or leave it at any level. */
  get isSealed(): boolean {
    return this.screens.length === 0 && this.capacity === 0;
  }

  /** Nothing sets a level as low as this: all screens are above the water, and nothing is stored. */
  isDry(level: Real): boolean {
    return this.capacity === 0 && this.screens.every((screen) => screen.conductance(level).value === 0);
  }

  /** Into the cell. The pump keeps the level from falling below the floor, so a screen there can keep its slope. */
  exchange(screen: OpenScreen, level: Real): Real {
    return screen.flow(level, screen.bottom > this.floor);
  }

  spillConductance(level: Real): Real {
    const { spillLevel, spillLength, spillConductance } = this.table.controls;
    const { well } = this;
    if (!(level.value > spillLevel[well])) return Real.of(0);
    return ramp(level, spillLevel[well], spillLength[well]).times(spillConductance[well]);
  }

  spill(level: Real): Real {
    const conductance = this.spillConductance(level);
    return conductance.value === 0
      ? conductance
      : conductance.times(level.negated().plus(this.table.controls.spillLevel[this.well]));
  }

  /** The casing holds no water above where it spills. */
  storage(level: Real): Real {
    const { at, well, capacity } = this;
    if (capacity === 0) return Real.of(0);
    const { spillLevel, earlierSpillLevel } = this.table.controls;
    const stored = (of: Real, rim: number): Real => (of.value > rim ? Real.of(rim) : of);
    const rimBefore = (at.conditions.step.indexInPeriod === 0 ? earlierSpillLevel : spillLevel)[well];
    return stored(at.previous(this.levelUnknown), rimBefore).minus(stored(level, spillLevel[well])).times(capacity);
  }

  /** What a pump that runs gives the well. */
  pump(level: Real): Real {
    const { well } = this;
    const { limit: limits, fadeLevel, fadeLength } = this.table.controls;
    let rate = this.at.input("rate", well);
    const pumps = rate.value < 0;
    if (pumps && this.isDry(level)) return Real.of(0);
    let limit = limits[well];
    if (Number.isNaN(limit) && !Number.isNaN(fadeLength[well])) {
      const share = ramp(level, fadeLevel[well], fadeLength[well]);
      rate = rate.times(pumps ? share : share.negated().plus(1));
    }
    if (pumps && !(limit >= this.floor)) limit = this.floor;
    if (rate.value === 0 || !Number.isFinite(limit)) return rate;

    const possible = this.rateToStandAt(limit, level);
    return pumps ? rate.max(possible.min(0)) : rate.min(possible.max(0));
  }

  /** The rate, of any size and sign, that holds the level where the pump is partly cut back. */
  throttled(level: Real): Real {
    const { limit, fadeLevel, fadeLength } = this.table.controls;
    const { well } = this;
    const target = Number.isNaN(limit[well]) ? fadeLevel[well] + fadeLength[well] / 2 : limit[well];
    return target > -Infinity ? this.rateToStandAt(Math.max(target, this.floor), level) : this.pump(level);
  }

  private rateToStandAt(target: number, level: Real): Real {
    const atTarget = Real.of(target);
    let rate = this.spill(atTarget).plus(this.storage(atTarget)).negated();
    for (const screen of this.screens) rate = rate.plus(screen.flowAtLimit(target, level));
    return rate;
  }
}

/** Rises smoothly from 0 at `start` to 1 at `length` above it. */
function ramp(level: Real, start: number, length: number): Real {
  if (level.value <= start) return Real.of(0);
  const x = (level.value - start) / length;
  return x >= 1 ? Real.of(1) : level.map(x * x * (3 - 2 * x), (6 * x * (1 - x)) / length);
}
