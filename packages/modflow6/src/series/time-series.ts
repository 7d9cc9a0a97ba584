import type { TimeStep } from "@adj/flow";
import { BlockFile } from "../blocks/block-file.js";
import { readChoice } from "../blocks/fields.js";
import type { FileName, InputFiles } from "../blocks/input-files.js";
import { METHODS, sharesAt, type Timeline } from "./timeline.js";

/** A value of the input that may change from step to step. */
export type Timed = number | TimeSeries;

export const valueAt = (value: Timed, step: TimeStep): number => (typeof value === "number" ? value : value.at(step));

export class TimeSeries {
  private step = -1;
  private value = 0;

  constructor(
    private readonly timeline: Timeline,
    private readonly values: readonly number[],
  ) {}

  at(step: TimeStep): number {
    if (step.index !== this.step) {
      this.value = 0;
      for (const [record, share] of sharesAt(this.timeline, step)) this.value += share * this.values[record];
      this.step = step.index;
    }
    return this.value;
  }
}

const ATTRIBUTES = {
  NAME: "words",
  NAMES: "words",
  METHOD: METHODS,
  METHODS: "line",
  SFAC: "real",
  SFACS: "line",
  AUTODEALLOCATE: "ignored",
} as const;

/** Stands for a value that is not there, in input and in output. */
export const NO_VALUE = 3e30;

/** The series of some TS6 files, by name in upper case. */
export function readTimeSeries(names: FileName[], files: InputFiles, extended: boolean): Map<string, TimeSeries> {
  const all = new Map<string, TimeSeries>();
  for (const fileName of names) {
    const file = new BlockFile(fileName, { blocks: ["ATTRIBUTES", "TIMESERIES"] }, files);
    const attributes = file.keywords("ATTRIBUTES", ATTRIBUTES);
    const { METHODS: methods, SFACS: factors } = attributes;
    const block = file.block("TIMESERIES");
    const columns = (attributes.NAME ?? attributes.required("NAMES")).map((name) => {
      const method = methods ? readChoice(methods, `the method of ${name}`, METHODS) : attributes.required("METHOD");
      const factor = factors?.real(`the factor of ${name}`) ?? attributes.SFAC ?? 1;
      const [times, values]: number[][] = [[], []];
      if (all.has(name)) throw file.error(`the time series ${name} is defined twice`);
      all.set(name, new TimeSeries({ name, place: block.place, method, times, extended }, values));
      return { name, factor, times, values };
    });
    for (const line of block.lines()) {
      const time = line.real("the time");
      for (const { name, factor, times, values } of columns) {
        const value = line.real(name);
        if (value === NO_VALUE) continue;
        if (time < times[times.length - 1]) throw line.error(`the time ${time} is earlier than the one before it`);
        if (!Number.isFinite(value * factor)) throw line.error(`${name} times its factor is too large`);
        times.push(time);
        values.push(value * factor);
      }
    }
  }
  return all;
}
