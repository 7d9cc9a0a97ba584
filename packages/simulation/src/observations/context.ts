import { InputError, listNames, type Place, type ShelvedMap, type Warn } from "@adj/base";
import type { TimeStep } from "@adj/flow";
import { cellAt, type CellAddress } from "../grid.js";
import { Boundaries } from "./boundaries.js";
import { featureTypes } from "./features.js";
import { warnOfRepeatedNames } from "./names.js";
import type { CataloguedModel } from "./series.js";
import { PointFinder } from "./points.js";
import type { ObservationSpec, StepShare } from "./spec.js";
import { Timeline } from "./timeline.js";

/** Ties the places and times that observations name to a model, whichever file they come from. */
export class ObservationContext {
  readonly boundaries: Boundaries;
  readonly points: PointFinder;
  readonly featureTypes: string[];
  private readonly timeline: Timeline;
  private readonly moved: string[] = [];

  constructor(
    readonly flow: CataloguedModel,
    readonly warn: Warn,
    listCells?: ShelvedMap<number, Int32Array>,
  ) {
    this.boundaries = new Boundaries(flow, listCells);
    this.points = new PointFinder(flow.grid, (cell) => this.boundaries.nodeOf(cell) >= 0);
    this.featureTypes = featureTypes(flow.model);
    this.timeline = new Timeline(flow.model.periods);
  }

  stepAt(step: number): TimeStep {
    return this.timeline.steps[step];
  }

  periodOf(step: number): number {
    return this.timeline.steps[step].period;
  }

  cell(address: CellAddress, name: string, at: Place): number {
    const { grid } = this.flow;
    for (const axis of ["layer", "row", "column"] as const) {
      const [index, count] = [address[axis], (grid.models?.[address.model ?? 0] ?? grid)[`${axis}s`]];
      if (Number.isInteger(index) && index >= 1 && index <= count) continue;
      throw new InputError(`observation ${name} is in ${axis} ${index}, but the ${axis}s are 1 to ${count}`, at);
    }
    return cellAt(grid, address);
  }

  /** `period` counts from 1. */
  time(kind: ObservationSpec["kind"], period: number, offset: number, name: string, at: Place): StepShare[] {
    const { length } = this.flow.model.periods;
    if (period < 1 || period > length) {
      throw new InputError(`IREFSP of observation ${name} is ${period}, but the stress periods are 1 to ${length}`, at);
    }
    const { shares, moved } = this.timeline.place(period - 1, offset, name, at);
    if (moved && offset === 0 && kind === "head") {
      throw new InputError(
        `observation ${name} is at the very start of a transient run, where no head is computed`,
        at,
      );
    }
    if (moved) this.moved.push(name);
    return shares;
  }

  /** Gives the warnings that concern the observations as a whole. */
  finish(specs: ObservationSpec[]): void {
    warnOfRepeatedNames(specs, this.warn);
    if (!this.moved.length) return;
    this.warn(
      "these observations lie inside the first time step, and are taken at its end as in MODFLOW-2005: " +
        listNames([...new Set(this.moved)]),
    );
  }
}
