import { readPestControl, pilotPointParameters, writePestJacobian } from "@adj/pest";
import { readSimulation } from "@adj/modflow2005";
import test from "ava";
import { TINY_MODEL } from "../../cli/test/_shell.js";
import { files, randomNumbers, written } from "../../formats/test/_sensitivities.js";
import { fieldText, fitted } from "../dist/files/number-text.js";
import { follow } from "../dist/observations/follow.js";
import { readInstructions } from "../dist/observations/instructions.js";
import { findSlopes } from "../dist/tracing/sparse-slopes.js";

function blackBox(values, outputsOf) {
  const stepOf = (input, move) => move * 1e-5 * (1 + ((input * 0.618) % 1)) * (values[input] || 1);
  const box = { inputCount: values.length, evaluations: 0, valueOf: (input) => values[input], stepOf };
  box.evaluate = (moveOf) => {
    box.evaluations++;
    return Float64Array.from(outputsOf(values.map((value, input) => value + stepOf(input, moveOf(input)))));
  };
  return Object.assign(box, { base: box.evaluate(() => 0), allMoved: box.evaluate(() => 1) });
}

test("the slopes of a sparse function are found in a few evaluations for each bit", (t) => {
  const random = randomNumbers(1);
  for (const count of [2, 3, 64, 1000]) {
    const x = Array.from({ length: count }, () => 0.5 + random());
    const pairs = x.map(() => [0, 0].map(() => Math.floor(random() * count)));
    const box = blackBox(x, (at) => pairs.map(([a, b]) => at[0] * at[a] + Math.exp(at[b])));
    const { outputs, inputs, slopes, unproven } = findSlopes(box);
    const errors = pairs.map(([a, b]) => {
      const row = new Map();
      for (const [input, slope] of [
        [0, x[a]],
        [a, x[0]],
        [b, Math.exp(x[b])],
      ])
        row.set(input, (row.get(input) ?? 0) + slope);
      return row;
    });
    outputs.forEach((output, link) =>
      errors[output].set(inputs[link], errors[output].get(inputs[link]) - slopes[link]),
    );
    t.true(errors.every((row) => [...row.values()].every((error) => Math.abs(error) < 1e-8)));
    t.is(unproven.size, 0);
    t.true(count < 1000 || box.evaluations < 250, `${box.evaluations} evaluations`);
  }
  const copies = blackBox(Array(4096).fill(2), (at) => at);
  findSlopes(copies);
  t.is(copies.evaluations, 2 + 12 + 3);
});

test("a jump, or a kink between two inputs, is not taken for a slope", (t) => {
  const { unproven } = findSlopes(blackBox([1, 1, 0, 0], ([a, b, c, d]) => [a > 1 ? 5 : 4, Math.max(a, b), c * d, a]));
  t.deepEqual([...unproven].sort(), [0, 1]);
});

test("a number gets all the digits that its space holds, and a point", (t) => {
  const text = (value, width) => fieldText(fitted(value, width), width);
  t.deepEqual(
    [text(Math.PI, 6), text(-1 / 3e7, 8), text(12, 5), text(123456789, 6), text(0.25, 3)],
    ["3.1416", "-3.33e-8", "  12.", "1.23e8", ".25"],
  );
  t.is(fitted(-1e-30, 5), NaN);
});

test("every kind of instruction lands on its number", (t) => {
  const lines = [
    "STEP 1 HEADS",
    "STEP 2 FLOWS 1.5 2.5",
    "STEP 2 HEADS 3.5  4.5",
    "  10.0  20.0  30.0  40.0",
    "1,2,3,4",
  ];
  const text = "pif $\n$STEP 2$ $HEADS$ !a! w !b!\nL1 t8 !c!\n& (d)16:17 [e]20:24\nl1 !dum! $,$ !f!$,$ w !g!\n";
  const landed = follow(readInstructions(files(t, { "a.ins": text })[0]), lines, "a.out");
  t.deepEqual(
    landed.map(({ name, line, word }) => `${name}${line}${word}`),
    ["a23", "b24", "c31", "d32", "e33", "f41", "g43"],
  );
});

test("the tables of a version 2 control file may have PEST++'s aliases and comments", async (t) => {
  const [path] = files(t, {
    "case.pst":
      "pcf version=2\n# made by hand\n* parameter data external\np.csv\n* observation data external\no.txt sep=w missing_values=NaN\n",
    "p.csv":
      "Name,Transform,Value,lower_bound,upper_bound,group\n# conductivity\nk#1,log,2.5,1,9,g\n  # rates, in m/d\nr,none,-1,-9,9,g\n,,,,,\n",
    "o.txt": "name value weight group note\n#h0 1 1 g x\n h1  3.5\t2 heads nan\n",
  });
  const { parameters, observations } = await readPestControl(path);
  t.deepEqual(
    parameters.map(({ name, transform, value, place }) => [name, transform, value, place.line]),
    [
      ["k#1", "log", 2.5, 3],
      ["r", "none", -1, 5],
    ],
  );
  t.like(observations, [{ name: "h1", value: 3.5, weight: 2, group: "heads" }]);
});

test("pilot points take their names from the template, with PPK2FAC's factors or PLPROC's", async (t) => {
  const lines = (transform) =>
    [0, 0.5, 1, 0, 0.5, 1].map((east, cell) => `${cell + 1} ${transform} 2 0.0 1 ${1 - east} 2 ${east}\n`).join("");
  const [template, points, ppk2fac, plproc, pst, model] = files(t, {
    "pp.tpl": "ptf ~\npp_0 0 0 1 ~ k_west ~\npp_1 9 0 1 ~ k_east ~\n",
    "pp.dat": "pp_0 0 0 1 2\npp_1 9 0 1 8\n",
    "pp.fac": `pp.dat\nzones\n3 2\n2\npp_0\npp_1\n${lines(1)}`,
    "plproc.fac": `points\ncells\n1 2\n1 6\n2 6\n1\n${lines("")}`,
    "c.pst":
      "pcf\n* parameter data\nk_east none factor 8\nk_west none factor 2\n* observation data\nh 1 1 g\n* model input/output\npp.tpl pp.dat\n",
    ...TINY_MODEL,
  });
  const { simulation } = readSimulation(model, () => {});
  const read = (path, factors, transform) =>
    pilotPointParameters(
      { points: [path], factors: [factors], arrays: ["hk"], multiplier: true, transform },
      simulation,
    ).parameters;
  const named = read(template, ppk2fac);
  t.deepEqual(
    named.map(({ parameter }) => parameter.name),
    ["k_west", "k_east"],
  );
  t.deepEqual(read(template, plproc, "log"), named);
  t.notDeepEqual(read(template, plproc, "none"), named);

  const lumped = read(points, ppk2fac).map(({ parameter: { name, value } }) => ({ name, value }));
  const source = {
    header: { observations: [{ name: "h" }], lumped, distributed: [] },
    rows: [{ lumped: [3, 7], distributed: [] }],
  };
  const bytes = await written(writePestJacobian, source, { format: "jcb", control: await readPestControl(pst) });
  t.deepEqual([bytes.readDoubleLE(20), bytes.readDoubleLE(36)], [7, 3]);
});
