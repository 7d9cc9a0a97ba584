// Parameters by layer, period and zone, and observations by coordinates and dates.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { readObservationTable, selectParameters } from "@adj/simulation";
import { readSimulation } from "@adj/stages";
import { shellWith } from "../packages/cli/test/_shell.js";

const PLACED = "#xul:1000; yul:2000; rotation:90; start_datetime:2020-02-27\n";
const modelWith = (recharge = "1\nCONSTANT 0.001\n-1\n-1\n", heading = PLACED) => ({
  "m.nam": `${heading}DIS 10 m.dis\nBAS6 11 m.bas\nLPF 12 m.lpf\nRCH 13 m.rch\nCHD 14 m.chd\n`,
  "m.dis": `2 2 3 3 4 2\n0 0\nCONSTANT 10\nCONSTANT 20\nCONSTANT 10\nCONSTANT 5\nCONSTANT 0\n${"10 2 1 TR\n".repeat(3)}`,
  "m.bas": "FREE\nCONSTANT 1\nCONSTANT 1\n-999\nCONSTANT 12\nCONSTANT 12\n",
  "m.lpf": `0 -888 0\n0 0\n0 0\n1 1\n0 0\n0 0\n${"CONSTANT 0.5\nCONSTANT 0.1\nCONSTANT 0.01\n".repeat(2)}`,
  "m.rch": `1 0\n${recharge}`,
  "m.chd": "1\n1\n2 1 1 11 10\n0\n0\n",
  "zones.txt": "# by rows\n1 1 7\n0 2*7.0\n",
  "points.csv": "name,layer,row,column,time\nEARLY,1,2,3,10\nLATE,1,2,3,30\n",
});

const valuesOf = (csv) =>
  Object.fromEntries(
    csv
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(","))
      .map((cells) => [cells.slice(0, -1).join(" "), Number(cells.at(-1))]),
  );
const near = (t, found, wanted) =>
  t.true(Math.abs(found - wanted) <= 1e-7 * Math.abs(wanted), `${found}, not ${wanted}`);

test("a period's parameter is that of a model with only that period changed, though its table serves all", async (t) => {
  const doubled = modelWith("1\nCONSTANT 0.001\n1\nCONSTANT 0.002\n1\nCONSTANT 0.001\n")["m.rch"];
  const { run } = shellWith(t, { ...modelWith(), "doubled.rch": doubled });
  const wrt = "--obs points.csv --wrt recharge:periods,hk,hk:layers,hk:1:zones=zones.txt,hk:1:zones=ones.txt";
  const simulated = "adj-convert r.sens --to csv --table observations | cut -d, -f1,2";
  const { stdout, stderr } = await run(
    `echo '0 0 0 3 0 0' > ones.txt && adj-forward m.nam ${wrt} -o r.fwd && rm ones.txt && adj-backward r.fwd | adj-assemble -o r.sens && ` +
      `adj-convert r.sens --to csv && echo = && ${simulated} && echo = && ` +
      `adj verify m.nam --obs points.csv --wrt recharge:period=2-3,chd-head:period=2 && ` +
      `cp doubled.rch m.rch && adj run m.nam --obs points.csv --wrt hk -o r.sens && echo = && ${simulated}`,
  );
  const [lumped, before, verdict, after] = stdout.split("\n=\n");
  t.regex(verdict, /Verified/, stderr);
  const found = valuesOf(lumped);
  near(t, found["LATE recharge:period=2"], valuesOf(after).LATE - valuesOf(before).LATE);
  t.is(found["EARLY recharge:period=2"], 0);
  near(t, found["LATE hk:1"] + found["LATE hk:2"], found["LATE hk"]);
  near(
    t,
    [1, 3, 7].reduce((sum, zone) => sum + found[`LATE hk:1:zone=${zone}`], 0),
    found["LATE hk:1"],
  );
});

function loaded(t, files) {
  const { folder } = shellWith(t, files);
  const { simulation } = readSimulation(join(folder, "m.nam"), () => {});
  const observe = (text) => {
    writeFileSync(join(folder, "o.csv"), text);
    return readObservationTable(join(folder, "o.csv"), simulation, () => {});
  };
  return { folder, simulation, observe };
}

test("a part of an input that is not there is an error that says why", (t) => {
  const { folder, simulation } = loaded(t, { ...modelWith(), "short.txt": "1 2\n", "real.txt": "1\n1.5\n" });
  for (const [request, message] of [
    ["hk:3", /the layers are 1 to 2/],
    ["hk:period=1", /hk is no stress/],
    ["recharge:2", /recharge has no value there/],
    ["hk:top", /"top" is not understood/],
    ["hk:1,hk:layers", /names hk:1 twice/],
    [`hk:zones=${join(folder, "short.txt")}`, /it holds 2 zones, but the grid has 6 cells in a layer and 12 in all/],
    [`hk:zones=${join(folder, "real.txt")}`, /line 2: expected a whole number/],
  ])
    t.throws(() => selectParameters(simulation, request.split(",")), { message });
});

test("coordinates and dates name the same observations as cells and times", async (t) => {
  const { observe } = loaded(t, modelWith());
  const plain = await observe("name,layer,row,column,time,observed\nA,1,1,3,3.5,\nB,2,2,1,15,\nC,1,1,1,5,4\n");
  // Turned by a right angle, columns run north from the corner and rows run east.
  const rows = (...dates) =>
    `name,layer,x,y,date,observed\nA,1,1019,2025,${dates[0]},NaN\nB,2,1021,2001,${dates[1]},n/a\nC,1,1001,2009,${dates[2]},4\n`;
  t.deepEqual(await observe(rows("2020-03-01T12:00", "2020-03-13", "3 Mar 2020")), plain);
  t.deepEqual(await observe(rows("01/03/2020 12:00", "13/03/2020", "3.3.2020")), plain);
  t.deepEqual(await observe(rows("3/1/2020 12:00 PM", "3/13/2020", '"March 3, 2020"')), plain);
});

test("ambiguous dates and points outside the grid are errors that say so", async (t) => {
  const { observe } = loaded(t, modelWith());
  for (const [row, message] of [
    ["1,1001,2001,03/04/2020", /line 2: .*ambiguous: it could be 2020-04-03 or 2020-03-04/],
    ["1,1001,2001,2020-02-30", /is no date/],
    ["1,1001,2001,2020-01-01", /before the start of the run on 2020-02-27/],
    ["1,999,2001,1", /outside the grid, which has x from 1000 to 1040 and y from 2000 to 2030/],
    [",1001,2001,1", /needs a layer from 1 to 2/],
  ])
    await t.throwsAsync(observe(`name,layer,x,y,time\nA,${row}\n`), { message });
  await t.throwsAsync(loaded(t, modelWith(undefined, "")).observe("name,layer,x,y,time\nA,1,1,1,2020-03-01\n"), {
    message: /the model has no start date/,
  });
});
