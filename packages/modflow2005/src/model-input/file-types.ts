import { InputError, printable, suggestion, type Warn } from "@adj/base";
import type { NameFile } from "./name-file.js";

export const FLOW_PACKAGES = ["LPF", "UPW", "BCF6", "HUF2"] as const;

const MODEL_FILES = [
  ...FLOW_PACKAGES,
  ..."DIS BAS6 MULT ZONE PVAL HFB6 WEL DRN RIV EVT GHB RCH CHD ETS DRT".split(" "),
  ..."SFR STR RES".split(" "),
  ..."FHB MNW2 MNWI".split(" "),
  ..."KDEP IBS SUB".split(" "),
  "UZF",
  "LAK",
];

const SUPPORTED = [
  ...MODEL_FILES,
  ..."PCG SIP DE4 GMG PCGN NWT SOR LMG".split(" "),
  ..."OBS SEN HOB DROB RVOB GBOB CHOB DTOB STOB GAGE ADJ COBS OC LIST GLOBAL DATA DATA(BINARY)".split(" "),
];

/** These leave the flow as it is. */
const PASSED_OVER = new Map(
  Object.entries({
    LMT6: "no link file for MT3DMS is written",
    LMT7: "no link file for MT3DMS is written",
    LMT8: "no link file for MT3DMS is written",
    WHS: "it is Visual MODFLOW's solver, and adj has its own",
    ASP: "it is GMS's link to PEST",
    HYD: "no hydrographs are written",
    PES: "parameters are not estimated",
    UNC: "no uncertainty analysis is made",
    ADV2: "advective-transport observations are left out",
    COB: "concentration observations are left out",
    SFOB: "streamflow observations are left out",
  }),
);
for (const type of "GWT BTN ADV DSP SSM RCT GCG TOB HSS FTL".split(" ")) {
  PASSED_OVER.set(type, "solute transport is not simulated");
}

const REFUSED = new Map(
  Object.entries({
    AG: "agricultural water use",
    BFH: "boundary flows and heads of a refined grid",
    BFH2: "boundary flows and heads of a refined grid",
    CFP: "conduit flow",
    CLN: "connected linear networks",
    DAF: "DAFLOW streams",
    DAFG: "DAFLOW streams",
    DISU: "unstructured grid",
    FMP: "farm process",
    GFD: "general finite differences",
    GNC: "ghost nodes",
    GWM: "groundwater management",
    LVDA: "variable-direction anisotropy",
    MNW1: "multi-node wells",
    NRS: "Newton-Raphson conduit solver",
    RIP: "riparian evapotranspiration",
    SMS: "MODFLOW-USG solver",
    SWI2: "seawater intrusion",
    SWR: "surface-water routing",
    SWT: "water-table subsidence",
    VDF: "variable-density flow",
    VSC: "variable viscosity",
  }),
);

/** Reports the file types that are unknown, and then in one error all that are refused. */
export function checkFileTypes({ entries }: NameFile, warn: Warn, report: (error: InputError) => void): void {
  const refused = entries.filter(({ type }) => REFUSED.has(type));
  if (refused.length > 0) {
    const names = refused.map(({ type }) => `${type} (${REFUSED.get(type)})`).join(", ");
    const [packages, they] = refused.length > 1 ? ["packages", "They change"] : ["package", "It changes"];
    report(
      new InputError(`unsupported ${packages}: ${names}. ${they} the flow, so cannot be left out`, refused[0].place),
    );
  }
  for (const { type, unit, place } of entries) {
    if (unit < 1 && MODEL_FILES.includes(type)) {
      const advice = "give it a positive unit, or remove the line";
      report(
        new InputError(`${type} has unit ${unit}, so MODFLOW would leave it out without a word: ${advice}`, place),
      );
    }
    if (PASSED_OVER.has(type)) warn(`${type} is passed over: ${PASSED_OVER.get(type)}.`);
    else if (!SUPPORTED.includes(type) && !REFUSED.has(type)) {
      const known = [...SUPPORTED, ...PASSED_OVER.keys(), ...REFUSED.keys()];
      const hint = known.includes(`${type}6`) ? ` Did you mean ${type}6?` : suggestion(type, known);
      report(new InputError(`unknown file type ${printable(type.slice(0, 40))}.${hint}`, place));
    }
  }
}
