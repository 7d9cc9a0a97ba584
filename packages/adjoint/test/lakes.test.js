import test from "ava";
import { tangentSensitivities, TargetSet, withParameterValue } from "@adj/adjoint";
import { Contact, LAKE_BUDGET, LakeStatus, Through, WetTo } from "@adj/flow";
import { CONVERTIBLE, range, table } from "../../flow/test/_grid-model.js";
import { bathymetry, floor, lakeModel, RULES, side } from "./_lake-models.js";
import { adjointRows, columnsOf, headAt, inputParameters, solve, target } from "./_solving.js";

const STEPS = range(4);
const sum = (values) => values.reduce((total, value) => total + value, 0);

/** For each step, the lakes' flows by group. */
function flowsOf(model) {
  const solution = solve(model);
  return STEPS.map((step) => {
    const { stresses } = solution.at(step).flows();
    const groups = Object.entries(stresses.find((stress) => stress.groups).groups);
    const stressFlows = stresses.map(({ flows }) => [...flows]);
    return { ...Object.fromEntries(groups.map(([name, { flows }]) => [name, [...flows]])), stressFlows };
  });
}

/** Holds adjoint and tangent to differences of whole runs, for some inputs, each of which must matter. */
function checkDerivatives(t, model, uses) {
  const flowAt = (step, group, entry) =>
    target({ stressFlows: [{ step, table: Math.min(step, 1), entry, group, weight: 1 }] });
  const targets = STEPS.flatMap((step) => [
    headAt(3, step),
    ...[0, 1].flatMap((lake) => [flowAt(step, "stage", lake), flowAt(step, "evaporation", lake)]),
    ...[0, model.tables[0].nodes.length - 1].map((entry) => flowAt(step, "seepage", entry)),
    ...model.tables[0].outlets.map((_, outlet) => flowAt(step, "outflow", outlet)),
  ]);
  const parameters = inputParameters(model).filter(({ name }) => uses.includes(name.replace("lake ", "")));
  for (const { parts } of parameters) for (const part of parts) part.cells = part.entries;
  const set = new TargetSet(targets, solve(model));
  const { rows } = adjointRows(set, columnsOf(parameters));
  const selected = parameters.map((parameter) => ({ parameter, logarithmic: false }));
  const tangent = tangentSensitivities(set, selected, { rows: [...targets.keys()] });
  const [faults, used] = [[], new Set()];
  parameters.forEach((parameter, column) => {
    const [up, down] = [1e-6, -1e-6].map((change) =>
      new TargetSet(targets, solve(withParameterValue(model, parameter, 1 + change))).values(),
    );
    targets.forEach((_, row) => {
      const expected = (up[row] - down[row]) / 2e-6;
      if (Math.abs(expected) > 1e-4) used.add(parameter.name.replace("lake ", ""));
      for (const found of [rows[row][column], tangent[row][column]]) {
        if (!(Math.abs(found - expected) <= 2e-6 * (1 + Math.abs(expected))))
          faults.push(`${parameter.name}, row ${row}: ${found}, not ${expected}`);
      }
    });
  });
  t.deepEqual(faults, []);
  t.deepEqual(
    uses.filter((name) => !used.has(name)),
    [],
  );
}

function assertBalanced(t, { tables: [{ members, outlets }] }, flows, lake) {
  const losses = [
    ...flows.seepage.filter((_, n) => members[n] === lake),
    ...flows.outflow.filter((_, n) => outlets[n].lake === lake),
  ];
  t.true(Math.abs(sum(LAKE_BUDGET.map((name) => flows[name][lake])) - sum(losses)) < 1e-8);
}

test("a steady perched lake stands where its bed passes what enters", (t) => {
  const model = lakeModel({ connections: [floor(0, 1), floor(1, 4, { barrierThickness: 2 })] });
  const resistance = 1 / model.tables[0].inputs.leakance[1] + 2 / 0.02 + 3 / model.inputs.verticalConductivity[4];
  const net = 3 + 20 * 0.004 + 0.5 - 0.2 + 100 * (0.004 - 0.003);
  t.true(Math.abs(flowsOf(model)[0].stage[1] - (16 + (net * resistance) / 100)) < 1e-9);
});

test("every kind of connection has exact derivatives", (t) => {
  const wettedAreas = Float64Array.of(60, 150, 260);
  const connections = [
    floor(0, 1, { barrierThickness: 0.5 }),
    floor(0, 2, { shore: 3, wetTo: WetTo.Higher }),
    side(0, 0, { through: Through.Anisotropic, wetTo: WetTo.Head }),
    side(0, 3, { bare: 1 }),
    side(0, 7, { through: Through.Vertical, bottom: 0, top: 5 }),
    side(0, 8, { wetTo: WetTo.InitialHead, through: Through.Nothing }),
    side(1, 4, { contact: Contact.Embedded, bottom: 13, top: 16, area: 1 }),
  ];
  const basins = [
    { bottom: 12 },
    { bottom: 13, bathymetry: bathymetry(13, { wettedAreas, endsInWalls: true }), rainArea: 210 },
  ];
  const model = lakeModel({ connections, basins, later: { runoff: [4, 9] } });
  const ofAquifer = ["conductivity", "anisotropy", "verticalConductivity", "initialHead"];
  const rates = ["rainfall", "evaporation", "catchment"];
  checkDerivatives(t, model, ["leakance", "barrierConductivity", ...ofAquifer, ...rates]);
});

test("every kind of outlet has exact derivatives, between lakes too", (t) => {
  const section = {
    shape: "section",
    stations: [0, 1, 2, 3],
    heights: [1, 0.2, 0, 0.9],
    parts: [
      { end: 1, isBank: true, roughnessFactor: 1 },
      { end: 3, isBank: false, roughnessFactor: 1 },
    ],
    sharesWalls: false,
  };
  const outlets = [
    { lake: 1, into: 0, law: { kind: "weir", coefficient: 2 } },
    { lake: 0, into: 1, law: { kind: "pumped" } },
    { lake: 0, law: { kind: "channel", coefficient: 1.5 } },
    { lake: 0, law: { kind: "released", fadeHeight: 2 } },
    { lake: 0, law: { kind: "stream", channel: section, drive: 0.5, depthStep: 0.05, rows: 200 } },
  ];
  const model = lakeModel({ outlets, rates: { sill: [16.3, 13, 13, 13, 13] }, later: { runoff: [4, 6] } });
  for (const flows of flowsOf(model)) {
    t.true(flows.outflow.every((flow) => flow > 0));
    for (const lake of [0, 1]) assertBalanced(t, model, flows, lake);
  }
  checkDerivatives(t, model, ["outletRate", "sill", "width", "roughness", "bankRoughness", "slope"]);
});

for (const newStageWeight of [0, 0.6]) {
  test(`a weight of ${newStageWeight} on the new stage has exact derivatives, on the shore too`, (t) => {
    const model = lakeModel({
      rules: { ...RULES.older, newStageWeight },
      connections: [
        floor(0, 1),
        floor(0, 2, { shore: 4, wetTo: WetTo.Higher }),
        side(0, 3, { wetTo: WetTo.Head }),
        floor(1, 4),
      ],
      basins: [12, 16].map((bottom) => ({ bottom, bathymetry: bathymetry(bottom) })),
      outlets: [{ lake: 0, law: { kind: "released", fadeHeight: 2 } }],
      later: { runoff: [4, 2] },
      unit: CONVERTIBLE,
    });
    t.true(flowsOf(model)[2].unbalanced[1] !== 0);
    checkDerivatives(t, model, ["leakance", "sill"]);
  });
}

test("a lake that runs dry gives what it has and no more, and fills again", (t) => {
  const outlets = [{ lake: 1, into: 0, law: { kind: "pumped" } }];
  const drying = lakeModel({
    outlets,
    later: { runoff: [1, 0.1], evaporation: [0.003, 0.002], withdrawal: [0.2, 0.9], outletRate: 5 },
  });
  const flows = flowsOf(drying);
  t.true(flows[0].stage[1] > 16.5);
  t.is(flows[3].stage[1], 16);
  t.true(flows[2].outflow[0] > 0 && flows[2].outflow[0] < 5);
  t.true(-flows[3].evaporation[1] < 0.002 * flows[3].area[1]);
  for (const step of flows) assertBalanced(t, drying, step, 1);
  checkDerivatives(t, drying, ["runoff", "withdrawal"]);

  const refilling = lakeModel({ rates: { withdrawal: [0.2, 9] }, later: { withdrawal: 0.2 } });
  t.deepEqual(
    flowsOf(refilling).map(({ stage }) => stage[1] > 16),
    [false, true, true, true],
  );
  checkDerivatives(t, refilling, ["withdrawal"]);
});

for (const [family, rules] of Object.entries(RULES)) {
  test(`seepage that outruns the supply is served in order, by the ${family} rules`, (t) => {
    const leaky = { bare: 1, bottom: 15, top: 15, length: 10 };
    const model = lakeModel({
      rules,
      connections: [floor(0, 1), floor(1, 4), floor(1, 5, leaky), floor(1, 3, leaky)],
      basins: [{ bottom: 12 }, { bottom: 16, bathymetry: bathymetry(16) }],
      rates: { rainfall: [0.004, 0.012], runoff: 1 },
      startsSteady: false,
    });
    const flows = flowsOf(model)[2];
    t.true(
      flows.seepage[1] > 0 && flows.seepage[2] > 0 && flows.seepage[2] < flows.conductance[2],
      `${flows.seepage} of ${flows.conductance}`,
    );
    t.is(flows.seepage[3], 0);
    assertBalanced(t, model, flows, 1);
    checkDerivatives(t, model, ["rainfall", "runoff", "leakance"]);
  });
}

test("a recount leaves a shallow lake what the aquifer gave it", (t) => {
  const given = {
    rules: RULES.older,
    basins: [12, 16].map((bottom) => ({ bottom, bathymetry: bathymetry(bottom) })),
    later: { runoff: [0.1, 3], withdrawal: [40, 0.2] },
  };
  const model = lakeModel({ ...given, recounts: true });
  const [plain, recounted] = [lakeModel(given), model].map((each) => flowsOf(each)[2]);
  t.is(plain.stage[0], 12);
  t.true(recounted.stage[0] > 12.1 && recounted.keptWithdrawal[0] + recounted.keptEvaporation[0] > 0);
  checkDerivatives(t, model, ["leakance", "runoff"]);
});

test("a lake whose stage sets nothing is dry", (t) => {
  const nothing = { rainfall: 0, evaporation: 0, runoff: [1, 0], inflow: 0, withdrawal: 0 };
  const model = lakeModel({ connections: [floor(0, 1), floor(1, 4, { shore: 0.5 })], rates: nothing });
  t.deepEqual(
    flowsOf(model).map(({ stage }) => stage[1]),
    [16, 16, 16, 16],
  );
});

test("a held lake stands at its stage, and an inactive one keeps its last and moves nothing", (t) => {
  const model = lakeModel({ status: [LakeStatus.Held, LakeStatus.Inactive] });
  const flows = flowsOf(model);
  t.deepEqual(flows[3].stage, [14.4, flows[0].stage[1]]);
  t.deepEqual([flows[3].rainfall[1], ...flows[3].seepage.slice(4)], [0, 0, 0]);
  checkDerivatives(t, model, ["stage"]);
});

test("recharge stops under water, a step late by the older rules and only where it seeks the highest cell", (t) => {
  const recharged = (rules, highestWet) => {
    const stresses = [table("recharge", [3, 5], { rate: 1e-3 }, { highestWet })];
    const model = lakeModel({ rules, stresses, rates: { runoff: [1, 0.1] }, later: { runoff: [1, 6] } });
    return flowsOf(model).map(({ stressFlows }) => stressFlows.at(-1).map(Math.sign).join(""));
  };
  t.deepEqual(recharged(RULES.newer, false), ["11", "10", "10", "10"]);
  t.deepEqual(recharged(RULES.older, true), ["11", "11", "10", "10"]);
  t.deepEqual(recharged(RULES.older, false), ["11", "11", "11", "11"]);
  const stresses = [table("recharge", [3, 5], { rate: 1e-3 }, { highestWet: true })];
  checkDerivatives(t, lakeModel({ stresses, rates: { runoff: [1, 0.1] }, later: { runoff: [1, 6] } }), [
    "recharge rate",
  ]);
});
