import { FREE_WELL, WellStatus, type WellControl } from "@adj/flow";
import type { Line } from "@adj/fortran";
import type { Block } from "../blocks/block.js";
import type { PackageInput } from "../package/package-input.js";
import type { Timed } from "../series/time-series.js";
import type { MawWell } from "./maw-wells.js";

const STATUSES = { ACTIVE: WellStatus.Active, INACTIVE: WellStatus.Closed, CONSTANT: WellStatus.Held } as const;

const SETTINGS = {
  STATUS: ["ACTIVE", "INACTIVE", "CONSTANT"],
  RATE: "timed",
  WELL_HEAD: "timed",
  FLOWING_WELL: "line",
  RATE_SCALING: "line",
  HEAD_LIMIT: "line",
  SHUT_OFF: "line",
  AUXILIARY: "line",
} as const;

/** What the PERIOD blocks have said of a well so far. */
export interface WellSettings {
  control: WellControl;
  rate: Timed;
  head: Timed;
  auxiliary: Timed[];
}

export const firstSettings = ({ start, auxiliary }: MawWell): WellSettings => ({
  control: { ...FREE_WELL },
  rate: 0,
  head: start,
  auxiliary,
});

/** Each setting holds until another replaces it. */
export function readSettings(block: Block, wells: WellSettings[], input: PackageInput): void {
  for (const setting of input.settings(block, SETTINGS)) {
    const { index, line } = setting;
    const well = wells[index];
    if (!well) throw line.error(`there is no well ${index + 1}: NMAWWELLS is ${wells.length}`);
    const { control } = well;
    switch (setting.keyword) {
      case "STATUS":
        control.status = STATUSES[setting.value];
        break;
      case "RATE":
        well.rate = setting.value;
        break;
      case "WELL_HEAD":
        well.head = setting.value;
        break;
      case "FLOWING_WELL":
        control.spillLevel = line.real("fwelev");
        control.spillConductance = Math.max(line.real("fwcond"), 0);
        control.spillLength = notNegative(line, "fwrlen");
        if (control.spillConductance === 0) control.spillLevel = NaN;
        break;
      case "RATE_SCALING":
        control.fadeLevel = line.real("pump_elevation");
        control.fadeLength = notNegative(line, "scaling_length");
        break;
      case "HEAD_LIMIT":
        control.limit = line.accept("OFF") ? NaN : line.real("HEAD_LIMIT");
        break;
      case "SHUT_OFF":
        control.stopBelow = Math.max(line.real("minrate"), 0);
        control.restartAbove = line.real("maxrate");
        if (control.stopBelow > 0 && control.restartAbove <= control.stopBelow)
          throw line.error("maxrate of SHUT_OFF must exceed minrate");
        break;
      case "AUXILIARY": {
        const name = line.keyword();
        const column = input.auxiliaryNames.indexOf(name);
        if (column >= 0) well.auxiliary = well.auxiliary.with(column, input.timed(line, name));
      }
    }
  }
}

function notNegative(line: Line, item: string): number {
  const value = line.real(item);
  if (value < 0) throw line.error(`${item} is ${value}, but cannot be negative`);
  return value;
}
