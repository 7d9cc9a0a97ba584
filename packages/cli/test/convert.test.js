import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { randomResult, sensBytes, shardOf } from "../../formats/test/_random-result.js";
import { SMALL } from "../../formats/test/_sensitivities.js";
import { shellWith, TINY_MODEL } from "./_shell.js";

const DONE = { status: 0, stdout: "", stderr: "" };

/** Far more than a pipe holds. */
function large() {
  const cells = 100_000;
  const header = { ...SMALL.header, grid: { layers: 1, rows: 100, columns: 1000 }, distributed: [{ name: "K" }] };
  const distributed = [Array.from({ length: cells }, (_, cell) => cell + 0.5)];
  return sensBytes({ header, rows: SMALL.rows.map((row) => ({ ...row, distributed })) });
}

test("a large file passes through pipes in both forms unchanged", async (t) => {
  const { run } = shellWith(t, { "r.sens": await large() });
  t.deepEqual(await run("adj-convert r.sens --to json | adj convert --to sens | (sleep 0.2; cmp - r.sens)"), DONE);
});

test("300 shard files merge into the whole", async (t) => {
  const result = randomResult(1, 450);
  const contents = { "whole.sens": await sensBytes(result) };
  for (let index = 1; index <= 300; index++) contents[`part${index}`] = await sensBytes(shardOf(result, index, 300));
  t.deepEqual(await shellWith(t, contents).run("adj-convert part* -o r.sens && cmp r.sens whole.sens"), DONE);
});

test("a cut input leaves no output, and spoils no earlier one", async (t) => {
  const { run, folder } = shellWith(t, { cut: (await sensBytes(SMALL)).subarray(0, -24), "old.csv": "old" });
  const { status, stderr } = await run("adj-convert --table observations -o old.csv < cut");
  t.is(status, 2);
  t.regex(stderr, /^adj convert: standard input: it is cut short after frame 2;.*\n$/);
  t.deepEqual([readdirSync(folder).sort(), readFileSync(join(folder, "old.csv"), "utf8")], [["cut", "old.csv"], "old"]);
});

test("an output never replaces an input, however either is named", async (t) => {
  const bytes = await sensBytes(SMALL);
  const { run, folder } = shellWith(t, { r: bytes });
  const ways = ["r -o ./r", "-o r < r", "r >> r"];
  const { stdout, stderr } = await run(ways.map((way) => `adj-convert --to json ${way}; echo $?`).join("; "));
  t.deepEqual([stdout, stderr.match(/would replace the input/g).length], ["2\n2\n2\n", 3]);
  t.deepEqual(readFileSync(join(folder, "r")), bytes);
});

test("a closed pipe is a clear failure", async (t) => {
  const { run } = shellWith(t, { r: await large() });
  const { status, stderr } = await run("adj-convert r --to sens | head -c 1 > /dev/null");
  t.deepEqual(
    [status, stderr],
    [1, "adj convert: cannot write standard output: the next command closed the pipe before the end\n"],
  );
});

(existsSync("/dev/full") ? test : test.skip)("a full disk is a clear failure", async (t) => {
  const { status, stderr } = await shellWith(t, { r: await sensBytes(SMALL) }).run(
    "adj-convert r --to json > /dev/full",
  );
  t.deepEqual([status, stderr], [1, "adj convert: cannot write standard output: the disk is full\n"]);
});

test("--model supplies the grid, the values and the cell values", async (t) => {
  const { run } = shellWith(t, {
    ...TINY_MODEL,
    "l.csv": "observation,parameter,sensitivity\nH1,ka,100\nH1,KB,100\n",
    "d.csv": "observation,parameter,layer,row,column,sensitivity\nH1,KB,1,2,2,0.5\n",
  });
  const { header } = JSON.parse((await run("adj-convert l.csv d.csv --model m.nam --to json")).stdout);
  t.like(header.grid, { layers: 1, rows: 2, columns: 3, active: { $uint8: [1, 1, 1, 0, 1, 1] } });
  t.like(header.lumped, [
    { name: "ka", type: "HK", value: 2 },
    { name: "KB", value: 5 },
  ]);
  t.like(header.distributed, [{ cells: { $int32: [4] }, cellValues: { $float64: [5] } }]);
  t.regex((await run("adj-convert l.csv --to lumped --scaled")).stderr, /needs the value of ka.*give --model/);
  t.regex((await run("adj-convert l.csv --model m.nam --to csv -o m.dis")).stderr, /would replace the input/);
});

test("info describes a shard, as text and as JSON", async (t) => {
  const { run } = shellWith(t, { r: await sensBytes(shardOf(randomResult(1, 5), 2, 2)) });
  t.regex((await run("adj info r")).stdout, /^Shard +2\/2\n.*\nObservations +2 of 5 \(2 head\): OB_2, OB_4$/m);
  t.like(JSON.parse((await run("adj info --json < r")).stdout), {
    format: "sens",
    container: { form: "binary", version: 2, frames: 2 },
    source: "model",
    observations: { count: 2, total: 5, names: ["OB_2", "OB_4"] },
  });
});
