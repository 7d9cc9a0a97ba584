// Files that a release stored must open, whole, in every later one. The samples are never written again.
import { readdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { hashOf } from "@adj/formats";
import { selectParameters } from "@adj/simulation";
import { readSimulation, sourceHash } from "@adj/stages";
import test from "ava";
import { shellWith } from "../packages/cli/test/_shell.js";
import { folderWith, MODEL } from "./_stages.js";

const FORMATS = new URL("../fixtures/formats/", import.meta.url);
const ONWARD = { fwd: "adj-backward | adj-assemble |", lam: "adj-assemble |", sens: "" };

/** Names and cells as text, and the last column as a number. */
function entriesOf(csv) {
  const lines = csv.trim().split("\n").slice(1);
  return new Map(lines.map((line) => [line.replace(/,[^,]*$/, ""), Number(line.split(",").at(-1))]));
}

for (const version of readdirSync(FORMATS)) {
  const stored = (name) => readFileSync(new URL(`${version}/${name}`, FORMATS));
  for (const name of readdirSync(new URL(version, FORMATS)).filter((file) => file.startsWith("sample."))) {
    test(`${version}/${name} gives the sensitivities that it gave when it was written`, async (t) => {
      const { run } = shellWith(t, { [name]: stored(name) });
      for (const table of ["lumped", "distributed"]) {
        const { status, stdout, stderr } = await run(
          `cat ${name} | ${ONWARD[name.split(".")[1]]} adj-convert --to csv --table ${table}`,
        );
        t.is(status, 0, stderr);
        const [found, expected] = [entriesOf(stdout), entriesOf(stored(`${table}.csv`).toString())];
        t.true(expected.size > 10);
        for (const key of new Set([...found.keys(), ...expected.keys()])) {
          const [value, wanted] = [found.get(key) ?? 0, expected.get(key) ?? 0];
          t.true(Math.abs(value - wanted) <= 1e-10 * Math.abs(wanted) + 1e-12, `${key}: ${value}, not ${wanted}`);
        }
      }
    });
  }
}

// OPERATION 4 takes a forward file, and shards merge, only where these are equal.
test("models, observations and parameters have the hashes that version 1 gave them", (t) => {
  for (const [name, hashes] of Object.entries(JSON.parse(readFileSync(new URL("v1/hashes.json", FORMATS))))) {
    const { simulation } = readSimulation(fileURLToPath(new URL(`../models/${name}/model.nam`, FORMATS)), () => {});
    const wrt = ["recharge", "wel-q", ...simulation.parameters.map((parameter) => parameter.name)];
    const found = {
      source: sourceHash(simulation),
      observations: hashOf({ specs: simulation.observations }),
      parameters: hashOf(selectParameters(simulation, wrt)),
    };
    t.deepEqual(found, hashes, name);
  }
});

test("a shard of version 1 merges with one of today", async (t) => {
  const { succeed, result } = folderWith(t, { ...MODEL, "1.sens": readFileSync(new URL("v1/shard.sens", FORMATS)) });
  await succeed(
    "adj run model.nam --wrt ghb-cond --only 1,2 --shard 2/2 -o 2.sens",
    "adj-convert 1.sens 2.sens -o r.sens",
  );
  const [first, second, merged] = await Promise.all(["1.sens", "2.sens", "r.sens"].map(result));
  t.deepEqual(merged.rows, [...first.rows, ...second.rows]);
});
