import { readFileSync } from "node:fs";
import test from "ava";
import { jacobian } from "adj";
import { assertClose, flat } from "../_library.js";
import { checkSensitivities, modelOf, simulate } from "../_streams.js";
import { modflow6, MODFLOW6_MODELS, older, OLDER_MODELS, TIMES, uzf } from "./_models.js";

const REFERENCES = JSON.parse(readFileSync(new URL("references.json", import.meta.url), "utf8"));
const HEADS = TIMES.flatMap((time) => [2, 5].map((column) => `H${column}_${time},head,,2,1,${column},${time}`));

function inputsOf(files) {
  const text = files["m.uzf"] ?? "";
  const hasEt = /SIMULATE_ET|^\d -?\d 0 1/m.test(text);
  const zone = ["uzf-infiltration", /^\d 2 /.test(text) ? "vka" : "uzf-vks", ...(hasEt ? ["uzf-pet"] : [])];
  const start = /^1 1 1.3 TR/m.test(files["m.dis"]) ? ["strt"] : [];
  return [
    "sy",
    ...start,
    ...(text ? zone : ["sfr-k", "sfr-inflow", "vka"]),
    ...(files["m.lak"] ? ["lak-leakance"] : []),
  ];
}

async function checkDerivatives(t, model, wrt) {
  await checkSensitivities(t, model, wrt);
  const by = async (method) => flat(await jacobian(model, { wrt, method, threads: 1 }));
  assertClose(t, await by("tangent"), await by("adjoint"), 1e-9);
}

for (const [family, models] of Object.entries({ older: OLDER_MODELS, modflow6: MODFLOW6_MODELS })) {
  for (const [name, files] of Object.entries(models)) {
    test.serial(`${family}, ${name}: values are MODFLOW's, and derivatives are differences`, async (t) => {
      const { heads } = REFERENCES[family][name];
      const { model } = await modelOf(t, files, HEADS);
      const values = await simulate(model);
      assertClose(t, values, heads, 1e-7);
      await checkDerivatives(t, model, inputsOf(files));
    });
  }
}

test.serial("OBS6's types have MODFLOW's values, and their derivatives are differences", async (t) => {
  const name = "a mover, and every kind of observation";
  const model = await (await modelOf(t, MODFLOW6_MODELS[name])).model.withObservations("all");
  const values = await simulate(model);
  const { observed } = REFERENCES.modflow6[name];
  const steps = values.length / observed[0].length;
  [2, 7].forEach((step, when) =>
    observed[when].forEach((value, type) => assertClose(t, [values[steps * type + step] + 1], [value + 1], 1e-6)),
  );
  await checkDerivatives(t, model, ["k", "uzf-infiltration", "uzf-pet", "uzf-vks"]);
});

const BY_SUCTION = {
  older: older({
    uzf: uzf({ options: ["OPTIONS", "CAPILLARYUZET", "END"], first: "1 1 0 1", roots: [1.6, 0.14, -0.3, -20, 1] }),
  }),
  modflow6: modflow6({ options: ["SIMULATE_ET", "UNSAT_ETAE"] }),
};

for (const [family, files] of Object.entries(BY_SUCTION)) {
  test.serial(`${family}, roots that draw by suction: derivatives are differences`, async (t) => {
    const { model } = await modelOf(t, files, HEADS);
    await checkDerivatives(t, model, ["uzf-pet", "uzf-vks"]);
  });
}
