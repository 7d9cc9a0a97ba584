import test from "ava";
import { assertDerivatives, assertNear, loadWith, olderModel, series } from "./_models.js";

/** The same model with a stress period for each step, and plain lists. */
function byPeriods(packages) {
  const files = olderModel(packages);
  files["m.dis"] = files["m.dis"]
    .replace("2 3 4 3", "2 3 4 5")
    .replace(/4 2 1 TR.*/s, "2 1 1 TR\n2 1 1 TR\n2 1 1 TR\n4 1 1 TR\n");
  files["m.ghb"] += "-1\n-1\n";
  return files;
}

const lists = (cell, values) => values.map((value) => `1\n${cell} ${value}\n`).join("");
const headsOf = async (t, files) => (await series((await loadWith(t, files)).model))[0];
const FHB = "3 1 1 0 0 0 0\n16 1 0\n0 2 6\n16 10 0\n2 2 3 0 0 -4 -8\n16 1 0\n1 1 4 0 25 27 23\n";

test("FHB gives a step its mean flow and its last head, and goes on beyond its last time", async (t) => {
  const { model } = await loadWith(t, olderModel({ FHB }));
  const heads = [26, 26, 24, 22, 18].map((head) => `${head} ${head}`);
  const plain = byPeriods({
    WEL: `1 0\n${lists("2 2 3", [-10, -37.5, -60, -80, -110])}`,
    CHD: `1\n${lists("1 1 4", heads)}`,
  });
  assertNear(t, (await series(model))[0], await headsOf(t, plain));
  await assertDerivatives(t, model, ["fhb-q", "fhb-head"]);
  t.throws(() => model.withFactors({ "chd-head": 2 }), { message: /chd-head/ });
});

test("a cell cannot take its head from both FHB and CHD", async (t) => {
  await t.throwsAsync(loadWith(t, olderModel({ FHB, CHD: "1\n0\n1\n1 1 4 25 25\n-1\n" })), {
    message: /both FHB and CHD .* row 1, column 4/,
  });
});

test("TABFILES give a step its mean rate, and nothing for the part beyond the table", async (t) => {
  const WEL = "OPTIONS\nTABFILES 1 3\nEND\n1 0\n1\n70 3 2 2 3\n";
  const { model } = await loadWith(t, olderModel({ WEL }, { data: { 70: "0.5 -20\n2 -60\n6 -5\n" } }));
  assertNear(
    t,
    (await series(model))[0],
    await headsOf(t, byPeriods({ WEL: `1 0\n${lists("2 2 3", [-20, -40, -60, -30, -5])}` })),
  );
  await assertDerivatives(t, model, ["wel-q"]);
});
