import test from "ava";
import { lines, plain, read, SAMPLE } from "./_sample.js";

/** The model with one stress package alone. */
const alone = (changes) => plain(read({ wel: null, rch: null, ...changes }).flow);
const inForce = ({ model }) => model.periods.map(({ tables }) => tables);
const everywhere = (value) => Array(6).fill(value);

test("a reused list is one table, and each instance is one", (t) => {
  const { flow, settings } = read({ rch: null });
  t.deepEqual(inForce(flow), [
    [0, 1],
    [0, 2],
  ]);
  t.deepEqual(plain(flow.model.tables), [
    { kind: "well", nodes: [3, -1], inputs: { rate: [-7.5, -1.25] } },
    { kind: "well", nodes: [10], inputs: { rate: [-45] } },
    { kind: "well", nodes: [5], inputs: { rate: [-15] } },
  ]);
  t.deepEqual(plain(flow.parameters[2].parts), [
    { table: 1, input: "rate", entries: [0], multipliers: [4.5], cells: [11] },
    { table: 2, input: "rate", entries: [0], multipliers: [1.5], cells: [6] },
  ]);
  t.deepEqual(plain(settings.auxiliary.get(0)), [{ name: "IFACE", values: [1, 2] }]);
  t.deepEqual([...settings.listCells.get(0)], [4, 2]);
});

test("SFAC and AUXSFAC scale the conductance alone, and ITMP 0 ends a list", (t) => {
  const flow = alone({
    drn: lines("1 0", 1, "SFAC 2", "1 1 2 30 5", 0),
    riv: lines("1 0 AUX AUXSFAC", 1, "1 1 2 31 5 29 3", -1),
    ghb: lines("1 0", -1, 1, "2 1 1 32 6"),
  });
  t.deepEqual(flow.model.tables, [
    { kind: "drain", nodes: [1], inputs: { elevation: [30], conductance: [10] } },
    { kind: "river", nodes: [1], inputs: { stage: [31], conductance: [15], bottom: [29] } },
    { kind: "general-head", nodes: [5], inputs: { head: [32], conductance: [6] } },
  ]);
  t.deepEqual(inForce(flow), [
    [0, 1],
    [1, 2],
  ]);
});

test("a CHD parameter scales both heads", (t) => {
  const { model, parameters } = alone({
    chd: lines("PARAMETER 1 1", 1, "H CHD 10 1", "2 1 2 3 4", "0 1", "H", "0 1", "H"),
  });
  t.deepEqual(model.tables, [{ kind: "specified-head", nodes: [6], inputs: { startHead: [30], endHead: [40] } }]);
  t.like(parameters[2].parts, [
    { input: "startHead", multipliers: [3] },
    { input: "endHead", multipliers: [4] },
  ]);
});

test("DRT has return nodes", (t) => {
  const drt = lines("3 0 0 0 RETURNFLOW", 3, "1 1 2 30 5 2 2 3 0.25", "1 2 1 30 5 0", "1 2 2 30 5 1 1 3 0.5", -1);
  t.like(alone({ drt }).model.tables, [
    { kind: "return-drain", returnNodes: [10, -1, -1], returnFractions: [0.25, 0, 0.5] },
  ]);
});

test("a barrier finds its face from either side, and acts in every period", (t) => {
  const flow = alone({ hfb6: lines("1 1 2", "B HFB 0.5 1", "2 2 3 1 3 4", "1 2 3 2 2 0.1", "1 1 2 1 3 0.2", 1, "B") });
  t.like(flow.model.tables, [
    { kind: "barrier", faces: [2, -1], inputs: { characteristic: [0.1, 0.2] } },
    { kind: "barrier", faces: [11], inputs: { characteristic: [2] } },
  ]);
  t.deepEqual(inForce(flow), [
    [0, 1],
    [0, 1],
  ]);
});

test("NWT's PHIRAMP is read in each of its places", (t) => {
  const model = { lpf: null, upw: SAMPLE.lpf, nwt: "1e-4 500 200 1e-6" };
  const fade = (...head) => alone({ ...model, wel: lines(head, 1, "1 1 2 -5", -1) }).model.tables[0].fadeFraction;
  t.is(fade("1 0"), 1e-5);
  t.is(fade("1 0", "SPECIFY 0.1 0"), 0.1);
  t.is(fade("OPTIONS", "SPECIFY 0.2 0", "END", "1 0"), 0.2);
});

test("recharge from a parameter with a function for its multipliers, on the highest cells", (t) => {
  const flow = alone({ rch: SAMPLE.rch });
  t.deepEqual(flow.model.tables, [
    { kind: "recharge", nodes: [0, 1, 7, 2, 3, 4], inputs: { rate: [1, 4, 0, 0, 0, 0] }, highestWet: true },
  ]);
  t.deepEqual(flow.parameters[2].parts, [
    { table: 0, input: "rate", entries: [0, 1], multipliers: [2, 8], cells: [0, 1] },
  ]);
  t.deepEqual(inForce(flow), [[0], [0]]);
});

test("a new array of layers makes a new table, which keeps its parameters", (t) => {
  const rch = lines("PARAMETER 1", "2 0", "R RCH 2 1", "NONE ALL", "1 1", "R", "CONSTANT 1", "-1 1", "CONSTANT 2");
  const { model, parameters } = alone({ rch });
  t.deepEqual(
    model.tables.map(({ nodes }) => nodes),
    [
      [0, 1, -1, 2, 3, 4],
      [5, 6, 7, 8, 9, 10],
    ],
  );
  t.deepEqual(
    parameters[2].parts.map(({ table }) => table),
    [0, 1],
  );
});

test("EVT shares the arrays that it reuses", (t) => {
  const evt = lines("1 0", "1 1 1", "CONSTANT 45", "CONSTANT 0.01", "CONSTANT 3", "-1 1 -1", "CONSTANT 0.02");
  const [first, second] = read({ wel: null, rch: null, evt }).flow.model.tables;
  t.deepEqual(plain(second.inputs), { rate: everywhere(0.02), surface: everywhere(45), depth: everywhere(3) });
  t.is(first.inputs.surface, second.inputs.surface);
});

test("ETS has the corners of its curve", (t) => {
  const ets = lines(
    "1 0 0 2",
    "1 1 1 -1 1",
    [45, 0.01, 3, 0.4, 0.7].map((value) => `CONSTANT ${value}`),
    "-1 -1 -1 -1 -1",
  );
  const flow = alone({ ets });
  t.like(flow.model.tables, [
    { kind: "segmented-evapotranspiration", corners: [{ depthShare: everywhere(0.4), rateShare: everywhere(0.7) }] },
  ]);
  t.deepEqual(inForce(flow), [[0], [0]]);
});

test("packages that share a unit read it in turns, period by period", (t) => {
  const { model } = alone({
    wel: lines("1 0", 1, "EXTERNAL 50", 1, "EXTERNAL 50"),
    drn: lines("1 0", 1, "EXTERNAL 50", 1, "EXTERNAL 50"),
    nam: "DATA 50 lists.txt",
    "lists.txt": lines("1 1 2 -1", "1 1 2 30 2", "1 1 2 -3", "1 1 2 30 4"),
  });
  t.deepEqual(
    model.tables.map(({ inputs }) => (inputs.rate ?? inputs.conductance)[0]),
    [-1, 2, -3, 4],
  );
});

test("a layer of 0 in IRCH takes no recharge, with a warning", (t) => {
  const { flow, warnings } = read({
    rch: lines("2 0", "1 1", "CONSTANT 1", "INTERNAL 1 (FREE)", "1 0 2", "0 2 1", "-1 -1"),
  });
  t.deepEqual([...flow.model.tables.find(({ kind }) => kind === "recharge").nodes], [0, -1, 7, -1, 9, 4]);
  t.regex(warnings.join(), /IRCH of stress period 1 is 0/);
});
