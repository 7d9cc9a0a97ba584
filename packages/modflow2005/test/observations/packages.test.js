import { NodeStatus } from "@adj/flow";
import { formatObservationMap } from "@adj/modflow2005";
import { addressOf, resolveObservations } from "@adj/simulation";
import test from "ava";
import { BASE, loadModel, nodeAt, rounded } from "./small-model.js";

const hob = (count, body, second = "1") => ({ HOB: `${count} 9 2 0 -77\n${second}\n${body}` });

/** `dry` lists cells by step. */
function resolve(t, packages, dry = {}) {
  const { simulation, warnings } = loadModel(t, packages);
  const asked = [];
  const statusAt = (step) => {
    asked.push(step);
    const status = simulation.model.nodes.status.slice();
    for (const table of simulation.model.tables.filter(({ kind }) => kind === "specified-head")) {
      if (step > 0) for (const node of table.nodes) status[node] = NodeStatus.Fixed;
    }
    for (const address of dry[step] ?? []) status[nodeAt(simulation, ...address)] = NodeStatus.Dry;
    return status;
  };
  const resolved = resolveObservations(simulation.observations, simulation, statusAt, (text) => warnings.push(text));
  const label = (node) => Object.values(addressOf(simulation.grid, simulation.grid.cellOfNode[node])).join(",");
  const byNode = (samples) =>
    Object.fromEntries(samples.map(({ step, node, weight }) => [`${step}:${label(node)}`, rounded(weight)]));
  const conductance = ({ table, entry }) => simulation.model.tables[table].inputs.conductance[entry];
  return {
    resolved,
    warnings,
    asked,
    heads: resolved.map(({ measure }) => byNode(measure.heads)),
    fixed: resolved.map(({ measure }) => byNode(measure.fixedHeadFlows)),
    // The river's entries have different conductances, which name them.
    flows: resolved.map(({ measure }) =>
      measure.stressFlows.map((one) => [one.step, conductance(one), rounded(one.weight)]),
    ),
  };
}

for (const [title, time, expected] of [
  ["inside a steady step is at its end", "1 0.3", { 0: 1 }],
  ["between steps is interpolated", "2 4", { 1: 0.75, 2: 0.25 }],
  ["reaches past its own stress period", "1 2", { 0: 0.5, 1: 0.5 }],
  ["at the start of a transient period is the end of the last", "2 0", { 0: 1 }],
  ["just after a step's end lands on it", "2 2.0000000000001", { 1: 1 }],
  ["just before a step's end lands on it", "2 1.9999999999999", { 1: 1 }],
  ["past the end by single precision is at the end", "2 10.000009", { 2: 1 }],
]) {
  test(`a time ${title}`, (t) => {
    const { heads } = resolve(t, hob(1, `A 2 2 2 ${time} 0 0 5`));
    t.deepEqual(
      heads[0],
      Object.fromEntries(Object.entries(expected).map(([step, share]) => [`${step}:2,2,2`, share])),
    );
  });
}

test("a time that single precision puts at a period's end stays out of the steady step after it", (t) => {
  const DIS = BASE.DIS.replace("1 1 1 SS\n10 2 4 TR", "10 2 4 TR\n1 1 1 SS");
  const { heads, warnings } = resolve(t, {
    DIS,
    ...hob(3, "A 2 2 2 1 10.0000001 0 0 5\nB 2 2 2 2 0 0 0 5\nC 2 2 2 1 1 0 0 5"),
  });
  t.deepEqual(heads, [{ "1:2,2,2": 1 }, { "2:2,2,2": 1 }, { "0:2,2,2": 1 }]);
  t.regex(warnings.join(), /first time step.*: C$/);
  t.throws(() => loadModel(t, { DIS, ...hob(1, "A 2 2 2 1 0 0 0 5") }), { message: /line 3: .*very start/ });
});

test("interpolation reproduces a plane, whichever neighbours are dry", (t) => {
  const [x, y] = [
    [5, 20, 45, 80],
    [5, 15, 35],
  ];
  for (const [rowOffset, columnOffset] of [
    [0.3, 0.4],
    [-0.2, 0.1],
    [0.45, -0.25],
    [-0.5, -0.5],
  ]) {
    const [row, column] = [2 + Math.sign(rowOffset), 2 + Math.sign(columnOffset)];
    for (const dry of [[], [[2, row, 2]], [[2, 2, column]], [[2, row, column]]]) {
      const [weights] = resolve(t, hob(1, `A 2 2 2 1 1 ${rowOffset} ${columnOffset} 5`), { 0: dry }).heads;
      const plane = (east, south) => 7 + 2 * east - 3 * south;
      const value = Object.entries(weights).reduce((sum, [key, weight]) => {
        const [, r, c] = key.split(",").map(Number);
        return sum + weight * plane(x[c - 1], y[r - 1]);
      }, 0);
      t.true(Math.abs(value - plane(20 + 20 * columnOffset, 15 + 10 * rowOffset)) < 1e-9);
      t.false(dry.some((cell) => `0:${cell}` in weights));
    }
  }
});

test("an offset toward the grid's edge or a lone inactive neighbour is dropped", (t) => {
  const { heads } = resolve(t, hob(2, "A 2 1 2 1 1 -0.4 0.25 5\nB 1 3 3 1 1 0 0.4 5"));
  t.deepEqual(heads, [{ "0:2,1,2": 0.8, "0:2,1,3": 0.2 }, { "0:1,3,3": 1 }]);
});

test("a neighbour counts until it dries, and not again once it has", (t) => {
  const well = hob(1, "A 2 2 2 2 6 0 0.25 5");
  t.deepEqual(resolve(t, well, { 2: [[2, 2, 3]] }).heads, [{ "1:2,2,2": 0.4, "1:2,2,3": 0.1, "2:2,2,2": 0.5 }]);
  t.deepEqual(resolve(t, well, { 1: [[2, 2, 3]] }).heads, [{ "1:2,2,2": 0.5, "2:2,2,2": 0.5 }]);
});

test("the first layer of a well shapes the interpolation, and a later one must fit it", (t) => {
  const { heads, resolved, warnings } = resolve(
    t,
    hob(2, "A -2 3 3 1 1 0 0.4 5\n1 0.3 2 0.7\nB -2 3 3 1 1 0 0.4 5\n2 0.7 1 0.3"),
  );
  t.deepEqual(heads, [{ "0:1,3,3": 0.3, "0:2,3,3": 0.7 }, {}]);
  t.deepEqual(
    resolved.map(({ dryValue }) => dryValue),
    [undefined, -77],
  );
  t.regex(warnings.join(), /dry or inactive.*: B$/);
});

test("ITT 2 subtracts the first head, and is dry with it", (t) => {
  const series = hob(3, "S 2 2 2 -3 0 0 0 0\n2\nS1 1 1 15\nS2 2 1 14.5\nS3 2 10 12");
  const { heads, resolved, asked } = resolve(t, series);
  t.deepEqual(heads, [{ "0:2,2,2": 1 }, { "0:2,2,2": -0.5, "1:2,2,2": 0.5 }, { "0:2,2,2": -1, "2:2,2,2": 1 }]);
  t.deepEqual(
    resolved.map(({ spec }) => spec.observed),
    [15, -0.5, -3],
  );
  t.deepEqual(asked, [0, 1, 2]);
  t.true(resolve(t, series, { 0: [[2, 2, 2]] }).resolved.every(({ dryValue }) => dryValue === -77));
});

test("flow cells take list entries in turn, past inactive ones and round the end", (t) => {
  const group = (...cells) =>
    `1 ${cells.length}\nQ 1 1 0\n${cells.map((cell, index) => `${cell} ${index + 1}`).join("\n")}`;
  const RVOB = ["3 7 3 0\n1", group("1 1 3", "1 1 3"), group("1 3 4", "1 1 3"), group("1 2 3", "1 1 3", "1 2 3")].join(
    "\n",
  );
  const { flows, warnings } = resolve(t, { RVOB });
  t.deepEqual(flows, [
    [
      [0, 5, 1],
      [0, 7, 2],
    ],
    [[0, 7, 2]],
    [
      [0, 8, 4],
      [0, 5, 2],
    ],
  ]);
  t.regex(warnings.join(), /more than one observation.*: Q$/);
});

test("a flow between periods uses each one's list, and a dry cell adds nothing", (t) => {
  const RVOB = "1 1 1 0\n0.5\n1 -1\nQ 2 1 0\n1 2 3 0.3";
  t.deepEqual(resolve(t, { RVOB }).flows, [
    [
      [0, 8, 0.75],
      [1, 9, 0.25],
    ],
  ]);
  t.deepEqual(resolve(t, { RVOB }, { 0: [[1, 2, 3]] }).flows, [[[1, 9, 0.25]]]);
});

test("a boundary in a constant-head cell counts as in MODFLOW, with a warning", (t) => {
  const { flows, warnings } = resolve(t, { CHD: "1\n0 0\n1 0\n1 2 3 9 9", RVOB: "1 1 1 0\n1\n1 1\nQ 2 10 0\n1 2 3 1" });
  t.deepEqual(flows, [[[2, 9, 1]]]);
  t.regex(warnings.join(), /constant-head cell.*: Q$/);
});

test("CHOB observes fixed cells, and takes a factor of 0 for 1", (t) => {
  const CHD = "1\n0 0\n1 0\n2 1 4 9 9";
  const CHOB = (time) => `1 2 1 0\n1\n1 2\nC ${time} 0\n1 2 1 0\n2 1 4 0.5`;
  t.deepEqual(resolve(t, { CHD, CHOB: CHOB("2 10") }).fixed, [{ "2:1,2,1": 1, "2:2,1,4": 0.5 }]);
  t.throws(() => loadModel(t, { CHD, CHOB: CHOB("1 1") }), {
    message: /line 6: .*constant head at layer 2, row 1, column 4/,
  });
});

const gradient = (weights) => ({ ADJ: `2 ${weights}\n0 0 0 0\n0\n0\n1 0\nSand 0` });
const weightsOf = (t, packages) => loadModel(t, packages).simulation.observations.map(({ weight }) => rounded(weight));

test("statistics give weights only when the gradient asks for them", (t) => {
  const files = hob(4, [0, 1, 2, 3].map((flag) => `A${flag} 2 2 2 1 1 0 0 10 0.5 ${flag}`).join("\n"), "1 4");
  t.deepEqual(weightsOf(t, { ...files, ...gradient(1) }), [0.5, 1, 0.01, 0.5]);
  t.deepEqual(weightsOf(t, { ...files, ...gradient(0) }), [1, 1, 1, 1]);
});

test("a weighted series is read in both layouts, and a change uses STATdd and the change", (t) => {
  const series = (statistics) => ({
    ...gradient(1),
    ...hob(2, `S 2 2 2 -2 0 0 0 0\n2\nS1 1 1 10 ${statistics}\nS2 2 10 8 ${statistics}`, "1 1"),
  });
  t.deepEqual(weightsOf(t, series("0.5 2")), [0.04, 1]);
  t.deepEqual(weightsOf(t, series("0.5 0.25 0 7 remark")), [2, 4]);
  t.throws(() => loadModel(t, series("0.5 1 1")), { message: /line 5: three values/ });
});

test("MODFLOW-2000 files keep their weights, and come in the order of the packages", (t) => {
  const { observations } = loadModel(t, {
    OBS: "NONE 0",
    DRT: "1 0 0 0\n1 0\n1 2 2 10 5\n-1 0",
    DTOB: "1 1 1\n1 1 0\n1 1\nD 1 0 -40 0.1 2 2\n1 2 2 1",
    RVOB: "1 1 1\n1 2 0\n1 -1\nR 1 0 -4 0.5 1 2\n1 2 3 1",
    HOB: "1 0 0\n1 1\nH 2 2 2 1 0 0 0 10 0.1 1 1",
  }).simulation;
  t.deepEqual(
    observations.map(({ kind, weight }) => [kind, rounded(weight)]),
    [
      ["head", 100],
      ["riv", 2],
      ["drt", 0.0625],
    ],
  );
});

test("observations that we cannot compute are named, and stop a gradient", (t) => {
  t.regex(loadModel(t, { ADV2: "" }).warnings.join(), /ADV2.*left out/);
  t.throws(() => loadModel(t, { ADV2: "", ...gradient(0) }), { message: /ADV2.*gradient/ });
});

for (const [title, packages, message] of [
  ["a time after the end", hob(1, "A 2 2 2 2 10.001 0 0 5"), /line 3: .*time 11.001, after the end .* at 11$/],
  ["a negative time", hob(1, "A 2 2 2 2 -1 0 0 5"), /line 3: .*negative/],
  ["an unknown stress period", hob(1, "A 2 2 2 3 0 0 0 5"), /line 3: IREFSP/],
  ["a cell outside the grid", hob(1, "A 2 2 5 1 0 0 0 5"), /line 3: .*column 5/],
  ["proportions that miss 1", hob(1, "A -2 2 2 1 0 0 0 5\n1 0.5 2 0.4"), /add up to 0.9/],
  ["a series longer than NH", hob(1, "A 2 2 2 -2 0 0 0 5\n1"), /NH leaves room for 1/],
  ["a huge NH", hob(1e9, ""), /line 1: .*limit/],
  ["a statistic of 0", { ...gradient(1), ...hob(1, "A 2 2 2 1 1 0 0 5 0 1", "1 1") }, /line 3: .*must be positive/],
  ["a cell without an entry", { RVOB: "1 1 1 0\n1\n1 1\nQ 2 10 0\n1 1 3 1" }, /line 5: .*stress period 2 has none/],
  ["an observed package that is absent", { DROB: "0 0 0 0" }, /DROB observes the DRN package/],
  ["a full weight matrix", { OBS: "NONE", RVOB: "1 1 1\n1 1 1\n1 1" }, /line 2: a full weight matrix/],
]) {
  test(`${title} is refused`, (t) => {
    t.throws(() => loadModel(t, packages), { name: "InputError", message });
  });
}

test("the map has a line for each type", (t) => {
  const text = formatObservationMap(["head", "head", "riv", "conc", "conc"].map((kind) => ({ kind })));
  t.deepEqual(
    text.split("\n").map((line) => line.replace(/ +/g, " ")),
    ["HOB 2 1 2", "RVOB 1 3 3", "CONC 2 4 5", ""],
  );
});
