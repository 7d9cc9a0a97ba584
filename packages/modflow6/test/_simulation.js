// A small simulation with every simple boundary, as its files' contents by name.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

export const block = (name, ...lines) => `BEGIN ${name}\n${lines.join("\n")}\nEND ${name.split(" ")[0]}\n`;
const options = (...lines) => block("OPTIONS", ...lines);
const most = (count, ...more) => block("DIMENSIONS", `MAXBOUND ${count}`, ...more);
const observed = (type, ...lines) => ({ [`${type}.obs`]: block(`CONTINUOUS FILEOUT ${type}.csv`, ...lines) });
const common = (type) => ["BOUNDNAMES", `OBS6 FILEIN ${type}.obs`];

const TYPES = ["DIS", "IC", "NPF", "STO", "OC", "CHD", "WEL", "DRN", "RIV", "GHB", "RCH", "EVT"];

export const SIMULATION = {
  "mfsim.nam":
    block("TIMING", "TDIS6 sim.tdis") +
    block("MODELS", "GWF6 m.nam west") +
    block("EXCHANGES") +
    block("SOLUTIONGROUP 1", "IMS6 sim.ims west"),
  "sim.tdis":
    options("TIME_UNITS days") + block("DIMENSIONS", "NPER 3") + block("PERIODDATA", "1 1 1", "6 2 2", "4 1 1"),
  "sim.ims":
    block("NONLINEAR", "OUTER_DVCLOSE 1e-11", "OUTER_MAXIMUM 500") +
    block("LINEAR", "INNER_DVCLOSE 1e-12", "INNER_RCLOSE 1e-11", "LINEAR_ACCELERATION BICGSTAB"),
  "m.nam":
    options("SAVE_FLOWS") +
    block("PACKAGES", ...TYPES.map((type) => `${type}6 m.${type.toLowerCase()}`), "RCH6 ponds.rch ponds", "OBS6 m.obs"),
  "m.dis":
    block("DIMENSIONS", "NLAY 2", "NROW 2", "NCOL 4") +
    block(
      "GRIDDATA",
      "DELR\nINTERNAL FACTOR 10\n8 10 12 10\nDELC\nCONSTANT 90\nTOP\nCONSTANT 30",
      "BOTM LAYERED\nCONSTANT 10\nCONSTANT 0\nIDOMAIN\nINTERNAL\n15*1 0",
    ),
  "m.ic": block("GRIDDATA", "STRT", "CONSTANT 21"),
  "m.npf": block("GRIDDATA", "ICELLTYPE LAYERED\nCONSTANT 1\nCONSTANT 0", "K\nOPEN/CLOSE k.txt", "K33\nCONSTANT 0.2"),
  "k.txt": "2 3 4 5\n3 2 5 4\n8*6\n",
  "m.sto":
    block("GRIDDATA", "ICONVERT LAYERED\nCONSTANT 1\nCONSTANT 0", "SS\nCONSTANT 1e-4", "SY\nCONSTANT 0.05") +
    block("PERIOD 1", "STEADY-STATE") +
    block("PERIOD 2", "TRANSIENT"),
  "m.oc":
    options("HEAD FILEOUT m.hds", "BUDGET FILEOUT m.cbc", "BUDGETCSV FILEOUT budget.csv") +
    block("PERIOD 1", "SAVE HEAD ALL", "SAVE BUDGET LAST"),
  "m.chd":
    options(...common("chd"), "AUXILIARY scale", "AUXMULTNAME scale") +
    most(3) +
    block("PERIOD 1", "1 1 1 11 2 edge", "1 2 1 21.5 1 edge", "2 1 1 21 1 deep") +
    block("PERIOD 3", "1 1 1 11 2 edge", "1 2 1 21.5 1 edge"),
  "m.wel":
    options(...common("wel"), "AUTO_FLOW_REDUCE 0.7", "TS6 FILEIN m.ts", "AUXILIARY share", "AUXMULTNAME share") +
    most(2) +
    block("PERIOD 1", "1 2 3 pumping 0.5 'town well'", "2 1 2 farm 1 farm"),
  "m.ts":
    block("ATTRIBUTES", "NAMES pumping farm", "METHODS stepwise linearend", "SFACS -2 1") +
    block("TIMESERIES", "0 40 -20", "2 90 3e30", "11 10 -35"),
  "riv.ts": block("ATTRIBUTES", "NAME stage", "METHOD linear") + block("TIMESERIES", "0 20", "2 21", "11 19.5"),
  "m.drn":
    options(...common("drn"), "AUXILIARY depth", "AUXDEPTHNAME depth") +
    most(2) +
    block("PERIOD 1", "1 1 3 19 30 4 ditch", "1 1 2 22 25 -3 ditch") +
    block("PERIOD 3"),
  "m.riv": options(...common("riv"), "TS6 FILEIN riv.ts") + most(1) + block("PERIOD 1", "1 1 4 stage 50 15 creek"),
  "m.ghb": options(...common("ghb")) + most(1) + block("PERIOD 2", "2 2 3 23 12 lake"),
  "m.rch":
    options("READASARRAYS", "TAS6 FILEIN m.tas") +
    block("PERIOD 1", "RECHARGE", "CONSTANT 1e-3") +
    block("PERIOD 2", "RECHARGE TIMEARRAYSERIES rain"),
  "m.tas":
    block("ATTRIBUTES", "NAME rain", "METHOD linear", "SFAC 1e-3") +
    block("TIME 0", "CONSTANT 1") +
    block("TIME 11", "INTERNAL", "1 2 3 4", "4 3 2 1"),
  "ponds.rch": options(...common("rch")) + most(1) + block("PERIOD 1", "2 2 2 2e-3 pond"),
  "m.evt":
    options(...common("evt"), "SURF_RATE_SPECIFIED") +
    most(2, "NSEG 2") +
    block("PERIOD 1", "1 2 2 22 2e-3 4 0.5 0.3 0.8 marsh", "1 2 4 18 1e-3 4 0.5 0.3 0.8 marsh"),
  "m.obs":
    block("CONTINUOUS FILEOUT m.csv", "h1 HEAD 1 2 3", "dd DRAWDOWN 2 1 2", "across FLOW-JA-FACE 1 1 3 1 1 2") +
    block("CONTINUOUS FILEOUT m.bsv BINARY", "h2 HEAD 2 1 4"),
  ...observed("chd", "edge CHD edge", "deep CHD 2 1 1"),
  ...observed("wel", "town WEL 'town well'", "short WEL-REDUCTION 1 2 3"),
  ...observed("drn", "ditch DRN ditch"),
  ...observed("riv", "creek RIV 1 1 4"),
  ...observed("ghb", "lake GHB lake"),
  ...observed("rch", "pond RCH pond"),
  ...observed("evt", "marsh EVT marsh"),
};

/** The same, joined to a second model of two cells. */
export const TWO_MODELS = {
  ...SIMULATION,
  "mfsim.nam":
    block("TIMING", "TDIS6 sim.tdis") +
    block("MODELS", "GWF6 m.nam west", "GWF6 e.nam east") +
    block("EXCHANGES", "GWF6-GWF6 sim.exg west east") +
    block("SOLUTIONGROUP 1", "IMS6 sim.ims west east"),
  "sim.exg":
    options("SAVE_FLOWS", ...common("exg")) +
    block("DIMENSIONS", "NEXG 2") +
    block("EXCHANGEDATA", "2 1 4 1 1 1 1 50 50 90 seam", "2 1 1 1 1 2 1 40 50 90 seam"),
  "e.nam": block("PACKAGES", "DIS6 e.dis", "IC6 m.ic", "NPF6 e.npf", "WEL6 e.wel", "OBS6 e.obs"),
  "e.dis":
    block("DIMENSIONS", "NLAY 1", "NROW 1", "NCOL 2") +
    block("GRIDDATA", "DELR\nCONSTANT 100\nDELC\nCONSTANT 90\nTOP\nCONSTANT 10\nBOTM\nCONSTANT 0"),
  "e.npf": block("GRIDDATA", "ICELLTYPE\nCONSTANT 0\nK\nCONSTANT 4"),
  "e.wel": most(1) + block("PERIOD 1", "1 1 2 -15"),
  ...observed("e", "h1 HEAD 1 1 2"),
  ...observed("exg", "seam FLOW-JA-FACE seam", "first FLOW-JA-FACE 1"),
};

/** The files with a piece of one replaced. */
export function edited(files, name, from, to) {
  const text = files[name].replace(from, to);
  if (text === files[name]) throw new Error(`${name} does not hold ${from}`);
  return { ...files, [name]: text };
}

/** Writes the files to a folder that lasts as long as the test. */
export function writeSimulation(t, files) {
  const folder = mkdtempSync(join(tmpdir(), "adj-mf6-"));
  t.teardown(() => rmSync(folder, { recursive: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
