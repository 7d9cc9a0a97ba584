import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import test from "ava";
import { SIMULATION, writeSimulation } from "../../packages/modflow6/test/_simulation.js";

const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));
const ADJ = inRepository("bin/adj");
const folder = fs.mkdtempSync(join(tmpdir(), "adj make "));
const at = (path) => join(folder, path);
const run = (command, ...args) =>
  promisify(execFile)(command, args, { cwd: folder, env: { ...process.env, MAKEFLAGS: "" }, encoding: "latin1" });
const edit = (path, from, to) => fs.writeFileSync(at(path), fs.readFileSync(at(path), "utf8").replace(from, to));

// Each test starts from the variables and files that the one before it left.
const variables = { ADJ, MODEL: "the model/model.nam", OBS: "Jo's `wells`, #1 $(x) $y.csv", SHARDS: 2 };
const STAGES = ["forward", "velsens", "backward", "assemble", "convert"];
const AFTER_BACKWARD = ["assemble", "assemble", "convert", "convert"];
const AFTER_FORWARD = ["backward", "backward", ...AFTER_BACKWARD];

/** The adj commands that make runs, in the order of the stages. */
async function make(changes) {
  const assignments = Object.entries(Object.assign(variables, changes)).map((pair) => pair.join("="));
  const { stdout } = await run("make", "-j3", ...assignments);
  return [...stdout.matchAll(/"\$ADJ" (\w+)/g)]
    .map((match) => match[1])
    .sort((a, b) => STAGES.indexOf(a) - STAGES.indexOf(b));
}

async function equalsDirectRun(t) {
  const { MODEL, OBS, WRT, LOCATIONS, VELSENS } = variables;
  const transport = VELSENS ? ["--locations", LOCATIONS, "--velsens", VELSENS] : [];
  await run(ADJ, "run", MODEL, "--obs", OBS, ...(WRT ? ["--wrt", WRT] : []), ...transport, "-o", "direct.sens");
  t.true(fs.readFileSync(at("out/merged.sens")).equals(fs.readFileSync(at("direct.sens"))));
}

test.before(() => {
  fs.cpSync(inRepository("fixtures/models/water-table-transient"), at("the model"), { recursive: true });
  fs.copyFileSync(inRepository("fixtures/workflows/make/Makefile"), at("Makefile"));
  fs.copyFileSync(inRepository("fixtures/workflows/wells.csv"), at(variables.OBS));
  // An input that the name file does not list, outside the model's folder.
  edit("the model/model.dis", /INTERNAL 1.0 \(FREE\) -1\n(.*\n)/, (_, widths) => {
    fs.writeFileSync(at("widths.txt"), widths);
    return "OPEN/CLOSE ../widths.txt 1.0 (FREE) -1\n";
  });
});

test.after.always(() => fs.rmSync(folder, { recursive: true }));

test.serial("make -j merges the shards into adj run's result, and then has nothing to do", async (t) => {
  t.deepEqual(await make(), ["forward", ...AFTER_FORWARD]);
  await equalsDirectRun(t);
  const { stdout } = await run(ADJ, "convert", "direct.sens", "--to", "csv");
  t.is(fs.readFileSync(at("out/sensitivities.csv"), "latin1"), stdout);
  t.deepEqual(await make(), []);
});

test.serial("another format, or another flag for it, only converts", async (t) => {
  t.deepEqual(await make({ FORMAT: "json" }), ["convert"]);
  t.truthy(JSON.parse(fs.readFileSync(at("out/sensitivities.json"), "utf8")));
  t.deepEqual(await make({ FORMAT: "csv", CONVERT_FLAGS: "--table observations" }), ["convert"]);
  t.regex(fs.readFileSync(at("out/sensitivities.csv"), "utf8"), /^observation,simulated/);
});

test.serial("other parameters keep the adjoint states", async (t) => {
  t.deepEqual(await make({ WRT: "HK_A,recharge" }), AFTER_BACKWARD);
  await equalsDirectRun(t);
});

test.serial("another number of shards keeps the forward run, and earlier shards serve again", async (t) => {
  t.deepEqual(await make({ SHARDS: 1 }), ["backward", "assemble", "convert", "convert"]);
  await equalsDirectRun(t);
  t.deepEqual(await make({ SHARDS: 2 }), ["convert", "convert"]);
});

test.serial("an edited table, or another and older one, keeps the forward run", async (t) => {
  fs.copyFileSync(at(variables.OBS), at("old.csv"));
  fs.utimesSync(at("old.csv"), 1, 1);
  edit(variables.OBS, "NORTH,2,3", "NORTH,2,4");
  t.deepEqual(await make(), AFTER_FORWARD);
  t.deepEqual(await make({ OBS: "old.csv" }), AFTER_FORWARD);
  await equalsDirectRun(t);
});

test.serial("a changed array file reruns everything, whatever its date", async (t) => {
  edit("widths.txt", "135.1", "153.1");
  fs.utimesSync(at("widths.txt"), 1, 1);
  t.deepEqual(await make(), ["forward", ...AFTER_FORWARD]);
  await equalsDirectRun(t);
});

test.serial("a model that cannot be read stops make with adj's message", async (t) => {
  fs.rmSync(at("widths.txt"));
  const { stderr, stdout } = await t.throwsAsync(make());
  t.regex(stderr, /widths\.txt/);
  t.notRegex(stdout, /\$ADJ/);
});

test.serial("a MODFLOW 6 folder goes through velsens, whose files and the zones count as inputs", async (t) => {
  const weights = (factor) => Float32Array.from({ length: 4 * 16 * 3 }, (_, n) => (n === 3 ? factor : 0));
  fs.writeFileSync(at("conc.loc"), "1 1\n1 1 1 1 1\n1 1 0\n");
  fs.writeFileSync(at("face weights.bin"), weights(1));
  fs.writeFileSync(at("my zones.txt"), "1 1 2 2\n".repeat(4));
  fs.writeFileSync(at("h.csv"), "name,layer,row,column,time\nH,1,2,3,1\n");
  const model = { MODEL: writeSimulation(t, SIMULATION), OBS: "h.csv", WRT: "hk:zones=my zones.txt,ss", SHARDS: 1 };
  const later = ["assemble", "convert", "convert"];
  const transport = { LOCATIONS: "conc.loc", VELSENS: "face weights.bin" };
  t.deepEqual(await make({ ...model, ...transport }), ["forward", "velsens", "backward", ...later]);
  fs.writeFileSync(at("face weights.bin"), weights(2));
  t.deepEqual(await make(), ["velsens", "backward", ...later]);
  edit("my zones.txt", "1 1", "1 2");
  t.deepEqual(await make(), later);
  await equalsDirectRun(t);
  t.deepEqual(await make({ LOCATIONS: "", VELSENS: "" }), ["backward", ...later]);
});
