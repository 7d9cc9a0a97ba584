import { forward, jacobian, sensitivities } from "adj";
import test from "ava";
import { assertDerivatives, assertNear, blocks, loadWith, newerModel, series } from "./_models.js";

const observe = (count) => Array.from({ length: count }, (_, n) => [`maw-head ${n + 1}`, `maw-rate ${n + 1}`]).flat();

/** Each well is its equation, its row and column, and its skin. All are open to both layers. */
function maw(wells, periods, options = "") {
  return blocks({
    OPTIONS: options,
    DIMENSIONS: `NMAWWELLS ${wells.length}`,
    PACKAGEDATA: wells.map(([equation], n) => `${n + 1} 0.5 0 24 ${equation} 2`).join("\n"),
    CONNECTIONDATA: wells
      .map(([, cell, skin = "1 0.9"], n) => `${n + 1} 1 1 ${cell} 27 17 ${skin}\n${n + 1} 2 2 ${cell} 12 3 ${skin}`)
      .join("\n"),
    ...Object.fromEntries(periods.map((text, n) => [`PERIOD ${n + 1}`, text])),
  });
}

const EVERY_EQUATION = [
  ["THIEM", "2 3"],
  ["SKIN", "1 4"],
  ["CUMULATIVE", "3 4"],
  ["MEAN", "1 2"],
  ["SPECIFIED", "3 2", "30 0"],
];
const RATES = [
  "1 RATE -60\n2 RATE -50\n3 RATE 40\n4 RATE -30",
  "1 RATE -150\n3 STATUS INACTIVE\n5 STATUS CONSTANT\n5 WELL_HEAD 21",
  "3 STATUS ACTIVE\n5 STATUS ACTIVE",
];

for (const [options, expected] of [
  ["", [23.03876574, 23.79941888, 24.86018364, 24.22610084, 24.5065962]],
  ["NEWTON", [23.05546668, 23.80241518, 24.84858498, 24.2280747, 24.49128185]],
]) {
  test(`every equation and status gives MODFLOW 6's well heads, and exact derivatives ${options}`, async (t) => {
    const { model } = await loadWith(t, newerModel({ MAW: maw(EVERY_EQUATION, RATES) }, { options }), observe(5));
    const values = await series(model);
    assertNear(
      t,
      [1, 3, 5, 7, 9].map((row) => values[row][3]),
      expected,
    );
    await assertDerivatives(t, model, ["k", "k22", "maw-q", "maw-skin-k"]);
  });
}

test("limits, scaling, flowing wells and the flow correction give MODFLOW 6's rates", async (t) => {
  const wells = [
    ["THIEM", "2 3"],
    ["THIEM", "1 4"],
    ["THIEM", "3 2"],
    ["SPECIFIED", "3 4", "4 0"],
  ];
  const settings = "1 RATE -900\n1 HEAD_LIMIT 22\n2 RATE -200\n2 RATE_SCALING 19 6\n3 FLOWING_WELL 23 50 2\n4 RATE -80";
  const MAW = maw(wells, [settings, "1 HEAD_LIMIT 21\n2 RATE 200"], "NO_WELL_STORAGE\nFLOWING_WELLS\nFLOW_CORRECTION");
  const { model } = await loadWith(t, newerModel({ MAW }), observe(4));
  const values = await series(model);
  assertNear(t, values[1], [22, 21, 21, 21, 21]);
  assertNear(
    t,
    [values[2][4], values[4][0], values[4][4], values[5][4], values[7][4]],
    [-264.0236555, -99.5801012, 22.6124744, 23.77686409, 4.646214818],
  );
  await assertDerivatives(t, model, ["k", "maw-q"]);
});

test("a well that stores water stands at its limit, with a warning", async (t) => {
  const MAW = maw([["THIEM", "2 3"]], ["", "1 RATE -900\n1 HEAD_LIMIT 22"]);
  const { model, warnings } = await loadWith(t, newerModel({ MAW }), observe(1));
  assertNear(t, (await series(model))[1], [25, 22, 22, 22, 22]);
  t.regex(warnings.join(), /HEAD_LIMIT/);
  await assertDerivatives(t, model, ["ghb-head", "sy"]);
});

test("a model's share of an input takes in the entries that have no cell", async (t) => {
  const { model } = await loadWith(t, newerModel({ MAW: maw(EVERY_EQUATION, RATES) }), observe(1));
  const { values } = await jacobian(model, { wrt: ["maw-q", "maw-q:model=m"], threads: 1 });
  t.true(values.some(([whole]) => whole !== 0));
  for (const [whole, share] of values) t.is(share, whole);
});

test("conductances keep the K that TVK replaces", async (t) => {
  const files = newerModel({ MAW: maw(EVERY_EQUATION.slice(0, 1), ["1 RATE -60"]) }, { npf: "TVK6 FILEIN m.tvk" });
  const { model } = await loadWith(
    t,
    { ...files, "m.tvk": blocks({ OPTIONS: "", "PERIOD 2": "2 2 3 K 0.4" }) },
    observe(1),
  );
  assertNear(t, [(await series(model))[1][4]], [24.12569076]);
  await assertDerivatives(t, model, ["k"]);
});

const mvr = (packages, ...periods) =>
  blocks({
    OPTIONS: "",
    DIMENSIONS: `MAXMVR 9\nMAXPACKAGES ${packages.length}`,
    PACKAGES: packages.join("\n"),
    ...Object.fromEntries(periods.map((text, n) => [`PERIOD ${n + 1}`, text])),
  });
const list = (text) => blocks({ OPTIONS: "MOVER", DIMENSIONS: "MAXBOUND 1", "PERIOD 1": text });
const IDLE = [
  ["THIEM", "2 3"],
  ["THIEM", "1 4"],
];

test("each rule takes its part of what the rules before it have left", async (t) => {
  const rules = ["UPTO 30", "THRESHOLD 80", "FACTOR 0.25", "EXCESS 35", "THRESHOLD 5", "FACTOR 0.9"];
  for (const [count, moved] of [
    [2, 30],
    [5, 70],
    [6, 100],
  ]) {
    const MVR = mvr(
      ["P", "W"],
      rules
        .slice(0, count)
        .map((rule) => `P 1 W 1 ${rule}`)
        .join("\n"),
      "",
    );
    const common = { "WEL P": list("2 3 4 -100") };
    const moving = await loadWith(t, newerModel({ ...common, "MAW W": maw(IDLE, [], "MOVER"), MVR }));
    const injecting = await loadWith(t, newerModel({ ...common, "MAW W": maw(IDLE, [`1 RATE ${moved}`, "1 RATE 0"]) }));
    assertNear(t, (await series(moving.model))[0], (await series(injecting.model))[0]);
  }
});

test("water from every kind of provider carries its derivatives with it", async (t) => {
  const moves = [
    "P 1 W 1 FACTOR 0.5",
    "D 1 W 1 FACTOR 0.8",
    "R 1 W 1 EXCESS 2",
    "W 2 W 1 FACTOR 0.3",
    "EDGE 1 W 2 UPTO 500",
  ];
  const files = newerModel({
    "WEL P": list("2 3 4 -40"),
    "WEL Q": list("2 1 2 500"),
    "DRN D": list("1 3 3 22 10"),
    "RIV R": list("1 1 3 23 8 20"),
    "MAW W": maw(IDLE, ["2 RATE -150\n2 RATE_SCALING 20 9"], "MOVER"),
    MVR: mvr(["P", "D", "R", "EDGE", "W"], moves.join("\n"), moves.slice(1).join("\n")),
  });
  const { model } = await loadWith(t, files, observe(2));
  const values = await series(model);
  assertNear(t, [values[1][0], values[1][4], values[4][4]], [27.24114084, 27.03508285, -90.05226086 / 0.7]);
  await assertDerivatives(t, model, ["k", "wel-q", "drn-cond", "riv-stage", "ghb-cond", "maw-q"]);
});

test("the map of wel-q counts what a mover does with a well's water", async (t) => {
  const MVR = mvr(["P", "W"], "P 1 W 1 FACTOR 0.5");
  const { model } = await loadWith(t, newerModel({ "WEL P": list("2 3 4 -40"), "MAW W": maw(IDLE, [], "MOVER"), MVR }));
  const solution = await forward(model, { threads: 1 });
  t.teardown(solution.close);
  for await (const { lumped, distributed } of (await sensitivities(solution, { wrt: ["wel-q"] })).rows())
    assertNear(t, [-40 * distributed[0][23]], lumped);
});

test("bad wells and movers are named with their lines", async (t) => {
  const moving = (line) => ({ "WEL P": list("2 3 4 -1"), "MAW W": maw(IDLE, [], "MOVER"), MVR: mvr(["P", "W"], line) });
  const cases = [
    [{ MAW: maw([["SKIN", "2 3", "50 0.9"]], []) }, /line 11: .*hk_skin must be below/],
    [{ MAW: maw([["MEAN", "2 3", "1 0.4"]], []) }, /line 11: radius_skin/],
    [{ MAW: maw(IDLE, ["3 RATE 1"]) }, /there is no well 3/],
    [moving("W 1 P 1 FACTOR 1"), /line 13: P is a WEL package, which cannot receive/],
    [moving("P 1 W 3 FACTOR 1"), /must be from 1 to 2/],
    [moving("EDGE 1 W 1 FACTOR 1"), /EDGE .* is not in the PACKAGES block/],
    [{ ...moving(""), "MAW W": maw(IDLE, []) }, /lacks the option MOVER/],
  ];
  for (const [packages, message] of cases) await t.throwsAsync(loadWith(t, newerModel(packages)), { message });
});
