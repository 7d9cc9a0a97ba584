import { readFileSync } from "node:fs";
import test from "ava";
import { MODFLOW6_MODELS, OLDER_MODELS } from "./_stream-models.js";
import { checkSensitivities, modelOf, simulate } from "./_streams.js";

const REFERENCES = JSON.parse(readFileSync(new URL("stream-references.json", import.meta.url), "utf8"));

/** Each is observed at the end of both stress periods. */
const PLACES = { heads: "head,,1,2,3", stages: "sfr-stage,2,,,", flows: "sfr-flow,8,,," };
const STOB = "1 2 2 0\n1\n2 -2\nA 1 1 0\nB 2 0.03 0\n1 2 1\n4 1 1\n";

function inputsOf(files) {
  if (files["m.res"]) return ["res-k"];
  return files["m.str"] ? ["str-cond"] : ["sfr-k", "sfr-roughness", "sfr-inflow"];
}

for (const [family, models] of Object.entries({ older: OLDER_MODELS, modflow6: MODFLOW6_MODELS })) {
  for (const [name, files] of Object.entries(models)) {
    test.serial(`${family}, ${name}: values are MODFLOW's, and derivatives are differences`, async (t) => {
      const { leakages = [], ...reference } = REFERENCES[family][name];
      const rows = Object.keys(reference).flatMap((kind) =>
        [1, 1.03].map((time) => `${kind}${time},${PLACES[kind]},${time}`),
      );
      const observed = leakages.length ? { "m.stob": STOB, "m.nam": `${files["m.nam"]}STOB 41 m.stob\n` } : {};
      const { model } = await modelOf(t, { ...files, ...observed }, rows);
      const values = await simulate(model);
      [...leakages, ...Object.values(reference).flat()].forEach((expected, row) =>
        t.true(
          Math.abs(values[row] - expected) <= 2e-7 * (Math.abs(expected) + 1),
          `row ${row}: ${values[row]} against ${expected}`,
        ),
      );
      await checkSensitivities(t, model, ["hk", ...inputsOf(files)]);
    });
  }
}
