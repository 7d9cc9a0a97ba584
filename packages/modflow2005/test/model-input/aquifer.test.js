import { NodeStatus } from "@adj/flow";
import test from "ava";
import { edit, lines, plain, read, SAMPLE } from "./_sample.js";

const { Variable, Fixed, Dry, Dormant } = NodeStatus;
const byLayer = (upper, lower) => [...Array(5).fill(upper), ...Array(6).fill(lower)];
const NWT = { pcg: null, nwt: "1e-4 500 200 1e-6 2 0 1 SIMPLE\n" };
const upw = (text = SAMPLE.lpf) => ({ ...NWT, lpf: null, upw: text.replace("-888 2", "-888 2 1") });

test("cells become nodes and faces", (t) => {
  const { flow, settings, warnings } = read();
  const { nodes, lateral, vertical, periods } = plain(flow.model);
  t.deepEqual([...flow.grid.cellOfNode], [0, 1, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
  t.deepEqual(nodes, {
    count: 11,
    area: [40, 80, 60, 120, 180, 40, 80, 120, 60, 120, 180],
    top: byLayer(50, 20),
    bottom: byLayer(20, 0),
    status: [Fixed, ...Array(10).fill(Variable)],
    unit: byLayer(0, 1),
    nextBelow: [5, 6, 8, 9, 10, -1, -1, -1, -1, -1, -1],
  });
  t.deepEqual(lateral, {
    from: [0, 2, 3, 5, 6, 8, 9, 0, 1, 5, 6, 7],
    to: [1, 3, 4, 6, 7, 9, 10, 2, 3, 8, 9, 10],
    width: [4, 6, 6, 4, 4, 6, 6, 10, 20, 10, 20, 30],
    fromDistance: [5, 5, 10, 5, 10, 5, 10, 2, 2, 2, 2, 2],
    toDistance: [10, 10, 15, 10, 15, 10, 15, 3, 3, 3, 3, 3],
    anisotropic: [0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1],
  });
  t.deepEqual(vertical, { upper: [0, 1, 2, 3, 4], lower: [5, 6, 8, 9, 10] });
  t.like(periods[1], { length: 10, steps: 2, stepMultiplier: 1.5, steady: false });
  t.like(settings, {
    timeUnit: 4,
    lengthUnit: 2,
    inactiveHead: -999,
    dryHead: -888,
    budgetUnits: { LPF: 53, WEL: 54, RCH: 0 },
  });
  t.deepEqual(warnings, []);
});

test("LPF's parameters add up, and their parts hold the nodes in their zones", (t) => {
  const { model, parameters } = plain(read().flow);
  t.deepEqual(model.inputs, {
    initialHead: byLayer(40, 39),
    conductivity: [2.5, 2.5, 42.5, 2.5, 62.5, ...Array(6).fill(2.5)],
    anisotropy: byLayer(1, 0.5),
    verticalConductivity: byLayer(0.1, 10),
    storage: byLayer(1.5e-4, 2.5e-4),
    specificYield: byLayer(0.2, 0),
  });
  t.deepEqual(
    parameters.map(({ name }) => name),
    ["KA", "KB", "QP", "RP"],
  );
  t.deepEqual(parameters[1].parts, [
    { input: "conductivity", entries: [2, 3, 4], multipliers: [4, 0, 6], cells: [3, 4, 5] },
  ]);
  t.deepEqual(
    model.units.map(({ verticalIsRatio }) => verticalIsRatio),
    [false, true],
  );
});

test("PVAL replaces a parameter's value, and a SEN file's values replace both", (t) => {
  const pval = lines(3, "ka 3", "KB 1", "KC 1");
  const { flow, warnings } = read({ pval }, { parameterValues: new Map([["KB", 2]]) });
  t.is(flow.model.inputs.conductivity[2], 3 + 2 * 4);
  t.regex(warnings.join(), /line 4: no package defines the parameter KC\. Did you mean KA\?/);
});

test("YHK acts as HK, with exp(m) for logarithmic multipliers", (t) => {
  const changes = edit("lpf", "KB HK", "KB YHK");
  t.is(read(changes).flow.model.inputs.conductivity[2], 42.5);
  const { model, parameters } = read(changes, { logMultipliers: new Set(["KB"]) }).flow;
  t.is(model.inputs.conductivity[2], 2.5 + 10 * Math.exp(4));
  t.like(plain(parameters[1]), { type: "YHK", parts: [{ multipliers: [Math.exp(4), 1, Math.exp(6)] }] });
});

for (const [options, expected] of [
  [
    "",
    {
      thickness: "convertible",
      verticalThickness: "saturated",
      perchedHead: true,
      perchedResistance: true,
      storage: "convertible",
    },
  ],
  ["CONSTANTCV", { verticalThickness: "full", perchedHead: true, perchedResistance: false }],
  ["NOCVCORRECTION", { verticalThickness: "saturated", perchedHead: true, perchedResistance: false }],
  ["NOVFC", { verticalThickness: "saturated", perchedHead: false, perchedResistance: false }],
  ["STORAGECOEFFICIENT", { storageIsCoefficient: true }],
]) {
  test(`LPF's options: ${options || "none"}`, (t) => {
    t.like(read(edit("lpf", "-888 2", `-888 2 ${options}`)).flow.model.units[0], expected);
  });
}

test("THICKSTRT confines a layer of negative type, and in UPW reaches vertical flow alone", (t) => {
  const text = SAMPLE.lpf.replace("2\n1 0\n", "2 THICKSTRT\n1 -1\n");
  t.like(read({ lpf: text }).flow.model.units[1], {
    thickness: "initial",
    verticalThickness: "initial",
    storage: "confined",
  });
  t.like(read(upw(text)).flow.model.units[1], { thickness: "full", verticalThickness: "initial" });
});

test("an inactive cell that can wet is a dormant node", (t) => {
  const lpf = SAMPLE.lpf.replace("0 0\nKA", "1 0\n0.5 0 1\nKA").replace("0.2\n", "0.2\nCONSTANT -2\n");
  const { nodes, wetting } = plain(read({ lpf }).flow.model);
  t.deepEqual(nodes.status.slice(0, 4), [Fixed, Variable, Dormant, Variable]);
  t.deepEqual(wetting, {
    threshold: [...Array(6).fill(-2), ...Array(6).fill(0)],
    factor: 0.5,
    interval: 1,
    startsFromThreshold: true,
  });
});

test("a cell without any conductance is no node", (t) => {
  const lpf = SAMPLE.lpf.replace("KA HK 2.5", "KA HK 0").replace("CONSTANT 0.1", "INTERNAL 1 (FREE)\n1 0 1\n0 1 1");
  t.deepEqual([...read({ lpf }).flow.grid.cellOfNode], [0, 3, 4, 5, 6, 8, 10, 11]);
});

test("a cell without thickness is dry", (t) => {
  const { status } = read(edit("dis", "CONSTANT 0\n", "INTERNAL 1 (FREE)\n0 20 0\n0 0 0\n")).flow.model.nodes;
  t.deepEqual([...status.slice(5, 8)], [Variable, Dry, Variable]);
});

test("a confining bed lowers the next layer's top", (t) => {
  const dis = SAMPLE.dis.replace("0 0\n", "1 1\n").replace("CONSTANT 20\n", "CONSTANT 20\nCONSTANT 15\n");
  const { nodes, inputs, units } = plain(read({ dis, ...edit("lpf", "0.2\n", "0.2\nCONSTANT 0.01\n") }).flow.model);
  t.deepEqual([nodes.top, inputs.bedConductivity], [byLayer(50, 15), byLayer(0.01, 0)]);
  t.deepEqual(
    units.map(({ bedBelow }) => bedBelow),
    [true, false],
  );
});

test("BCF6 has transmissivities, leakances and storage coefficients", (t) => {
  const constants = [0.5, 0.2, 7, 0.01, 0.001, 300, 0.15].map((value) => `CONSTANT ${value}`);
  const { flowPackage, model } = plain(read({ lpf: null, bcf6: lines("0 -1 0 0 0 0", "11 32", constants) }).flow);
  t.is(flowPackage, "BCF6");
  t.like(model.units, [
    {
      thickness: "unconfined",
      mean: "arithmetic",
      storage: "confined",
      perchedHead: false,
      storageIsCoefficient: true,
    },
    { thickness: "one", mean: "logarithmic", storage: "convertible", perchedHead: true, perchedResistance: false },
  ]);
  t.deepEqual(model.inputs, {
    initialHead: byLayer(40, 39),
    conductivity: byLayer(7, 300),
    anisotropy: byLayer(0.5, 0.5),
    leakance: byLayer(0.01, 0),
    storage: byLayer(0.2, 0.001),
    specificYield: byLayer(0, 0.15),
  });
});

test("UPW weights upstream, and takes its smoothing from the NWT file", (t) => {
  const { flow, settings } = read(upw());
  t.like(flow.model, { smoothing: 1e-6, solver: { headTolerance: 1e-4, maxIterations: 200 } });
  t.like(flow.model.units, [{ thickness: "upstream", storage: "smoothed", perchedHead: false }, { thickness: "full" }]);
  t.true(settings.marksDryHeads);
});

test("NWT drops a cell without neighbours", (t) => {
  const bas6 = SAMPLE.bas6.replace("-1 1 0\n1 1 1\nCONSTANT 1", "-1 0 1\n1 1 0\nINTERNAL 1 (FREE)\n1 1 0\n1 1 1");
  t.deepEqual([...read({ ...upw(), bas6 }).flow.model.nodes.status.slice(0, 3)], [Fixed, Dry, Variable]);
});

test("STORAGECOEFFICIENT has no effect in UPW, with a warning", (t) => {
  const { flow, warnings } = read(upw(SAMPLE.lpf.replace("-888 2", "-888 2 STORAGECOEFFICIENT")));
  t.deepEqual(flow.model.units, read(upw()).flow.model.units);
  t.regex(warnings.join(), /line 1: STORAGECOEFFICIENT has no effect/);
});

test("under a confined layer, specific yield goes where NWT puts it, with a warning", (t) => {
  const arrays = "CONSTANT 1\nCONSTANT 1\nCONSTANT 1e-4";
  const { flow, warnings } = read({
    ...NWT,
    ...{ lpf: null, mult: null, zone: null, wel: null, rch: null },
    dis: lines(
      "3 1 2 1 4 2",
      "0 0 0",
      [1, 1, 30, 20, 10, 0].map((value) => `CONSTANT ${value}`),
      "1 1 1 TR",
    ),
    bas6: lines("FREE", Array(3).fill("CONSTANT 1"), -999, Array(3).fill("CONSTANT 15")),
    upw: lines(
      ["0 -888 2 0", "0 1 1", "0 0 0", "1 1 1", "0 0 0", "0 0 0"],
      ["S2 SY 0.2 1", "2 NONE ALL", "S3 SY 0.3 1", "3 NONE ALL"],
      [arrays, arrays, 0, arrays, 0],
    ),
  });
  t.deepEqual([...flow.model.inputs.specificYield], [0, 0, 0.3, 0.3, 0, 0]);
  t.deepEqual(plain(flow.parameters.map(({ parts }) => parts)), [
    [],
    [{ input: "specificYield", entries: [2, 3], multipliers: [1, 1], cells: [4, 5] }],
  ]);
  t.regex(warnings.join(), /line 2: .*layer 2 gets that of layer 3, layer 3 gets none/);
});

test("each solver file gives its tolerance, iterations and damping", (t) => {
  const limits = { maxIterations: 60, headTolerance: 1e-5, closingChange: 1e-5 };
  const pcg = { closingImbalance: 1, dropsLoneNodes: 1 };
  const creeping = { ...limits, dryingDamping: 0.25 };
  const damped = { ...limits, steadyDamping: 0.5, transientDamping: 0.5 };
  for (const [type, text, expected] of [
    ["pcg", "60 30 1\n1e-5 1 1 0 0 0 -0.5 0.7", { ...damped, ...pcg, transientDamping: 0.7 }],
    ["pcg", "60 30 1 1\n1e-5 20", { ...limits, closingImbalance: 20 }],
    ["pcg", "        60        30\n1.0000E-051.0000E+00", { ...limits, ...pcg }],
    ["sip", "60 5\n1 1e-5 0 0.001 1", creeping],
    ["sor", "60\n1 1e-5 0", creeping],
    ["de4", "60 0 0 0\n3 0 0.5 1e-5 1", damped],
    ["gmg", "1 100 1e-5 60\n0.5 0 0\n0 0", damped],
    ["pcgn", "60 20 1 1e-5\n1 0 0 0\n0 0.5 0 0 0", damped],
    ["lmg", "3 2.2 5.4 0\n60 50 0.001 1.5 0", { maxIterations: 60 }],
    ["pcg", "nonsense", {}],
  ]) {
    t.deepEqual(read({ pcg: null, [type]: text }).flow.model.solver, expected, type);
  }
});
