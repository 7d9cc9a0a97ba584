import { LakeStatus, type TimeStep } from "@adj/flow";
import type { Block } from "../blocks/block.js";
import type { PackageInput } from "../package/package-input.js";
import { type Timed, valueAt } from "../series/time-series.js";
import type { LakeRow, LakFile, OutletRow } from "./lak-file.js";

const STATUSES = { ACTIVE: LakeStatus.Active, CONSTANT: LakeStatus.Held, INACTIVE: LakeStatus.Inactive };

const OF_LAKES = {
  STAGE: "timed",
  RAINFALL: "timed",
  EVAPORATION: "timed",
  RUNOFF: "timed",
  INFLOW: "timed",
  WITHDRAWAL: "timed",
} as const;
const OF_OUTLETS = { RATE: "timed", INVERT: "timed", WIDTH: "timed", ROUGH: "timed", SLOPE: "timed" } as const;
const SETTINGS = { STATUS: ["ACTIVE", "CONSTANT", "INACTIVE"], ...OF_LAKES, ...OF_OUTLETS, AUXILIARY: "word" } as const;

export type LakeSetting = keyof typeof OF_LAKES | keyof typeof OF_OUTLETS;

/** The settings of the lakes and outlets, each of which holds until it is given again. */
export class LakePeriods {
  status: Uint8Array;
  private readonly values: Record<LakeSetting, Timed[]>;
  private readonly auxiliary: Timed[][];
  private readonly blocks: Map<number, Block>;

  constructor(
    file: LakFile,
    private readonly input: PackageInput,
    lakes: LakeRow[],
    outlets: OutletRow[],
  ) {
    const zeros = (): number[] => lakes.map(() => 0);
    const given = (item: "INVERT" | "WIDTH" | "ROUGH" | "SLOPE"): Timed[] => outlets.map((outlet) => outlet[item]);
    this.status = new Uint8Array(lakes.length);
    this.values = {
      STAGE: lakes.map(({ stage }) => stage),
      ...{ RAINFALL: zeros(), EVAPORATION: zeros(), RUNOFF: zeros(), INFLOW: zeros(), WITHDRAWAL: zeros() },
      RATE: outlets.map(() => 0),
      ...{ INVERT: given("INVERT"), WIDTH: given("WIDTH"), ROUGH: given("ROUGH"), SLOPE: given("SLOPE") },
    };
    this.auxiliary = lakes.map(({ auxiliary }) => [...auxiliary]);
    this.blocks = file.periods();
  }

  /** Call it for each step in turn. */
  enter(step: TimeStep): void {
    const block = step.indexInPeriod === 0 && this.blocks.get(step.period);
    if (!block) return;
    for (const setting of this.input.settings(block, SETTINGS)) {
      const { index, keyword, line } = setting;
      const [noun, count] = keyword in OF_OUTLETS ? ["outlet", this.values.RATE.length] : ["lake", this.status.length];
      if (index < 0 || index >= count)
        throw line.error(`${keyword} is for ${noun} ${index + 1}, but the package has ${count}`);
      if (setting.keyword === "STATUS") {
        if (this.status[index] !== STATUSES[setting.value])
          this.status = this.status.with(index, STATUSES[setting.value]);
      } else if (setting.keyword === "AUXILIARY") {
        const column = this.input.auxiliaryNames.indexOf(setting.value.toUpperCase());
        if (column >= 0) this.auxiliary[index][column] = this.input.timed(line, setting.value);
      } else {
        const isUnsigned = keyword in OF_LAKES && keyword !== "STAGE";
        if (isUnsigned && typeof setting.value === "number" && setting.value < 0)
          throw line.error(`${keyword} of lake ${index + 1} is ${setting.value}, but cannot be negative`);
        this.values[setting.keyword][index] = setting.value;
      }
    }
  }

  valuesAt(setting: LakeSetting, step: TimeStep): Float64Array {
    return Float64Array.from(this.values[setting], (value) => valueAt(value, step));
  }

  /** Each with a value for every lake. */
  auxiliaryAt(step: TimeStep): { name: string; values: number[] }[] {
    return this.input.auxiliaryNames.map((name, column) => ({
      name,
      values: this.auxiliary.map((row) => valueAt(row[column], step)),
    }));
  }
}
