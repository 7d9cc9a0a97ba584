import { readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { shellWith } from "../packages/cli/test/_shell.js";
import { modflow6, older, sfr } from "./_stream-models.js";

async function outputsOf(t, files, name) {
  const { folder, run } = shellWith(t, files);
  const { status, stderr } = await run(`adj forward ${name} --threads 1 -o m.fwd`);
  t.is(status, 0, stderr);
  return (file) => readFileSync(join(folder, file));
}

const numbersIn = (text) =>
  `${text}`
    .split("\n")
    .map((line) =>
      line
        .trim()
        .split(/[\s,]+/)
        .map(Number),
    )
    .filter((row) => row.length > 1 && !row.some(Number.isNaN));

function assertNear(t, actual, expected, share) {
  t.is(actual.length, expected.length);
  expected.forEach((value, n) =>
    t.true(Math.abs(actual[n] - value) <= share * Math.abs(value), `${n}: ${actual[n]} against ${value}`),
  );
}

const GAGED = older(
  {
    sfr: sfr({ header: "8 4 0 0 86400 1e-9 60 61", priority: -3, diverted: 1900, weather: "30 0.02 0.01" }),
    gage: "2\n3 1 62 4\n2 1 63 5\n",
    oc: "COMPACT BUDGET\nPERIOD 1 STEP 1\nSAVE BUDGET\n",
  },
  "DATA(BINARY) 60 m.cbc\nDATA 61 reaches.txt\nDATA 62 a.gage\nDATA 63 b.gage\n",
);

// The expected numbers are those that MODFLOW writes.
test("gages, the table of reaches and the budget are MODFLOW-2005's", async (t) => {
  const read = await outputsOf(t, GAGED, "m.nam");
  t.regex(
    `${read("a.gage")}`,
    /^ "GAGE No\. {2}1: {2}K,I,J Coord\. = {3}1, {2}2, {2}3; {2}STREAM SEGMENT = {3}3; {2}REACH = {3}1 "\n +"DATA: Time +Stage +Flow/,
  );
  assertNear(
    t,
    numbersIn(read("a.gage"))[3],
    [1.03, 20.22799, 1764.8036, 0.032535556, 4, 1832.4018, 4, 8, 13.636364, 178.18182, 0.81283707, 0.81283707],
    1e-6,
  );
  assertNear(t, numbersIn(read("b.gage"))[0], [1, 20.231002, 2122.126, 2122.126, 4022.126], 1e-6);
  const reaches = numbersIn(read("reaches.txt"));
  t.is(reaches.length, 8);
  assertNear(
    t,
    reaches[7],
    [1, 2, 6, 4, 2, 4064.3, 36.202, 4039.7, 16.36, 4.8, 9.6, 19.1988, 0.06248, 4, 261.8, 0.1383],
    1e-4,
  );
  const [into, outOf] = [...`${read("m.lst")}`.matchAll(/STREAM LEAKAGE = +(\S+)\n/g)].map(([, rate]) => Number(rate));
  const budget = read("m.cbc");
  t.is(budget.toString("latin1", 8, 24), "  STREAM LEAKAGE");
  const saved = reaches.map((_, n) => budget.readFloatLE(budget.length - 60 + 8 * n));
  assertNear(
    t,
    saved,
    reaches.map((row) => row[6]),
    1e-4,
  );
  assertNear(t, [into - outOf], [saved.reduce((sum, flow) => sum + flow)], 1e-4);
});

const TYPES =
  "STAGE DEPTH WET-PERIMETER WET-AREA WET-WIDTH INFLOW UPSTREAM-FLOW RUNOFF EVAPORATION SFR OUTFLOW DOWNSTREAM-FLOW";
const OBSERVED = [
  ...TYPES.split(" ").map((type) => `${type} 5`),
  "EXT-INFLOW 1",
  "EXT-OUTFLOW 8",
  "SFR lower",
  "TO-MVR 5",
];

const OBSERVED6 = modflow6({
  options: ["OBS6 FILEIN m.obs", "BUDGETCSV FILEOUT budget.csv"],
  first: ["5 EVAPORATION 0.05", "5 RUNOFF 40", "2 RAINFALL 0.02"],
  files: {
    "m.obs": `BEGIN CONTINUOUS FILEOUT sfr.csv\n${OBSERVED.map((what, n) => `o${n} ${what}\n`).join("")}END CONTINUOUS\n`,
  },
});

test("SFR's observations and budget are MODFLOW 6's", async (t) => {
  const read = await outputsOf(t, OBSERVED6, "mfsim.nam");
  assertNear(
    t,
    numbersIn(read("sfr.csv"))[3],
    [
      1.03, 20.130363, 0.030363387, 4, 0.12145355, 4, 1672.5552, 1672.5552, 40, 20, 135.44578, -1557.1094, -1557.1094,
      2500, -2019.1507, 373.40445, 3e30,
    ],
    1e-6,
  );
  assertNear(
    t,
    numbersIn(read("budget.csv"))[3].slice(0, -1),
    [1.03, 0, 8, 0, 40, 2500, 0, 0, 508.84926, 0, 20, 0, 0, 2019.1507, 0, 2548, 2548],
    1e-6,
  );
});
