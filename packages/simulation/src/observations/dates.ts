import { InputError, type Place } from "@adj/base";
import { SECONDS } from "../time-units.js";

/** What ties a model's time to dates. */
export interface Calendar {
  /** As the model's files write it. */
  start: string;
  /** From 1 for seconds to 5 for years, or 0 if the model does not say. */
  timeUnit: number;
}

type Order = "day first" | "month first";

const MONTHS = "january february march april may june july august september october november december".split(" ");
const CLOCK = /(?:t|\s+)(\d\d?):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*([ap]m)?\s*(z|[+-]\d\d:?\d\d)?$/;

/** Milliseconds on the calendar as written, for each order in which a text is a date. `offset` is its time zone's. */
function readings(text: string): { times: Partial<Record<Order, number>>; offset?: number } {
  const lower = text.trim().toLowerCase();
  const [, hour = "0", minute = "0", second = "0", half, zone] = CLOCK.exec(lower) ?? [];
  const words = lower
    .replace(CLOCK, "")
    .split(/[\s,./-]+/)
    .filter(Boolean);
  const hours = half ? (Number(hour) % 12) + (half === "pm" ? 12 : 0) : Number(hour);
  const seconds = 3600 * hours + 60 * Number(minute) + Number(second);
  const at = (year: string, month: string, day: string): number | undefined => {
    const number = /^\d\d?$/.test(month)
      ? Number(month) - 1
      : MONTHS.findIndex((name) => month.length > 2 && name.startsWith(month));
    if (!/^\d{4}$/.test(year) || !/^\d\d?$/.test(day) || seconds > 86_400 || Number(minute) > 59) return undefined;
    const date = new Date(0);
    date.setUTCFullYear(Number(year), number, Number(day));
    return date.getUTCMonth() === number ? date.getTime() + 1000 * seconds : undefined;
  };
  if (words.length !== 3) return { times: {} };
  const [a, b, c] = words;
  const isPlain = a.length === 4 && /^\d/.test(a);
  const named = /^[a-z]/.test(a) ? at(c, a, b) : /^[a-z]/.test(b) && !isPlain ? at(c, b, a) : undefined;
  const [dayFirst, monthFirst] = isPlain ? [at(a, b, c), at(a, b, c)] : [named ?? at(c, b, a), named ?? at(c, a, b)];
  const [, sign, zoneHours, zoneMinutes] = /([+-])(\d\d):?(\d\d)/.exec(zone ?? "") ?? [];
  const offset = zone
    ? (sign === "-" ? -60_000 : 60_000) * (60 * Number(zoneHours ?? 0) + Number(zoneMinutes ?? 0))
    : undefined;
  return { times: { "day first": dayFirst, "month first": monthFirst }, offset };
}

/** True for what is meant as a date, and as no number. */
export const looksLikeDate = (text: string): boolean =>
  /^(\d+|[a-z]{3,})[-/. ]+(\d+|[a-z]{3,})[-/., ]+\d+/i.test(text) && !/^\d{1,3}([. ]\d{3})+([.,]\d*)?$/.test(text);

const iso = (time: number): string => new Date(time).toISOString().slice(0, 10);

/** Turns a sheet's dates into a model's times. `03/04/2020` has two readings, so the sheet's other dates decide. */
export class SheetDates {
  private decided?: { order?: Order };

  /** @param visitTexts Goes through every date of the sheet. It is called once at most. */
  constructor(
    private readonly calendar: Calendar | undefined,
    private readonly visitTexts: (visitor: (text: string) => void) => void,
  ) {}

  time(text: string, name: string, at: Place): number {
    const fault = (reason: string): InputError =>
      new InputError(`observation ${name} has the date "${text}", ${reason}`, at);
    const { calendar } = this;
    if (!calendar) throw fault("but the model has no start date: give a time from the start of the run");
    if (!calendar.timeUnit) throw fault("but the model has no unit of time");
    const { times: starts, offset: startOffset } = readings(calendar.start);
    const start = new Set(Object.values(starts).filter((time) => time !== undefined));
    if (start.size !== 1)
      throw fault(
        `but the model's start date "${calendar.start}" is ${start.size ? "ambiguous" : "no date"}: write it as YYYY-MM-DD`,
      );

    const { times, offset } = readings(text);
    const possible = [...new Set(Object.values(times).filter((time) => time !== undefined))];
    if (!possible.length) throw fault("which is no date: write it as YYYY-MM-DD, with a year of four digits");
    const order = possible.length > 1 ? (this.decided ??= { order: this.decide() }).order : undefined;
    if (possible.length > 1 && !order)
      throw fault(`which is ambiguous: it could be ${possible.map(iso).join(" or ")}. Write it as YYYY-MM-DD`);
    const shift = offset === undefined || startOffset === undefined ? 0 : startOffset - offset;
    const elapsed = (order ? times[order]! : possible[0]) + shift - [...start][0];
    if (elapsed < 0) throw fault(`before the start of the run on ${iso([...start][0])}`);
    return elapsed / (1000 * SECONDS[calendar.timeUnit - 1]);
  }

  private decide(): Order | undefined {
    const shown = new Set<Order>();
    this.visitTexts((text) => {
      const fitting = Object.entries(readings(text).times).filter(([, time]) => time !== undefined);
      if (fitting.length === 1) shown.add(fitting[0][0] as Order);
    });
    return shown.size === 1 ? [...shown][0] : undefined;
  }
}
