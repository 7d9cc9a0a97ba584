import { join } from "node:path";
import { Shelf } from "@adj/base";
import { tablesAt, timeSteps } from "@adj/flow";
import { checkSimulation, isSimulation, readSimulation } from "@adj/modflow6";
import test from "ava";
import { block, edited, SIMULATION, TWO_MODELS, writeSimulation } from "./_simulation.js";

const read = (t, files, shelf) => readSimulation(writeSimulation(t, files), t.fail, shelf).simulation;

/** A kind's first table in each step. */
function tablesOf({ model }, kind) {
  return timeSteps(model.periods).map((step) =>
    tablesAt(model, step)
      .map((index) => model.tables[index])
      .find((table) => table.kind === kind),
  );
}

test("a simulation is known by its folder, its name or its blocks", (t) => {
  const folder = writeSimulation(t, {
    ...SIMULATION,
    "other.nam": SIMULATION["mfsim.nam"],
    "old/m.nam": "DIS 1 m.dis",
  });
  const paths = [".", "mfsim.nam", "other.nam", "old", "old/m.nam"];
  t.deepEqual(
    paths.map((path) => isSimulation(join(folder, path))),
    [true, true, true, false, false],
  );
  t.throws(() => readSimulation(join(folder, "m.nam")), { message: /name file of one model/ });
  t.is(readSimulation(folder).inputPaths.length, Object.keys(SIMULATION).length);
});

test("a list lasts until the next block, and has a table for each step only while a series changes it", (t) => {
  const simulation = read(t, SIMULATION);
  const [heads, drains, rivers] = ["general-head", "drain", "river"].map((kind) => tablesOf(simulation, kind));
  t.true(heads[0] === undefined && heads[1] === heads[3]);
  t.true(drains[0] === drains[2] && drains[3] === undefined);
  t.is(new Set(rivers).size, 4);
  t.is(new Set(rivers.map(({ inputs }) => inputs.conductance)).size, 1);
});

test("external lists, binary lists and arrays of the grid give the same table", (t) => {
  const entry = Buffer.concat(
    [Int32Array.of(2, 2, 3), Float64Array.of(23, 12)].map(({ buffer }) => Buffer.from(buffer)),
  );
  const list = (line) => block("DIMENSIONS", "MAXBOUND 1") + block("PERIOD 2", line);
  const array = (name, value) => `${name} LAYERED\nCONSTANT 3e30\nINTERNAL\n4*3e30\n2*3e30 ${value} ${value}`;
  const grid = block("OPTIONS", "READARRAYGRID") + block("PERIOD 2", array("BHEAD", 23), array("COND", 12));
  const expected = tablesOf(read(t, SIMULATION), "general-head");
  for (const file of [
    list("OPEN/CLOSE g.txt"),
    list("OPEN/CLOSE g.bin (BINARY)"),
    grid + block("PERIOD 3", array("COND", 12)),
  ]) {
    const files = { ...SIMULATION, "m.ghb": file, "g.txt": "# lake\n2 2 3 23 12\n", "g.bin": entry };
    t.deepEqual(tablesOf(read(t, files), "general-head"), expected);
  }
});

test("an array of a layer keeps its values and its layers, but an auxiliary one becomes 0", (t) => {
  const recharge =
    block("OPTIONS", "READASARRAYS", "AUXILIARY f", "AUXMULTNAME f") +
    block("PERIOD 1", "IRCH\nCONSTANT 2", "RECHARGE\nCONSTANT 3", "f\nCONSTANT 0.5") +
    block("PERIOD 3");
  const [first, , , last] = tablesOf(read(t, { ...SIMULATION, "m.rch": recharge }), "recharge");
  t.deepEqual([...last.nodes], [8, 9, 10, 11, 12, 13, 14, -1]);
  t.deepEqual([first.multipliers[0], last.multipliers[0], last.inputs.rate[0]], [0.5, 0, 3]);
});

test("what follows the last stress period is not read", (t) => {
  const files = { ...SIMULATION, "m.drn": `${SIMULATION["m.drn"]}BEGIN DIMENSIONS\nanything` };
  const { problems, warnings } = checkSimulation(writeSimulation(t, files));
  t.deepEqual(problems, []);
  t.regex(warnings.join(), /m.drn, line \d+: the rest of the file follows the last stress period/);
});

test("every table goes through the shelf", (t) => {
  const shelf = new Shelf();
  const kept = [];
  shelf.keep = (table) => kept[kept.push(table) - 1];
  t.deepEqual(read(t, SIMULATION, shelf).model.tables, kept);
});

test("transport is passed over, and a check lists every problem with its place", (t) => {
  let files = edited(TWO_MODELS, "mfsim.nam", "GWF6 e.nam", "GWT6 absent.nam salt\nGWF6 e.nam");
  files = edited(files, "mfsim.nam", "GWF6-GWF6", "GWF6-GWT6 absent.exg west salt\nGWF6-GWF6");
  const passed = checkSimulation(writeSimulation(t, files));
  t.deepEqual(passed.problems, []);
  t.regex(passed.warnings.join(), /line 6: the transport model SALT is passed over/);

  const faults = [
    ["m.nam", "OBS6", "BUY6 m.buy\nOBS6", /m.nam, line 18: the BUY package, for variable density, is not supported/],
    ["sim.tdis", "days", "days\nATS6 FILEIN a", /sim.tdis, line 3: ATS/],
    ["sim.ims", "OUTER_MAXIMUM", "OUTER_MOST", /sim.ims, line 3: unknown keyword/],
    ["m.oc", "HEAD ALL", "HEAD SOME", /m.oc, line 7: expected ALL or/],
    ["m.wel", "pumping", "pumpin", /m.wel, line \d+: .*Did you mean PUMPING/],
    ["m.ghb", "2 2 3", "2 2 4", /m.ghb, line \d+: IDOMAIN leaves layer 2, row 2, column 4 out/],
    ["m.drn", "19 30", "19 -30", /m.drn, line \d+: COND of entry 1 is -30/],
    ["m.chd", "2 1 1 21", "1 1 1 21", /m.chd: layer 1, row 1, column 1 of model WEST has two constant heads/],
    ["m.evt", "4 0.5", "4 1.5", /m.evt, line \d+: PXDP of entry 1/],
    ["riv.ts", "11 19.5", "10 19.5", /riv.ts, line \d+: the time series STAGE runs from 0 to 10/],
    ["m.obs", "1 1 3 1 1 2", "1 1 3 1 1 1", /m.obs, line 4: the two cells are not connected/],
    ["ponds.rch", "MAXBOUND 1", "MAXBOUND 0", /ponds.rch, line \d+: the list has 1 entries, but MAXBOUND is 0/],
  ];
  for (const [name, from, to] of faults) files = edited(files, name, from, to);
  const { problems } = checkSimulation(writeSimulation(t, files));
  t.is(problems.length, faults.length, problems.join("\n"));
  for (const [, , , message] of faults) t.regex(problems.join("\n"), message);
});
