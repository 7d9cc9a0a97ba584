// A MODFLOW 6 simulation from its files to its sensitivities and its output.
import { forward, jacobian, load } from "adj";
import test from "ava";
import { OBSERVED } from "../packages/modflow6/test/_reference.js";
import { edited, TWO_MODELS, writeSimulation } from "../packages/modflow6/test/_simulation.js";
import { assertClose, loadExample } from "./_library.js";
import { folderWith } from "./_stages.js";

const TIMES = [1, 3, 7, 11];
const loadFiles = (t, files = TWO_MODELS) => load(writeSimulation(t, files), { warn() {} });

async function simulated(model, rows) {
  const observations = (await forward(await model.withObservations(rows))).observations();
  return new Map(observations.map(({ name, simulated: value }) => [name, value]));
}

function near(t, actual, expected, what) {
  t.true(Math.abs(actual - expected) <= 1e-7 * (1 + Math.abs(expected)), `${what} is ${actual}, not ${expected}`);
}

test("every OBS6 observation has MODFLOW 6's value, at each time that it has one", async (t) => {
  const values = await simulated(await loadFiles(t), "all");
  const prefixes = { "m.csv": "WEST/", "e.csv": "EAST/" };
  for (const [file, columns] of Object.entries(OBSERVED)) {
    for (const [column, series] of Object.entries(columns)) {
      series.forEach((expected, step) => {
        const name = `${column === "H1" ? prefixes[file] : ""}${column}@${TIMES[step]}`;
        if (expected === null) t.false(values.has(name), name);
        else near(t, values.get(name), expected, name);
      });
    }
  }
});

test("their derivatives agree with differences of whole runs", async (t) => {
  const wrt = "k strt sy wel-q chd-head drn-elev drn-cond riv-stage ghb-cond recharge evt-rate".split(" ");
  for (const files of [TWO_MODELS, edited(TWO_MODELS, "m.drn", "AUXILIARY", "DEV_CUBIC_SCALING\nAUXILIARY")]) {
    const model = await (await loadFiles(t, files)).withObservations("all");
    const { values } = await jacobian(model, { wrt });
    for (const [column, name] of wrt.entries()) {
      const changed = async (by) => (await forward(model.withFactors({ [name]: 1 + by }))).observations();
      const [up, down] = [await changed(1e-5), await changed(-1e-5)];
      const slopes = up.map(({ simulated: value }, row) => (value - down[row].simulated) / 2e-5);
      assertClose(
        t,
        values.map((row) => row[column]),
        slopes,
        1e-5,
      );
    }
  }
});

test("rows name cells, OBS6 observations, boundaries and packages", async (t) => {
  const model = await loadFiles(t);
  const [head, evt, chd] = [OBSERVED["m.csv"].H1, OBSERVED["evt.csv"].MARSH, OBSERVED["chd.csv"]];
  const cases = [
    [{ model: "west", layer: 1, row: 2, column: 3 }, head[1]],
    [{ model: "West", layer: 1, cell: 7 }, head[1]],
    [{ model: "east", node: 2 }, OBSERVED["e.csv"].H1[1]],
    [{ id: "h1", model: "west", time: 4 }, 0.75 * head[1] + 0.25 * head[2]],
    [{ id: "marsh" }, evt[1]],
    [{ id: "marsh", type: "evt" }, evt[1]],
    [{ id: "town well" }, OBSERVED["wel.csv"].TOWN[1]],
    [{ package: "ponds" }, 2e-3 * 100 * 90],
    [{ package: "wel", model: "east" }, -15],
    [{ package: "CHD-1" }, chd.EDGE[1] + chd.DEEP[1]],
    [{ id: "lake", type: "ghb", time: 1 }, 0],
  ];
  const rows = cases.map(([row], n) => ({ name: `row${n}`, time: 3, ...row }));
  const values = await simulated(model, [...rows, { name: "dd", time: 1 }, { name: "dd", time: 7 }]);
  cases.forEach(([row, expected], n) => near(t, values.get(`row${n}`), expected, JSON.stringify(row)));
  near(t, values.get("dd@7"), OBSERVED["m.csv"].DD[2], "dd");

  for (const [row, message] of [
    [{ name: "h1" }, /2 OBS6 observations are named h1/],
    [{ name: "crek" }, /Did you mean CREEK/],
    [{ name: "lake", time: 1 }, /has no value at time 1/],
    [{ node: 1 }, /needs a model column/],
    [{ node: 3, model: "east" }, /the nodes are 1 to 2/],
    [{ id: "marsch", type: "evt" }, /no boundary name. Did you mean MARSH/],
    [{ package: "sea" }, /needs the package sea/],
  ]) {
    await t.throwsAsync(model.withObservations([{ name: "A", time: 3, ...row }]), { message });
  }
});

test("the totals of an older model's packages balance", async (t) => {
  const model = await loadExample();
  const packages = ["RCH", "RIV", "WEL", "CHD"];
  const values = await simulated(
    model,
    packages.map((name) => ({ name, package: name, time: 0 })),
  );
  const totals = packages.map((name) => values.get(name));
  t.true(totals[0] > 0 && totals[1] !== 0);
  near(t, totals.reduce((sum, total) => sum + total) / totals[0], 0, "the imbalance");
});

test("a later stage finds the names in the stream, and the forward stage writes MODFLOW 6's files", async (t) => {
  const { succeed, files, result } = folderWith(t, { ...TWO_MODELS, "rows.csv": "name,time,observed\nseam,7,1\n" });
  await succeed("adj forward . | adj backward --obs rows.csv | adj assemble --wrt k -o r.sens");
  near(t, (await result("r.sens")).header.observations[0].simulated, OBSERVED["exg.csv"].SEAM[2], "seam");

  const written = files();
  const table = (name) =>
    String(written[name])
      .trim()
      .split("\n")
      .map((line) => line.split(","));
  for (const [file, columns] of Object.entries(OBSERVED)) {
    const [header, ...rows] = table(file);
    t.deepEqual(header, ["time", ...Object.keys(columns)]);
    rows.forEach((row, step) => {
      const expected = [TIMES[step], ...Object.values(columns).map((series) => series[step] ?? 3e30)];
      expected.forEach((value, column) => near(t, Number(row[column]), value, file));
    });
  }
  t.deepEqual(table("rch.csv")[1], ["1.000000000000", "18.000000000000000"]);

  const heads = written["m.hds"];
  const record = 52 + 8 * 8;
  t.is(heads.length, 4 * 2 * record);
  near(t, heads.readDoubleLE(2 * record + 52 + 8 * 6), OBSERVED["m.csv"].H1[1], "the saved head");
  t.is(heads.readDoubleLE(heads.length - 8), 1e30);
  t.is(written["m.bsv"].readDoubleLE(144 + 8), heads.readDoubleLE(record + 52 + 8 * 3));

  for (const row of table("budget.csv").slice(1)) near(t, Number(row.at(-1)), 0, "the percent discrepancy");
  const texts = written["m.cbc"].toString("latin1").match(/ {4}(STO-S.|FLOW-JA-FACE)| {12}(RCHA| [A-Z]{3})(?![A-Z])/g);
  t.deepEqual(
    texts.slice(-12).map((text) => text.trim()),
    "STO-SS STO-SY FLOW-JA-FACE WEL DRN RIV GHB RCHA RCH EVT CHD FLOW-JA-FACE".split(" "),
  );
  t.is(String(written["m.lst"]).match(/VOLUME BUDGET FOR ENTIRE MODEL/g).length, 3);
});
