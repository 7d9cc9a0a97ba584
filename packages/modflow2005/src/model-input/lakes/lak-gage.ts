import { InputError, type Place } from "@adj/base";
import { Contact, interpolate, type LakeGroup, type LakeTable, Real, tablesAt, type TimeStep } from "@adj/flow";
import { formatNumber } from "@adj/fortran";
import type { EntryGroup } from "@adj/simulation";
import type { Gage, GageColumn } from "../streams/gage-columns.js";
import type { StressContext } from "../stresses/stress-package.js";

export interface LakeGageLine {
  /** Of the gage, from 1. */
  number: number;
  /** From 0. */
  lake: number;
  unit: number;
  outputType: number;
  place: Place;
}

/** The rates of the budget. Those with UZF in their names are left out where the model has none. */
const RATES: [name: string, weight: number, ...groups: LakeGroup[]][] = [
  ["Precip.", 1, "rainfall"],
  ["Evap.", -1, "evaporation", "keptEvaporation"],
  ["LAK-Runoff", 1, "runoff"],
  ["UZF-Runoff", 1, "received"],
  ["GW-Inflw", 1, "gain"],
  ["GW-Outflw", 1, "seepage", "gain"],
  ["LAK-to-UZF", 1, "percolation"],
  ["SW-Inflw", 1, "upstream"],
  ["SW-Outflw", 1, "outflow"],
  ["Withdrawal", -1, "withdrawal", "keptWithdrawal"],
  ["Lake-Inflx", 1],
];

const OF_CONNECTIONS: LakeGroup[] = ["gain", "seepage", "percolation", "conductance"];

/** Call it once the lakes' first stress period has been read. It gives no gage for a lake that the model lacks. */
export function lakeGage({ number, lake, unit, outputType, place }: LakeGageLine, context: StressContext): Gage[] {
  const lakes = context.features.find(({ kind }) => kind === "lake");
  const first = context.tables.find((table) => table.kind === "lake");
  if (!lakes || !first || lake >= lakes.count) {
    context.note(place, `gage ${number} is not written, as in MODFLOW, because the model has no lake ${lake + 1}`);
    return [];
  }
  if (outputType < 0 || outputType > 4)
    throw new InputError(`OUTTYPE is ${outputType}, but must be from 0 to 4 for a lake`, place);
  const stage = lakes.initial[lakes.unknowns.stage - lakes.first + lake];
  const { levels, volumes } = first.basins[lake].bathymetry!;
  const start = { stage, volume: interpolate(levels, volumes, Real.of(stage)).value };
  const columns = new LakeColumns(lake, start, context).ofType(outputType);
  const row = (time: number, [level, ...rest]: number[]): string =>
    `    ${[formatNumber(time, "1PE14.7"), formatNumber(level, "F14.7"), ...rest.map((value) => formatNumber(value, "1PE14.7"))].join(" ")}\n`;
  const title = ` "GAGE No.${formatNumber(number, "I3")}:  Lake No. = ${formatNumber(lake + 1, "I3")} "\n`;
  const names = `    "DATA: Time${columns.map(({ name }) => name.padStart(15)).join("")} "\n`;
  const atStart = columns.map((_, column) => [start.stage, start.volume][column] ?? 0);
  return [{ unit, heading: title + names + row(0, atStart), columns, row }];
}

class LakeColumns {
  constructor(
    private readonly lake: number,
    private readonly start: Record<"stage" | "volume", number>,
    private readonly context: StressContext,
  ) {}

  /** The lake's own discrepancy is always 0 here. */
  ofType(type: number): GageColumn[] {
    const state = [this.sum("Stage(H)", ["stage"]), this.sum("Volume", ["volume"])];
    const changes = [
      this.change("Del-H-TS", "stage", (step) => step.index - 1),
      this.change("Del-V-TS", "volume", (step) => step.index - 1),
      this.change("Del-H-Cum", "stage", () => this.lastSteadyStep(1)),
      this.change("Del-V-Cum", "volume", (step) => this.lastSteadyStep(step.period)),
      this.sum("Cum-Prcnt-Err", []),
    ];
    const [stored, kept] = [this.sum("", ["storage"], () => -1), this.sum("", ["keptEvaporation", "keptWithdrawal"])];
    const growth = {
      name: "Vol.Change",
      groupsAt: (step: TimeStep) => [...stored.groupsAt(step), ...kept.groupsAt(step)],
    };
    const error = this.sum("Percent-Err", []);
    return [
      state,
      [...state, ...this.budget(true), error],
      [...state, ...changes],
      [...state, ...this.budget(true), ...changes],
      [...state, growth, ...this.budget(false), error],
    ][type];
  }

  private budget(asVolumes: boolean): GageColumn[] {
    const hasColumns = this.context.nameFile.entry("UZF") !== undefined;
    const rates = RATES.filter(([name]) => hasColumns || !name.includes("UZF")).map(([name, weight, ...groups]) =>
      this.sum(hasColumns ? name : name.replace("LAK-", ""), groups, (step) => weight * (asVolumes ? step.length : 1)),
    );
    // MODFLOW counts the sides alone, and each of them twice.
    return [...rates, this.sum("Total-Cond.", ["conductance"], () => 2)];
  }

  /** @param since The step at whose end the change starts, or -1. A steady step has no change. */
  private change(name: string, group: "stage" | "volume", since: (step: TimeStep) => number): GageColumn {
    return {
      ...this.sum(name, [group]),
      less: (step) => {
        const from = step.steady ? step.index : since(step);
        return from < 0 ? { value: this.start[group] } : { step: from };
      },
    };
  }

  /** Of the periods before one, or -1. */
  private lastSteadyStep(period: number): number {
    const { periods } = this.context.dis;
    const last = periods.slice(0, period).findLastIndex(({ steady }) => steady);
    return periods.slice(0, last + 1).reduce((sum, { steps }) => sum + steps, -1);
  }

  private sum(name: string, groups: LakeGroup[], factorAt: (step: TimeStep) => number = () => 1): GageColumn {
    const { tables, dis } = this.context;
    const groupsAt = (step: TimeStep): EntryGroup[] => {
      const table = tablesAt(dis, step).find((index) => tables[index].kind === "lake")!;
      return groups.map((group) => {
        const entries = Int32Array.from(this.entriesOf(tables[table] as LakeTable, group));
        return {
          tables: entries.map(() => table),
          entries,
          factors: new Float64Array(entries.length).fill(factorAt(step)),
          flows: group,
        };
      });
    };
    return { name, groupsAt };
  }

  private entriesOf({ members, bed, columns, outlets }: LakeTable, group: LakeGroup): number[] {
    const { lake } = this;
    if (group === "outflow") return [...outlets.keys()].filter((outlet) => outlets[outlet].lake === lake);
    if (!OF_CONNECTIONS.includes(group)) return [lake];
    if (group === "percolation" && !columns) return [];
    const { contact } = bed;
    return [...members.keys()].filter(
      (entry) => members[entry] === lake && (group !== "conductance" || contact[entry] === Contact.Side),
    );
  }
}
