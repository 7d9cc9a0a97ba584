import type { Row } from "./rows.js";
import { DEFAULT_DRY_VALUE, type HeadObservation, type StepShare } from "./spec.js";

/** Observations of heads at cells' centres, which share their lists with others of the same place or time. */
export class HeadPoints {
  private readonly cells = new Map<number, number[]>();
  private readonly times = new Map<number, StepShare[]>();
  private readonly proportions = [1];

  observation({ name, observed, cell, time, shares }: Row, weight: number): HeadObservation {
    const { cells, times, proportions } = this;
    const spec: HeadObservation = {
      name,
      weight,
      kind: "head",
      cells: cells.get(cell!) ?? cells.set(cell!, [cell!]).get(cell!)!,
      proportions,
      rowOffset: 0,
      columnOffset: 0,
      time: times.get(time) ?? times.set(time, shares.slice()).get(time)!,
      dryValue: DEFAULT_DRY_VALUE,
    };
    if (observed !== undefined) spec.observed = observed;
    return spec;
  }
}
