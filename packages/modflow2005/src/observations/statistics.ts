import { InputError, type Place } from "@adj/base";
import type { ListInput } from "@adj/fortran";
import type { PackageOptions } from "./package-file.js";

export interface Statistic {
  value: number;
  /** Replaces `value` for a change in head. */
  changeValue: number;
  flag: number;
  plotSymbol: number;
}

type Layout = PackageOptions["layout"];

const isFlag = (value: number): boolean => [0, 1, 2, 3].includes(value);

/** The factor on all of a file's variances. */
export function readVarianceFactor(input: ListInput, layout: Layout): number {
  if (layout === "plain") return 1;
  const factor = input.real("EVF, which weighted observations need after the time multiplier");
  if (factor <= 0) throw input.error(`EVF is ${factor}, but must be positive`);
  return factor;
}

export function readStatistic(input: ListInput, layout: Layout): Statistic | undefined {
  if (layout === "plain") return undefined;
  const value = input.real("STATISTIC, which weighted observations need");
  return { value, changeValue: value, flag: input.integer("STAT-FLAG"), plotSymbol: input.integer("PLOT-SYMBOL", 0) };
}

/** A line of a head series has `STATISTIC STAT-FLAG`, or MODFLOW-2000's `STATh STATdd STAT-FLAG PLOT-SYMBOL`. */
export function readSeriesStatistic(input: ListInput, layout: Layout): Statistic | undefined {
  if (layout === "plain") return undefined;
  const value = input.real("STATISTIC, which weighted observations need");
  const second = input.real(layout === "weighted" ? "STAT-FLAG" : "STATdd");
  const third = layout === "weighted" ? input.real("STAT-FLAG", NaN) : input.real("STAT-FLAG");
  const plotSymbol = input.integer("PLOT-SYMBOL", NaN);
  const long = { value, changeValue: second, flag: third, plotSymbol: plotSymbol || 0 };
  if (layout === "modflow-2000" || !Number.isNaN(plotSymbol)) return long;
  if (!isFlag(third)) return { value, changeValue: value, flag: second, plotSymbol: 0 };
  if (!isFlag(second)) return long;
  throw input.error(
    "three values after HOBS could be STATISTIC STAT-FLAG PLOT-SYMBOL or STATh STATdd STAT-FLAG: " +
      "give two (STATISTIC STAT-FLAG) or all four (STATh STATdd STAT-FLAG PLOT-SYMBOL)",
  );
}

export function weightOf(
  statistic: Pick<Statistic, "value" | "flag"> | undefined,
  varianceFactor: number,
  { name, observed }: { name: string; observed: number },
  at: Place,
): number {
  if (!statistic) return 1;
  const { value, flag } = statistic;
  const refuse = (reason: string): InputError => new InputError(`observation ${name}: ${reason}`, at);
  if (!isFlag(flag)) throw refuse(`STAT-FLAG is ${flag}, but must be 0, 1, 2 or 3`);
  if (value < 0 || (value === 0 && flag !== 3)) throw refuse(`STATISTIC is ${value}, but must be positive`);
  if (flag === 3) return value;
  if (flag === 2 && observed === 0) throw refuse("STAT-FLAG 2 scales by the observed value, which is 0");
  const weight = 1 / (varianceFactor * [value, value ** 2, (value * observed) ** 2][flag]);
  if (!Number.isFinite(weight)) throw refuse(`STATISTIC ${value} gives an infinite weight`);
  return weight;
}
