import test from "ava";
import { modflow6, older, OLDER_MODELS, sfr, str } from "./_stream-models.js";
import { checkSensitivities, modelOf, simulate } from "./_streams.js";

const withSfr = (options, from = "", to = "") => older({ sfr: sfr(options).replace(from, to) });
const changed = (files, name, from, to) => ({ ...files, [name]: files[name].replace(from, to) });
const LOOP = ["7 -2", "1 -3 -5", "2 -4", "3 -8", "2 -6", "5 -7", "6 -1", "4"];

const FAULTS = [
  ["a loop of segments", withSfr({ outlets: [3, 4, 4, 1] }), /m\.sfr, line 11: segments 1 > 3 > 4 > 1 flow in a loop/],
  [
    "a reach out of order",
    withSfr({}, "1 2 2 1 2", "1 2 2 1 3"),
    /line 3: reach 2: segment 1, reach 3 is out of order/,
  ],
  [
    "a reach off the grid",
    withSfr({}, "1 2 2 1 2", "1 4 2 1 2"),
    /line 3: reach 2: layer 1, row 4, column 2 is outside/,
  ],
  ["a bed that rises", withSfr({}, "1 21 4", "1 20 4"), /line 11: segment 1, reach 1: the slope comes to -0\.0018/],
  ["a rating that falls", withSfr({ method: 4 }, "100 1000", "1000 100"), /line 14: FLOWTAB of segment 1 must rise/],
  ["substeps", withSfr({ header: "-8 4 0 0 86400 1e-9 0 0 0 1 4 1 1e-6" }), /line 1: .*NUMTIM 4\) is not supported/],
  ["a mistyped option", withSfr({ options: ["REACHIMPUT"] }), /line 1: .*Did you mean REACHINPUT/],
  [
    "a loop of tributaries",
    older({ str: str().replace("1 0\n2 3", "4 0\n2 3") }),
    /m\.str, line 9: segments 4 > 3 > 4 flow in a loop/,
  ],
  [
    "a reservoir without a bed",
    changed(OLDER_MODELS["a rising reservoir"], "m.res", "CONSTANT 0.5", "CONSTANT 0"),
    /line 11: Rbthck is 0 at layer 1, row 1, column 2/,
  ],
  [
    "a loop of reaches",
    modflow6({ connections: LOOP }),
    /m\.sfr, line \d+: reaches 1 > 2 > 5 > 6 > 7 > 1 flow in a loop/,
  ],
  [
    "a connection one way",
    modflow6({ connections: LOOP.with(0, "-2") }),
    /line \d+: reach 7 flows into reach 1, but that does not list it/,
  ],
  [
    "fractions that lose water",
    modflow6({ second: ["5 UPSTREAM_FRACTION 0.5"] }),
    /below reach 2 add up to 0\.5 in stress period 2/,
  ],
  [
    "a fraction above 1",
    modflow6({ rule: "FRACTION" }),
    /from reach 2 is 700 in stress period 1.*FRACTION is from 0 to 1/,
  ],
  ["storage in reaches", modflow6({ options: ["STORAGE"] }), /m\.sfr, line 5: STORAGE is not supported/],
];

for (const [name, files, message] of FAULTS) {
  test.serial(`${name} is an error with its place`, async (t) => {
    await t.throwsAsync(modelOf(t, files), { name: "InputError", message });
  });
}

const GAUGES = [6, 8].map((reach) => `R${reach},sfr-flow,${reach},,,,1.03`);
const valuesOf = async (t, files, rows = GAUGES) => simulate((await modelOf(t, files, rows)).model);

test.serial("a segment that leads nowhere loses its water, with a warning", async (t) => {
  const { model, warnings } = await modelOf(t, withSfr({ outlets: [3, 9, 4, 0] }), GAUGES);
  t.regex(warnings.join(), /line 14: segment 2 flows into segment 9, which does not exist/);
  t.deepEqual(await simulate(model), await valuesOf(t, withSfr({ outlets: [3, 0, 4, 0] })));
});

test.serial("a diversion can lead back upstream", async (t) => {
  const files = withSfr({ outlets: [3, 1, 4, 0], priority: -2, diverted: 0.5 });
  const rows = [2, 4].map((reach) => `R${reach},sfr-flow,${reach},,,,1`);
  const { model } = await modelOf(t, files, [...rows, "BED,sfr-leakage,1,,,,1", "BED,sfr-leakage,2,,,,1"]);
  const [main, returned, leakage] = await simulate(model);
  t.true(returned > 3000 && Math.abs(4000 + returned - leakage - main) < 1e-8);
  await checkSensitivities(t, model, ["sfr-k"]);
});

test.serial("beds given by reach are those that the segment's ends give", async (t) => {
  const head = "2 1 0 0 86400 1e-9 0 0";
  const bySegment = `${head}\n1 2 2 1 1 100\n1 2 3 1 2 100\n1 0 0\n1 1 0 0 900 0 0 0 0.04\n0.2 1 21 4\n0.6 2 20 4\n-1 0 0\n`;
  const beds = "1 2 2 1 1 100 20.75 0.005 1.25 0.3\n1 2 3 1 2 100 20.25 0.005 1.75 0.5";
  const byReach = `REACHINPUT\n${head} 1\n${beds}\n1 0 0\n1 1 0 0 900 0 0 0 0.04\n4\n4\n-1 0 0\n`;
  const rows = ["Q,sfr-flow,2,,,,1.03"];
  const [[first], [second]] = [
    await valuesOf(t, older({ sfr: bySegment }), rows),
    await valuesOf(t, older({ sfr: byReach }), rows),
  ];
  t.true(first < 800 && Math.abs(first - second) < 1e-9);
});

test.serial("a parameter's segments stay in force when it is not named again", async (t) => {
  const segment = (factor) => `1 1 0 0 900 0 0 0 0.04\n${factor} 1 21 4\n${2 * factor} 2 20 4\n`;
  const reaches = "1 2 2 1 1 100\n1 2 3 1 2 100\n";
  const named = `2 1 1 1 86400 1e-9 0 0\n${reaches}BED SFR 0.25 1\n${segment(1)}0 0 0 1\nBED\n0 0 0 0\n`;
  const plain = `2 1 0 0 86400 1e-9 0 0\n${reaches}1 0 0\n${segment(0.25)}-1 0 0\n`;
  const rows = ["Q,sfr-flow,2,,,,1.03"];
  const { model } = await modelOf(t, older({ sfr: named }), rows);
  t.deepEqual(await simulate(model), await valuesOf(t, older({ sfr: plain }), rows));
});

test.serial("a stream can be a steady model's only boundary, from heads far below its bed", async (t) => {
  let files = changed(withSfr({}), "m.bas", "CONSTANT 20", "CONSTANT 5");
  files = { ...files, "m.ghb": "2 0\n0\n0\n", "m.wel": "1 0\n1\n1 3 3 -300\n-1\n" };
  const [outflow] = await valuesOf(t, files, ["Q,sfr-flow,8,,,,1"]);
  t.true(Math.abs(outflow - 3700) < 1e-6, `${outflow}`);
});
