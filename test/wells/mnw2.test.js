import test from "ava";
import { folderWith } from "../_stages.js";
import { assertDerivatives, assertNear, loadWith, olderModel, series } from "./_models.js";

const mnw2 = (wells, rates) =>
  `${wells.length} 0 0\n${wells.join("\n")}\n${rates.map((ofWells) => `${ofWells.length}\n${ofWells.map((rate, n) => `W${n} ${rate}\n`).join("")}`).join("")}`;
const observe = (count) => Array.from({ length: count }, (_, n) => [`mnw-head W${n}`, `mnw-rate W${n}`]).flat();
const steadily = (...rates) => [rates, rates, rates];

const EVERY_LOSS = [
  "W0 2\nSKIN 0 0 0 0\n0.2 0.8 -1\n1 2 3 1.5\n2 2 3 0.9",
  "W1 2\nGENERAL 0 0 0 0\n0.2 0.002 1e-4 2.2\n1 1 4\n2 1 4",
  "W2 -2\nTHIEM 0 0 0 0\n-1\n28 18 3 4 0.1\n16 4 3 4 0.2",
  "W3 2\nSPECIFYcwc 0 0 0 0\n30\n1 1 2\n2 3 3",
  "W4 1\nNONE 0 0 0 0\n2 3 2",
];

test("every loss type gives MODFLOW-2005's well heads, and exact derivatives", async (t) => {
  const files = olderModel({
    MNW2: mnw2(EVERY_LOSS, [
      [-60, -50, 40, 0, -20],
      [-150, -90],
      [-30, 20, -70, -40, 10],
    ]),
  });
  const { model } = await loadWith(t, files, observe(5));
  const values = await series(model);
  assertNear(
    t,
    [1, 3, 5, 7, 9].map((row) => values[row][4]),
    [24.0075, 24.68, 23.4793, 23.7631, 24.8424],
    5e-6,
  );
  assertNear(t, values[6], [40, 0, 0, -70, -70]);
  await assertDerivatives(t, model, ["hk", "hani", "sy", "mnw-q", "mnw-skin-k"]);
});

test("in a confined cell, the drawdown is Thiem's from Peaceman's radius", async (t) => {
  const { model } = await loadWith(
    t,
    olderModel({ MNW2: mnw2(["W0 1\nTHIEM 0 0 0 0\n0.25\n2 2 3"], steadily(-80)) }),
    observe(1),
  );
  const [cell, well] = await series(model);
  const ratio = 1.4 ** 0.25;
  const radius = (0.28 * Math.hypot(40 * ratio, 60 / ratio)) / (ratio + 1 / ratio);
  const drawdown = (80 * Math.log(radius / 0.25)) / (2 * Math.PI * 4 * 15 * Math.sqrt(1.4));
  assertNear(
    t,
    well,
    cell.map((head) => head - drawdown),
  );
});

test("with BCF6, a confined cell's transmissivity comes from its faces", async (t) => {
  const { model } = await loadWith(
    t,
    olderModel({ MNW2: mnw2(EVERY_LOSS.slice(0, 2), steadily(-60, -50)) }, { flow: "BCF6" }),
    observe(2),
  );
  const values = await series(model);
  assertNear(t, [values[1][4], values[3][4]], [23.6337, 23.5944], 5e-6);
  await assertDerivatives(t, model, ["hk", "tran"]);
});

test("partial penetration adds MODFLOW-2005's loss, which follows the vertical conductivity", async (t) => {
  const wells = ["W0 1\nTHIEM 0 0 1 0\n0.2\n2 2 3 0.4", "W1 -1\nSKIN 0 0 1 0\n0.2 0.6 2\n21.3 16.9 1 4"];
  const { model, warnings } = await loadWith(
    t,
    olderModel({ MNW2: mnw2(wells, [[], [-60, -20], [-60, -20]]) }),
    observe(2),
  );
  const values = await series(model);
  assertNear(t, [values[1][4], values[3][4]], [22.6379, 22.9953], 1e-5);
  t.regex(warnings.join(), /PPFLAG/);
  await assertDerivatives(t, model, ["hk", "vka"]);
});

test("a well stands at its limit, stops below it, and converges whatever its conductance", async (t) => {
  for (const conductance of [40, 1e6]) {
    const well = (name, column, level) =>
      `${name} 2\nSPECIFYcwc 0 1 0 0\n${conductance}\n1 2 ${column}\n2 2 ${column}\n${level} 0`;
    const wells = [well("W0", 4, 22), well("W1", 3, 29), well("W2", 2, 25.5)];
    const { model } = await loadWith(t, olderModel({ MNW2: mnw2(wells, steadily(-9000, -100, 9000)) }), observe(3));
    const [, level, rate, , stopped, injected] = await series(model);
    assertNear(
      t,
      [...level, ...stopped, ...injected],
      [22, 0, 25.5].flatMap((value) => Array(5).fill(value)),
    );
    t.true(rate.every((value) => value < -50 && value > -9000));
    if (conductance < 100) await assertDerivatives(t, model, ["hk", "ghb-cond"]);
  }
});

test("a node seeps once the level is below its cell, and a well gives no more than all its nodes seep", async (t) => {
  const wells = ["W0 2\nSPECIFYcwc 0 0 0 0\n5\n1 2 3\n2 2 3"];
  const { model } = await loadWith(t, olderModel({ MNW2: mnw2(wells, [[-130], [-130], [-900]]) }), observe(1));
  const [, level, rate] = await series(model);
  assertNear(t, [level[0], level[4], rate[0]], [7.28395, 0, -130], 5e-6);
  t.true(rate[4] < -150 && rate[4] > -175);
  await assertDerivatives(t, model, ["hk", "mnw-q"]);
});

test("a well whose answer can differ from MODFLOW's says so, once", async (t) => {
  const warningsOf = async (well, rate, change = (files) => files) => {
    const { model, warnings } = await loadWith(t, change(olderModel({ MNW2: mnw2([well], steadily(rate)) })));
    await series(model);
    return warnings.filter((text) => /well 1 of MNW2/.test(text));
  };
  const withUpw = (files) => ({
    ...files,
    "m.nam": files["m.nam"].replace("LPF", "UPW").replace("PCG", "NWT"),
    "m.lpf": files["m.lpf"].replace("0 -888 0", "0 -888 0 0"),
    "m.pcg": "1e-9 1e-6 500 1e-5 1 0 0 SIMPLE\n",
  });
  const given = "W0 2\nSPECIFYcwc 0 0 0 0\n5\n1 2 3\n2 2 3";
  const limited = `${given.replace("cwc 0 0", "cwc 0 1")}\n40 0`;
  const general = (interval) => `W0 -1\nGENERAL 0 0 0 0\n0.2 0.002 1e-4 2\n${interval} 2 3`;
  for (const [reason, ...model] of [
    [/every node seeps/, given, -900],
    [/first estimate/, "W0 3\nSPECIFYcwc 0 0 0 0\n5\n1 2 3\n1 2 4\n2 2 3", -170],
    [/raises it to Hlim/, limited, 20, withUpw],
    [/GENERAL/, general("12 3"), -50],
    [undefined, given, -130],
    [undefined, limited, 20],
    [undefined, general("24 16"), -20],
  ]) {
    const warnings = await warningsOf(...model);
    t.is(warnings.length, reason ? 1 : 0, warnings.join());
    if (reason) t.regex(warnings[0], reason);
  }
});

test("a pump that QCUT stops stays off until it could give Qfrcmx", async (t) => {
  const rates = async (restart) => {
    const wells = [`W0 1\nSPECIFYcwc 0 1 0 0\n50\n2 2 3\n22 1 120 ${restart}`];
    return (
      await series((await loadWith(t, olderModel({ MNW2: mnw2(wells, [[-300], [-100], [-100]]) }), observe(1))).model)
    )[2];
  };
  assertNear(t, await rates(140), [0, 0, 0, 0, 0]);
  assertNear(t, await rates(90), [0, -100, -100, -100, -100]);
});

test("what is not modelled is refused by name, and bad input by its line", async (t) => {
  const cases = [
    ["W0 1\nTHIEM 0 0 0 2\n0.2\n1 1 2", /line 3: .*PUMPCAP/],
    ["W0 2\nTHIEM 0 0 0 0\n0.2\n1 1 2\n1 1 3", /line 2: .*not vertical/],
    ["W0 1\nTHEIM 0 0 0 0\n0.2\n1 1 2", /line 3: LOSSTYPE/],
    ["W0 1\nTHIEM 0 0 0 0\n0.2\n3 1 2", /line 5: layer 3.*outside the grid/],
    ["W0 -2\nTHIEM 0 0 0 0\n0.2\n20 10 1 2\n12 5 1 2", /line 6: Ztop is 12/],
    ["X0 1\nNONE 0 0 0 0\n1 1 2", /line 6: no well is called W0/],
  ];
  for (const [well, message] of cases)
    await t.throwsAsync(loadWith(t, olderModel({ MNW2: mnw2([well], steadily(-1)) })), { message });
});

test("MNWI's files and the listing's budget hold the wells' flows", async (t) => {
  const packages = { MNW2: mnw2(EVERY_LOSS.slice(0, 1), steadily(-60)), MNWI: "61 62 63\n1\nw0 64 1 1\n" };
  const { succeed, files } = folderWith(t, olderModel(packages, { data: { 61: "", 62: "", 63: "", 64: "" } }));
  await succeed("adj forward m.nam -o m.fwd");
  const written = files();
  const rowOf = (name, line) => String(written[name]).split("\n")[line].trim().split(/\s+/).slice(1).map(Number);
  const [upper, lower] = [rowOf("63.txt", 1)[5], rowOf("63.txt", 2)[5]];
  assertNear(t, [upper + lower, rowOf("61.txt", 2)[2]], [-60, upper], 1e-5);
  assertNear(t, rowOf("62.txt", 1).slice(0, 4), [1, -60, 0, -60]);
  assertNear(t, rowOf("64.txt", 1).slice(6), [upper, lower, 60, -lower], 1e-4);
  t.is(rowOf("64.txt", 5)[4], -660);
  t.regex(String(written["m.lst"]), /MNW2 = +660\.0000 +MNW2 = +60\.0000/);
});
