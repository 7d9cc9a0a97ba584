import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { assemble, backward, forward, InputError, jacobian, load, sensitivities } from "adj";
import test from "ava";
import { assertClose, copyExample, flat, loadExample, ROOT } from "./_library.js";

const model = await loadExample();
const simulated = ({ observations }) => observations.map((observation) => observation.simulated);
const refusal = (message) => ({ instanceOf: InputError, message });

test("setting values is editing the files, and leaves the first model as it was", async (t) => {
  const { folder, at } = copyExample(t);
  const edit = (name, from, to) => writeFileSync(at(name), readFileSync(at(name), "utf8").replace(from, to));
  edit("model.lpf", "K_SILT HK 10", "K_SILT HK 3");
  edit("model.riv", "RIV 500", "RIV 90");
  edit("model.rch", "0.0003", "0.0005");
  const before = await jacobian(model);
  const changed = model.withValues({ k_silt: 1e12 }).withValues({ K_SILT: 3, RIVERBED: 90, RECHARGE: 0.0005 });
  const edited = await loadExample(folder);
  t.deepEqual(changed.parameters, edited.parameters);
  for (const wrt of [undefined, ["hk", "riv-cond"]]) {
    t.deepEqual(await jacobian(changed, { wrt }), await jacobian(edited, { wrt }));
  }
  t.deepEqual(await jacobian(model), before);
});

test("after a factor on an input, named parameters still have the derivatives of their finite differences", async (t) => {
  const scaled = model.withFactors({ hk: 2, recharge: 1.5, "riv-cond": 0.5, "wel-q": 1.2 });
  const { parameters, values } = await jacobian(scaled);
  for (const [j, { name, value }] of parameters.entries()) {
    const at = async (factor) => simulated(await jacobian(scaled.withValues({ [name]: value * factor })));
    const [above, below] = [await at(1.0001), await at(0.9999)];
    const differences = above.map((head, i) => (head - below[i]) / (0.0002 * value));
    assertClose(
      t,
      values.map((row) => row[j]),
      differences,
      1e-6,
    );
  }
  const doubled = await jacobian(model.withValues({ K_SAND: 20, K_SILT: 20 }));
  t.deepEqual(simulated(await jacobian(model.withFactors({ hk: 2 }))), simulated(doubled));
});

test("a factor reaches every piece that its name makes, or is refused", async (t) => {
  const values = async (changed, wrt) => flat(await jacobian(changed, { wrt, threads: 1 }));
  const same = async (one, other, wrt) => assertClose(t, await values(one, wrt), await values(other, wrt), 1e-9);
  await same(model.withFactors({ "K_SAND:1": 2 }), model.withValues({ K_SAND: 20 }), ["hk"]);
  const later = model.withFactors({ "wel-q": 1.5 });
  await same(model.withFactors({ "wel-q:period=2": 1.5 }), later, ["wel-q"]);
  await same(model.withFactors({ "wel-q:periods": 3 }).withFactors({ "wel-q": 0.5 }), later, ["wel-q"]);
  t.throws(() => model.withFactors({ "recharge:period=2": 2 }), refusal(/other stress periods/));

  const layered = await load(join(ROOT, "fixtures/models/bcf/model.nam"), { warn() {} });
  await same(layered.withFactors({ "vcont:layers": 2 }), layered.withFactors({ vcont: 2 }), ["vcont"]);
});

test("the stages, the tangent method and the gradient agree", async (t) => {
  const solution = await forward(model);
  t.teardown(solution.close);
  const staged = await jacobian(await assemble(await backward(solution)));
  assertClose(t, flat(await jacobian(solution, { method: "tangent" })), flat(staged), 1e-9);
  t.deepEqual(solution.observations(), staged.observations);

  const gradient = await jacobian(solution, { gradient: true });
  const sum = (term) =>
    staged.observations.reduce((total, one, i) => total + one.weight * one.misfit * term(one, i), 0);
  assertClose(t, [gradient.objective], [sum(({ misfit }) => misfit / 2)], 1e-12);
  staged.parameters.forEach((_, j) =>
    assertClose(t, [gradient.values[0][j]], [sum((_, i) => -staged.values[i][j])], 1e-8),
  );
});

test("rows as objects are the rows of a table, and see the solution's heads", async (t) => {
  const { at } = copyExample(t);
  const [, ...lines] = readFileSync(at("measurements.csv"), "utf8").trim().split("\n");
  const rows = lines.map((line) => {
    const [name, type, ...numbers] = line.split(",");
    const [layer, row, column, time, observed, weight] = numbers.map(Number);
    return { name, type, layer, row, column, time, observed, ...((type === "head" || row === 2) && { weight }) };
  });
  const bare = await load(at("model.nam"));
  t.deepEqual(await jacobian(bare, { observations: rows }), await jacobian(model));

  const name = `'O"1, #`;
  const solution = await forward(await bare.withObservations([{ name, layer: 1, row: 2, column: 3, time: 121 }]));
  t.teardown(solution.close);
  t.like(solution.observations()[0], { name, weight: 1, observed: undefined });
  assertClose(t, [solution.times.at(-1), solution.heads()[16 + 2]], [121, solution.observations()[0].simulated], 1e-12);
});

test("a solution serves one computation at a time, again and again, until it is closed", async (t) => {
  const solution = await forward(model);
  const result = await sensitivities(solution, { wrt: ["hk"] });
  const first = await jacobian(result);
  for await (const { lumped, distributed } of result.rows()) {
    const byCell = distributed[0].reduce((sum, value) => sum + 10 * value, 0);
    assertClose(t, [byCell], [lumped[0]], 1e-10);
    await t.throwsAsync(jacobian(solution), refusal(/in use/));
    break;
  }
  assertClose(t, flat(await jacobian(result)), flat(first), 1e-10);
  solution.close();
  await t.throwsAsync(jacobian(result), refusal(/is closed/));
  t.throws(() => solution.heads(), refusal(/is closed/));
});

test("bad arguments are refused by name", async (t) => {
  t.throws(() => model.withValues({ K_SNAD: 1 }), refusal(/no parameter K_SNAD. Did you mean K_SAND/));
  t.throws(() => model.withValues({ K_SAND: NaN }), refusal(/K_SAND must be a finite number, but is NaN/));
  t.throws(
    () => model.withValues({ RIVERBED: -1 }),
    refusal(/row 1, column 16 from 500 to -1, but it cannot be negative/),
  );
  t.throws(() => model.withFactors({ hk: 0 }), refusal(/to or from 0/));
  t.throws(() => model.withValues(new Map([["K_SAND", 1]])), refusal(/a plain object/));
  await t.throwsAsync(jacobian(model, { gradent: true }), refusal(/no option gradent here. Did you mean gradient/));
  await t.throwsAsync(jacobian(model, { wrt: "hk" }), refusal(/wrt must be an array of strings/));
  await t.throwsAsync(jacobian(model, { shard: { index: 0, count: 2 } }), refusal(/shard must be/));
  await t.throwsAsync(backward(model), refusal(/expected a solution/));
  await t.throwsAsync(forward(Promise.resolve(model)), refusal(/await it/));
  await t.throwsAsync(load("none.nam"), refusal(/none.nam/));
  const well = { name: "W", layer: 1, row: 1, column: 1, time: 1 };
  await t.throwsAsync(model.withObservations([well, { ...well, row: 99 }]), refusal(/^observations\[1\]: .*99/));
  await t.throwsAsync(model.withObservations([{ ...well, time: undefined }]), refusal(/^observations\[0\]: time must/));
});
