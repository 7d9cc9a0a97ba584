import { forward, jacobian, load } from "adj";
import test from "ava";
import { LAKE_VALUES, WITH_LAKES } from "../packages/modflow6/test/_lakes.js";
import { edited, writeSimulation } from "../packages/modflow6/test/_simulation.js";
import { assertClose } from "./_library.js";

const loadFiles = (t, files = WITH_LAKES) => load(writeSimulation(t, files), { warn() {} });

test("lakes have the values that MODFLOW 6 observes", async (t) => {
  const observations = (await forward(await (await loadFiles(t)).withObservations("all"))).observations();
  const values = new Map(observations.map(({ name, simulated }) => [name, simulated]));
  for (const [column, series] of Object.entries(LAKE_VALUES)) {
    [7, 11].forEach((time, n) => {
      const value = values.get(`${column}@${time}`);
      t.true(
        Math.abs(value - series[n]) <= 1e-6 * (1 + Math.abs(series[n])),
        `${column} is ${value}, not ${series[n]}`,
      );
    });
  }
});

test("their stages and leakage have the derivatives of whole runs", async (t) => {
  const rows = ["lak-stage", "lak-leakage"].flatMap((type) =>
    [1, "mere"].map((id) => ({ name: `${type}${id}`, type, id, time: 7 })),
  );
  const model = await (await loadFiles(t)).withObservations(rows);
  const wrt = ["k", "k33", "lak-leakance", "lak-rainfall", "lak-evaporation"];
  const { values } = await jacobian(model, { wrt });
  for (const [column, name] of wrt.entries()) {
    const changed = async (by) => (await forward(model.withFactors({ [name]: 1 + by }))).observations();
    const [up, down] = [await changed(1e-5), await changed(-1e-5)];
    const slopes = up.map(({ simulated }, row) => (simulated - down[row].simulated) / 2e-5);
    assertClose(
      t,
      values.map((row) => row[column]),
      slopes,
      1e-5,
    );
  }
});

for (const [from, to, message] of [
  ["1 24 1 tarn", "1 24 0 tarn", /m\.lak, line 15: lake 1 has no connection/],
  ["2 20 3 mere", "2 20 4 mere", /lacks connection 4 of lake 2/],
  ["NTABLES 1", "NTABLES 0", /lake 1 is embedded, so it needs a table/],
  ["12 26 50", "12 31 50", /must lie in the cell, from 10 to 30/],
  ["3 RATE", "4 RATE", /RATE is for outlet 4, but the package has 3/],
]) {
  test(`LAK is refused with ${to}`, (t) =>
    t.throwsAsync(loadFiles(t, edited(WITH_LAKES, "m.lak", from, to)), { message }));
}
