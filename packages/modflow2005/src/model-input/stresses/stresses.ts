import { readGage } from "../streams/gage.js";
import { readRes } from "../streams/res.js";
import { readSfr } from "../streams/sfr.js";
import { readStr } from "../streams/str.js";
import { readFhb } from "../wells/fhb.js";
import { readMnw2 } from "../wells/mnw2.js";
import { readUzf } from "../unsaturated/uzf.js";
import { readIbs, readSub } from "../interbeds.js";
import { readLak } from "../lakes/lak.js";
import { readEts, readEvt, readRch } from "./areal-packages.js";
import { readChd, readDrn, readDrt, readGhb, readRiv } from "./boundaries.js";
import { readHfb } from "./hfb.js";
import type { PeriodReader, StressContext, StressPackage } from "./stress-package.js";
import { readWel } from "./wel.js";

/** In MODFLOW's order. */
const PACKAGES: Record<string, StressPackage> = {
  WEL: readWel,
  DRN: readDrn,
  RIV: readRiv,
  EVT: readEvt,
  GHB: readGhb,
  RCH: readRch,
  RES: readRes,
  STR: readStr,
  IBS: readIbs,
  CHD: readChd,
  SFR: readSfr,
  LAK: readLak,
  HFB6: readHfb,
  ETS: readEts,
  DRT: readDrt,
  GAGE: readGage,
  FHB: readFhb,
  MNW2: readMnw2,
  UZF: readUzf,
  SUB: readSub,
};

/** Gives undefined for a step whose fault has been reported, where reading goes on after one. */
export type Attempt = <Result>(step: () => Result) => Result | undefined;

/** Fills each period's tables. Packages take turns period by period, as in MODFLOW, because they may share a unit. */
export function readStresses(context: StressContext, attempt: Attempt): void {
  const readers = new Set<PeriodReader>();
  const strata = context.properties.makeTable?.(context.numbering.nodeOfCell, context.tables.length);
  if (strata) {
    const index = context.tables.push(strata) - 1;
    readers.add(() => [index]);
  }
  for (const [type, readPackage] of Object.entries(PACKAGES)) {
    if (context.nameFile.entry(type)) attempt(() => readers.add(readPackage(context.nameFile.open(type)!, context)));
  }
  const { tables: all, shelf } = context;
  let shelved = 0;
  context.dis.periods.forEach((period, index) => {
    period.tables = [...readers].flatMap((readPeriod) => {
      const tables = attempt(() => readPeriod(index));
      if (!tables) readers.delete(readPeriod);
      if (!tables || Array.isArray(tables)) return tables ?? [];
      period.stepTables = tables.bySteps.map((own, step) => [...(period.stepTables?.[step] ?? []), ...own]);
      return [];
    });
    for (; shelved < all.length; shelved++) all[shelved] = shelf.keep(all[shelved]);
  });
}
