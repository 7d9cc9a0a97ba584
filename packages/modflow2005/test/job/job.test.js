import { PROBE_WELL_RATE } from "@adj/flow";
import { checkSimulation } from "@adj/modflow2005";
import { selectParameters } from "@adj/simulation";
import test from "ava";
import { join } from "node:path";
import { BASE, cellNumber, loadModel, writeModel } from "../observations/small-model.js";

const DATA = {
  61: ["DATA", "lumped.out"],
  62: ["DATA", "map.out"],
  63: ["DATA(BINARY)", "cells.out"],
  64: ["DATA", "number.in", "7"],
  65: ["DATA", "adjoint.pcg", "50 30 1\n1e-11 1e-6 1 2 0 1 1"],
};
const PARAMETERS = "2 1\n63 3 0.01 1\n2\nsand 1\nCLAY 0";
const PLAIN = `1 0\n61 2 1 1\n62\n0\n${PARAMETERS}`;
const load = (t, ADJ, more) => loadModel(t, { ADJ, ...more }, DATA);
const chosen = ({ lumped, distributed }) => [
  lumped.map(({ parameter, logarithmic }) => [parameter.name.toUpperCase(), logarithmic]),
  distributed,
];

test("an ADJ file gives the job and its files", (t) => {
  const { simulation, requests, folder } = load(t, `# remark\n${PLAIN}`);
  t.like(simulation.job, { gradient: false, byLocation: false, transport: undefined, adjointTolerance: undefined });
  t.deepEqual(chosen(selectParameters(simulation)), [
    [
      ["SAND", true],
      ["CLAY", false],
    ],
    [1],
  ]);
  t.deepEqual(requests, {
    operation: 1,
    lumped: { path: join(folder, "lumped.out"), format: 2, scaled: true, names: 1 },
    observationMapPath: join(folder, "map.out"),
    distributed: { path: join(folder, "cells.out"), binary: true, form: 3, cutoff: 0.01, withValues: true },
  });
});

for (const [first, prefix, job] of [
  ["1 1", "", { byLocation: true, gradient: false }],
  ["2 1 WEIGHTS", "", { byLocation: false, gradient: true }],
  ["3", "heads", { byLocation: false, gradient: false }],
  ["4 64", "2024", { byLocation: false, gradient: false }],
]) {
  for (const transport of [false, true]) {
    test(`operation ${first} is read ${transport ? "with" : "without"} transport measurements`, (t) => {
      const [count, names] = transport ? ["5 NCONCMX", "conc.loc\n'v s.bin'"] : ["", ""];
      const { simulation, requests, folder, inputPaths } = load(
        t,
        [first, count, prefix, "61 2 0 0", "0", names, "0", PARAMETERS].join("\n"),
      );
      t.like(simulation.job, {
        ...job,
        transport: transport ? { maxMeasurements: 5, locations: "conc.loc", velsens: "v s.bin" } : undefined,
      });
      t.like(requests, {
        operation: Number(first[0]),
        forwardPath: prefix ? join(folder, `${prefix}.fwd`) : undefined,
        observationNumber: first[0] === "4" ? 7 : undefined,
        observationMapPath: undefined,
      });
      t.is(inputPaths.includes(join(folder, "v s.bin")), transport);
      t.false(JSON.stringify(simulation).includes(folder));
    });
  }
}

test("the obsall dialect is operation 1", (t) => {
  for (const first of ["obsall 70", "OBSALL\n70"]) {
    const dialect = PLAIN.replace("1 0", first).replace("sand", "noreset\nsand");
    t.deepEqual(load(t, dialect).simulation.job, load(t, PLAIN).simulation.job);
  }
});

test("IUSOLV gives the adjoint's tolerance", (t) => {
  t.is(load(t, PLAIN.replace("62\n0", "62\n65")).simulation.job.adjointTolerance, 1e-11);
});

test("a loose IUSOLV leaves the adjoint's tolerance as it is", (t) => {
  const data = { ...DATA, 65: ["DATA", "adjoint.pcg", "50 30 1\n0.01 0.01 1 2 0 1 1"] };
  const { job } = loadModel(t, { ADJ: PLAIN.replace("62\n0", "62\n65") }, data).simulation;
  t.is(job.adjointTolerance, undefined);
});

test("YHK is always logarithmic, and LN says what its multipliers are", (t) => {
  const LPF = BASE.LPF.replaceAll(" HK ", " YHK ").replaceAll("NONE", "TWO");
  const { simulation } = load(t, PLAIN, { LPF, MULT: "1\nTWO\nCONSTANT 2" });
  const { conductivity } = simulation.model.inputs;
  t.deepEqual([conductivity[0], conductivity.at(-1)], [3 * Math.exp(2), 1]);
  t.deepEqual(chosen(selectParameters(simulation, ["clay"])), [[["CLAY", true]], [0]]);
});

const WEL = "PARAMETER 1 1\n1 0\nPump Q -5 1\n2 2 2 3\n0 1\nPump\n0 0";

for (const [title, from, to, message] of [
  ["an unknown operation", "1 0", "5 0", /line 1: OPERATION is 5/],
  ["a unit that is not listed", "61 2", "69 2", /line 2: IADJSU is unit 69, which is not in the name file/],
  ["output to a package's file", "61 2", "11 2", /line 2: .*must be DATA, not DIS/],
  ["output to a file that is read", "1 0\n61", "4 64\nheads\n64", /would replace .*number.in/],
  ["two outputs in one file", "\n62\n", "\n61\n", /line 3: .*other output/],
  ["an unknown IAFORM", "63 3", "63 5", /line 6: IAFORM is 5/],
  ["PVALUEOUT with IAFORM 4", "63 3", "63 4", /line 6: PVALUEOUT/],
  ["IPDISP beyond NPE", "\n2\n", "\n3\n", /line 7: IPDISP holds 3/],
  ["an unknown parameter", "CLAY", "CLAYY", /line 9: .*Did you mean clay\?/i],
  ["a repeated parameter", "CLAY", "Sand", /line 9: .*already listed on line 8/],
  ["the logarithm of a negative value", "sand", "pump", /line 8: pump has the value -5/],
  ["a missing parameter", "\nCLAY 0", "", /parameter 2 of 2/],
]) {
  test(`an ADJ file with ${title} is refused`, (t) => {
    t.throws(() => load(t, PLAIN.replace(from, to), { WEL }), { name: "InputError", message });
  });
}

test("a SEN file sets values and marks parameters, without logarithms", (t) => {
  const sen = (all) =>
    loadModel(t, { SEN: `2 ${all} 0 2\n0 0 0 0\nsand 0 1 4 1 9 1\nclay 1 1 0.25 0.1 9 1` }).simulation;
  t.deepEqual([sen(0).model.inputs.conductivity[0], sen(0).model.inputs.conductivity.at(-1)], [4, 0.25]);
  t.deepEqual(chosen(selectParameters(sen(0))), [[["CLAY", false]], [0]]);
  t.deepEqual(chosen(selectParameters(sen(1))), [
    [
      ["SAND", false],
      ["CLAY", false],
    ],
    [0, 1],
  ]);
  t.throws(() => selectParameters(sen(-1)), { message: /--wrt/ });
});

test("without a job file, every parameter is chosen", (t) => {
  const { simulation, requests } = loadModel(t, { WEL });
  t.is(requests, undefined);
  t.deepEqual(chosen(selectParameters(simulation)), [
    [
      ["SAND", false],
      ["CLAY", false],
      ["PUMP", false],
    ],
    [0, 1, 2],
  ]);
});

/** The multipliers of an input, as "cell:value". */
function valuesOf(simulation, name) {
  const { parts, value } = selectParameters(simulation, [name]).lumped[0].parameter;
  return parts.flatMap(({ cells, multipliers }) =>
    [...cells].map((cell, index) => `${cell}:${value * multipliers[index]}`),
  );
}

const inLayer = (layer, value) =>
  Array.from({ length: layer === 1 ? 11 : 12 }, (_, index) => `${cellNumber(layer, 1, 1) + index}:${value}`);

test("an input covers the cells and tables that hold it", (t) => {
  const RCH = "2 0\n0 0\nCONSTANT 0.5\nCONSTANT 2\n-1 -1";
  const { simulation } = loadModel(t, { RCH, CHD: "1\n1 0\n2 1 4 9 8\n-1 0" });
  t.deepEqual(valuesOf(simulation, "HK"), [...inLayer(1, 3), ...inLayer(2, 0.5)]);
  t.deepEqual(valuesOf(simulation, "sy"), inLayer(1, 0.2));
  t.deepEqual(valuesOf(simulation, "riv-cond"), ["2:5", "2:7", "6:8", "6:9"]);
  t.deepEqual(valuesOf(simulation, "chd-head"), ["15:9", "15:8"]);
  t.deepEqual(valuesOf(simulation, "recharge"), [...inLayer(1, 0.5), "11:0.5"]);
});

test("BCF's inputs go by its own names", (t) => {
  const BCF6 = `0 -888 0 0 0 0\n1 2\nCONSTANT 1\n${[0.2, 3, 0.01, 1e-4, 50, 0.1].map((value) => `CONSTANT ${value}`).join("\n")}`;
  const { simulation } = loadModel(t, { LPF: undefined, BCF6 });
  t.deepEqual(valuesOf(simulation, "hk"), inLayer(1, 3));
  t.deepEqual(valuesOf(simulation, "tran"), inLayer(2, 50));
  t.deepEqual(valuesOf(simulation, "vcont"), inLayer(1, 0.01));
  t.deepEqual(valuesOf(simulation, "sf1"), [...inLayer(1, 0.2), ...inLayer(2, 1e-4)]);
  t.deepEqual(valuesOf(simulation, "sf2"), inLayer(2, 0.1));
  t.throws(() => selectParameters(simulation), { message: /no parameters.*--wrt from: hk, tran/ });
  t.throws(() => selectParameters(simulation, ["ss"]), {
    message: /no input ss\. .* use --wrt sf1\. Its inputs are: hk, tran, vcont, sf1/,
  });
  t.throws(() => selectParameters(simulation, ["vcnot"]), { message: /Did you mean vcont\?/ });
});

test("wel-q scales the wells, and maps every cell with or without them", (t) => {
  const partsOf = (packages) =>
    selectParameters(loadModel(t, packages).simulation, ["wel-q"]).lumped[0].parameter.parts.map(
      ({ input, only, entries, multipliers }) => [input, only, entries.length, multipliers[0]],
    );
  const probes = [PROBE_WELL_RATE, "distributed", 23, 0];
  t.deepEqual(partsOf({}), [probes]);
  t.deepEqual(partsOf({ WEL }), [["rate", "lumped", 1, -15], probes]);
});

test("a check lists the problems of every file", (t) => {
  const HOB = "3 0 0 0 0\n1\nA 9 1 1 1 1 0 0 0\nB 1 1 2 1 1 0 0 0\nC 1 1 2 1 99 0 0 0";
  const { problems, simulation } = checkSimulation(
    writeModel(t, { SWR: "", FMP: "", HOB, ADJ: "9", OC: "HEAD SAFE UNIT 3" }),
  );
  const expected = [/OPERATION is 9/, /SWR.*FMP/, /A is in layer 9/, /C is at time 99/, /Did you mean SAVE/];
  for (const pattern of expected) t.is(problems.filter((problem) => pattern.test(problem)).length, 1, `${pattern}`);
  t.is(problems.length, expected.length);
  t.deepEqual(
    simulation.observations.map(({ name }) => name),
    ["B"],
  );
});

test("a check reports a model that cannot be read at all, and passes a sound one", (t) => {
  t.like(checkSimulation(writeModel(t, { DIS: "two layers" })), { problems: { length: 1 }, simulation: undefined });
  t.regex(checkSimulation(`${writeModel(t)}.missing`).problems[0], /cannot find/);
  t.deepEqual(checkSimulation(writeModel(t, { ADJ: PLAIN }, DATA)).problems, []);
});
