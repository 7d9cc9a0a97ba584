import { readFileSync } from "node:fs";
import { join } from "node:path";
import { jacobian } from "adj";
import test from "ava";
import { assertClose, flat } from "./_library.js";
import { INTERBED_MODELS, OBSERVATIONS, UNIT_MODELS } from "./_strata-models.js";
import { checkSensitivities, modelOf, simulate } from "./_streams.js";

/** The heads of MODFLOW-2005 1.12 and MODFLOW-NWT 1.2.0, in double precision. */
const REFERENCES = JSON.parse(readFileSync(join(import.meta.dirname, "strata-references.json"), "utf8"));
const ROWS = OBSERVATIONS.map((place, n) => `H${n},${place}`);
const observed = (t, files) => modelOf(t, files, ROWS, "name,layer,row,column,time");
const edited = (files, name, from, to) => ({ ...files, [name]: files[name].replace(from, to) });

for (const [name, files] of Object.entries({ ...UNIT_MODELS, ...INTERBED_MODELS })) {
  const hasUnits = name in UNIT_MODELS;
  test.serial(`${hasUnits ? "HUF2 " : ""}${name}: MODFLOW's heads, and the derivatives of whole runs`, async (t) => {
    const { model } = await observed(t, files);
    (await simulate(model)).forEach((head, n) =>
      t.true(Math.abs(head - REFERENCES[name][n]) < 2e-6, `${ROWS[n]}: ${head} against ${REFERENCES[name][n]}`),
    );
    const yields = name === "confined" ? ["SYTP"] : ["SY_SOIL", "SY_REST"];
    const own = hasUnits
      ? ["HK_TOP", "HK_EAST", "HK_LOW", "HANI", "VK", "VANI", "KDEP", "SS", ...yields, "hfb-k"]
      : ["interbed-elastic", "interbed-inelastic", "hk"];
    await checkSensitivities(t, model, name === "that starts at its top" ? own : [...own, "strt"]);
  });
}

test.serial("a whole input of HUF2 is all the parameters of its type", async (t) => {
  const { model } = await observed(t, UNIT_MODELS.confined);
  const { values } = await jacobian(model, { wrt: ["hk", "HK_TOP", "HK_EAST", "HK_LOW"], threads: 1 });
  for (const [whole, top, east, low] of values)
    t.true(Math.abs(whole - (9 * top + 4 * east + 1.5 * low)) < 1e-9 * Math.abs(whole));
});

for (const [name, files, wrt] of [
  ["HUF2", UNIT_MODELS["with a water table that passes from unit to unit"], ["HK_TOP", "VANI", "KDEP", "SY_REST"]],
  ["SUB", INTERBED_MODELS.SUB, ["interbed-elastic", "interbed-inelastic", "wel-q", "strt"]],
]) {
  test.serial(`${name}: the tangent method agrees with the adjoint`, async (t) => {
    const { model } = await observed(t, files);
    const by = async (method) => flat(await jacobian(model, { wrt, method, threads: 1 }));
    assertClose(t, await by("tangent"), await by("adjoint"), 1e-9);
  });
}

const { confined: HUF } = UNIT_MODELS;
const { IBS, SUB } = INTERBED_MODELS;

for (const [files, message] of [
  [edited(HUF, "m.nam", "kdep", "lvda"), /unsupported package: LVDA/],
  [edited(HUF, "m.huf2", "CLAY WAVY", "CLAM WAVY"), /line \d+: there is no hydrogeologic unit named CLAM. Did you/],
  [edited(HUF, "m.huf2", "VK VK 0.02", "VK VK 0"), /unit CLAY at layer \d.*no parameter gives VK a value above 0/],
  [edited(HUF, "m.huf2", "HK_LOW HK 1.5", "HK_LOW HK -1.5"), /HK is -1.5, but must be finite and not negative/],
  [edited(HUF, "m.huf2", "HANI HANI 0.6 1\nSAND WAVY SIDES 1", "V VANI 3 1\nSAND NONE ALL"), /which VANI cannot/],
  [edited(HUF, "m.huf2", "SOIL 1 8", "ROCK 1 8"), /the unit ROCK is listed twice/],
  [edited(HUF, "m.huf2", "0 0 0\n0 0 0", "1 0 0\n0 0 0"), /needs SS and SY parameters/],
  [edited(HUF, "m.huf2", "0 0 0\n0 0 0", "0 0 0\n1 0 0"), /LAYWT of layer 1 must be 0 in a confined layer/],
  [edited(SUB, "m.sub", "0 0 3 0", "0 0 3 1"), /unsupported option of SUB: delay beds/],
  [edited(SUB, "m.sub", "1 3 3", "1 3 4"), /system 3 is in layer 4, but the grid has 3/],
  [edited(SUB, "m.nam", "sub", "swt"), /unsupported package: SWT/],
  [edited(IBS, "m.dis", /TR\n$/, "SS\n"), /only the first stress period can be steady, but period 4 is/],
]) {
  test.serial(`refused: ${message.source}`, (t) => t.throwsAsync(modelOf(t, files), { message }));
}

for (const [files, warning] of [
  [edited(HUF, "m.huf2", " 0 0\n", " 60 0\n"), /IOHUFHEADS\) are not written/],
  [edited(HUF, "m.huf2", /$/, "PRINT ALL 3 HK\n"), /PRINT asks for are not written/],
  [edited(HUF, "m.huf2", "VANI VANI", "VANI VK"), /the VK parameter VANI acts as a ratio/],
  [UNIT_MODELS["with cells that dry and wet"], /barriers in confined layers have no effect/],
  [UNIT_MODELS["that starts at its top"], /starting head is exactly its top has no specific yield/],
  [edited(SUB, "m.sub", "0 0 3", "0 1 3"), /subsidence, compaction and preconsolidation heads are not written/],
]) {
  test.serial(`warns: ${warning.source}`, async (t) => t.regex((await modelOf(t, files)).warnings.join("\n"), warning));
}
