import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { assemble, backward, forward, InputError, jacobian, load, read, sensitivities, write } from "adj";
import test from "ava";
import { assertClose, copyExample, flat, loadExample, ROOT } from "./_library.js";

const quiet = { warn() {} };
const refusal = (message) => ({ instanceOf: InputError, message });

async function solved(t) {
  const example = copyExample(t);
  const model = await loadExample(example.folder);
  const solution = await forward(model);
  t.teardown(solution.close);
  return { ...example, model, solution };
}

test("each stage writes the bytes that its command writes", async (t) => {
  const { at, adj } = copyExample(t);
  await adj("forward model.nam -o a.fwd");
  await adj("backward a.fwd --obs measurements.csv -o a.lam");
  await adj("assemble a.lam --wrt hk,YIELD -o a.sens");
  await adj("convert a.sens -o a.json");
  const [solution, stored] = [await forward(await load(at("model.nam"))), await read(at("a.fwd"))];
  t.teardown(() => [solution, stored].forEach(({ close }) => close()));
  await write(at("b.fwd"), solution);
  await write(at("b.lam"), await backward(stored, { observations: at("measurements.csv") }));
  await write(at("b.sens"), await assemble(await read(at("a.lam")), { wrt: ["hk", "YIELD"] }));
  await write(at("b.json"), await read(at("a.sens")));
  for (const kind of ["fwd", "lam", "sens", "json"]) {
    t.true(readFileSync(at(`a.${kind}`)).equals(readFileSync(at(`b.${kind}`))), kind);
  }
});

test("shards merge, and other formats are read back", async (t) => {
  const { at, model, solution } = await solved(t);
  const whole = await sensitivities(solution);
  const expected = flat(await jacobian(whole));
  for (const index of [1, 2]) {
    const adjoint = await backward(solution, { shard: { index, count: 2 } });
    await write(at(`${index}.lam`), adjoint);
    await write(at(`${index}.sens`), await assemble(adjoint));
  }
  await write(at("r.csv"), whole);
  for (const result of [
    await assemble(await read([at("2.lam"), at("1.lam")])),
    await read([at("2.sens"), at("1.sens")]),
    await read(at("r.csv"), quiet),
  ]) {
    assertClose(t, flat(await jacobian(result)), expected, 1e-10);
    assertClose(t, flat(await jacobian(result)), expected, 1e-10);
  }

  await write(at("cells"), whole, { to: "iaform3" });
  const lastMap = async (result) => {
    let map;
    for await (const { distributed } of result.rows()) map = [...distributed[0]];
    return map;
  };
  assertClose(t, await lastMap(await read(at("cells"), { ...quiet, model })), await lastMap(whole), 1e-5);
});

test("a write that fails leaves nothing, and none replaces an input", async (t) => {
  const { at, folder, solution } = await solved(t);
  const result = await sensitivities(solution);
  await write(at("r.sens"), result);
  writeFileSync(at("cut.sens"), readFileSync(at("r.sens")).subarray(0, -100));
  const [cut, stored] = [await read(at("cut.sens")), await read(at("r.sens"))];
  const before = readdirSync(folder);
  await t.throwsAsync(write(at("r.json"), cut), { instanceOf: InputError });
  await t.throwsAsync(write(at("measurements.csv"), result), refusal(/would replace the input/));
  await t.throwsAsync(write(at("r.sens"), stored), refusal(/would replace the input/));
  await t.throwsAsync(write(at("r.txt"), result), refusal(/says no format/));
  await t.throwsAsync(write(at("r.csv"), solution), refusal(/cannot be written as csv/));
  t.deepEqual(readdirSync(folder), before);

  await write(at("r.sens"), await sensitivities(solution, { lumpedOnly: true }));
  await t.throwsAsync(jacobian(stored), refusal(/has changed/));
});

test("the documented script runs, and leaves no handler, thread or descriptor behind", async (t) => {
  const { at, node } = copyExample(t);
  const blocks = [...readFileSync(`${ROOT}/docs/library.md`, "utf8").matchAll(/```js\n(.*?)```/gs)];
  writeFileSync(at("docs.mjs"), blocks.map(([, code]) => code).join("\n"));
  writeFileSync(
    at("watch.mjs"),
    `import assert from "node:assert/strict";
    import { readdirSync, readlinkSync } from "node:fs";
    const handlers = () => [process, process.stdout, process.stderr].map((one) => one.eventNames().map((name) => [name, one.listenerCount(name)]));
    const target = (name) => { try { return readlinkSync("/proc/self/fd/" + name); } catch { return ""; } };
    const before = handlers();
    await import("./docs.mjs");
    assert.deepEqual(handlers(), before);
    if (process.platform === "linux") assert.deepEqual(readdirSync("/proc/self/fd").map(target).filter((path) => path.includes("adj-")), []);`,
  );
  const { stdout } = await node("watch.mjs");
  t.regex(stdout, /^d A_1 \/ d K_SAND = -0\.\d+\nNEW [\d. e-]+\ntrue Verified.* exact\n.*Did you mean K_SAND\?\n$/);
  t.true(["model.fwd", "new.npz", "cells.txt"].every((name) => existsSync(at(name))));
});
