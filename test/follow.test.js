import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { forward, load } from "adj";
import { joinModels, SavedHeads } from "@adj/simulation";
import test from "ava";
import { shellWith } from "../packages/cli/test/_shell.js";

/** A well that the first step from these low heads dries, though a wet solution exists. Two steady periods. */
const MODEL = {
  "m.nam": "DIS 10 m.dis\nBAS6 11 m.bas\nBCF6 12 m.bcf\nWEL 13 m.wel\nOC 14 m.oc\nDATA(BINARY) 30 m.hds\n",
  "m.dis": "1 1 3 2 4 2\n0\nCONSTANT 10\nCONSTANT 10\nCONSTANT 20\nCONSTANT 0\n1 1 1 SS\n1 1 1 SS\n",
  "m.bas": "FREE\nINTERNAL 1 (FREE) 0\n-1 1 1\n-999\nINTERNAL 1 (FREE) 0\n5 0.5 0.5\n",
  "m.bcf": "0 888 0 0 0 0\n1\nCONSTANT 1\nCONSTANT 1\n",
  "m.wel": "1 0\n1\n1 1 3 -1.7\n-1\n",
  "m.oc": "HEAD SAVE UNIT 30\nPERIOD 1 STEP 1\nSAVE HEAD\n",
  "o.csv": "name,layer,row,column,time\nH,1,1,3,2\n",
};
const WET = [5, 4.65, 4.27];

function record(values, { size = 4, markers = false, label = "HEAD", period = 1, rows = 1, layer = 1 } = {}) {
  const reals = (list) => Buffer.from((size === 4 ? Float32Array : Float64Array).from(list).buffer);
  const integers = (...list) => Buffer.from(Int32Array.from(list).buffer);
  const header = [
    integers(1, period),
    reals([1, period]),
    Buffer.from(label.padStart(16)),
    integers(values.length / rows, rows, layer),
  ];
  const marked = (bytes) => (markers ? [integers(bytes.length), bytes, integers(bytes.length)] : [bytes]);
  return Buffer.concat([Buffer.concat(header), reals(values)].flatMap(marked));
}

async function open(t) {
  const { folder } = shellWith(t, MODEL);
  const warnings = [];
  const model = await load(join(folder, "m.nam"), { warn: (message) => warnings.push(message) });
  async function solve(...records) {
    const follow = records.length ? join(folder, "theirs.hds") : undefined;
    if (follow) writeFileSync(follow, Buffer.concat(records));
    const solution = await forward(model, { follow, threads: 1 });
    t.teardown(() => solution.close());
    return solution;
  }
  return { solve, warnings, folder };
}

/** The flow through a face, with the harmonic mean of the two saturated thicknesses. */
const flow = (from, to) => ((2 * from * to) / (from + to)) * (from - to);

test("without a head file, a cell that dried on the way is warned of", async (t) => {
  const { solve, warnings } = await open(t);
  t.is((await solve()).heads()[2], NaN);
  t.regex(warnings.join(), /1 cell dried on the way .* might have stayed wet: layer 1, row 1, column 3\..*--follow/);
});

test("a head file of any precision and layout leads to its solution, which later steps go on from", async (t) => {
  const { solve, warnings } = await open(t);
  for (const layout of [{}, { size: 8 }, { markers: true }, { size: 8, markers: true }, { layer: -1 }]) {
    const solution = await solve(record([0, 0, 0], { ...layout, label: "DRAWDOWN" }), record(WET, layout));
    const [fixed, middle, pumped] = solution.heads();
    t.true(Math.abs(flow(fixed, middle) - 1.7) < 1e-9 && Math.abs(flow(middle, pumped) - 1.7) < 1e-9);
    t.is(solution.followed.steps, 1);
    t.true(
      Math.abs(solution.followed.largestMove - Math.max(Math.abs(middle - WET[1]), Math.abs(pumped - WET[2]))) < 1e-6,
    );
  }
  t.deepEqual(warnings, []);
});

test("cells that the file marks as dry are dry, and heads that move far are warned of", async (t) => {
  const { solve, warnings } = await open(t);
  for (const mark of [888, -999, -1e30, NaN])
    t.deepEqual([...(await solve(record([5, 5, mark]))).heads()], [5, 5, NaN]);
  t.deepEqual(warnings, []);
  await solve(record([5, 7, 9]));
  t.regex(warnings.join(), /moved far from those of the head file/);
});

test("a file of another grid or model, or a broken one, is refused", async (t) => {
  const { solve } = await open(t);
  for (const [bytes, message] of [
    [record([1, 2, 3, 4]), /another grid/],
    [record(WET, { rows: 3 }), /another grid/],
    [record(WET, { layer: 2 }), /another grid/],
    [record(WET, { period: 3 }), /has no stress period 3/],
    [record(WET).subarray(0, -1), /cut or damaged/],
    [record(WET, { label: "DRAWDOWN" }), /other arrays than heads/],
    [Buffer.from(MODEL["m.dis"]), /not a binary head file/],
  ]) {
    await t.throwsAsync(solve(bytes), { name: "InputError", message });
  }
});

test("several models take a file each, in order or by name", (t) => {
  const { folder } = shellWith(t, { a: record([1, 2], { size: 8 }), b: record([3, -1e30, 5], { size: 8 }) });
  const [a, b] = ["a", "b"].map((name) => join(folder, name));
  const models = [
    { name: "LEFT", kind: "vertices", layers: 1, rows: 1, columns: 2, firstCell: 0 },
    { name: "RIGHT", kind: "unstructured", layers: 1, rows: 1, columns: 3, firstCell: 2 },
  ];
  const periods = [{ length: 1, steps: 1, stepMultiplier: 1, steady: true, tables: [] }];
  const flow = {
    grid: { ...joinModels(models), cellOfNode: Int32Array.of(1, 2, 3, 4) },
    model: { nodes: { count: 4 }, periods },
  };
  const headsFrom = (...sources) => [...new SavedHeads(sources, flow).headsAt({ index: 0 })];
  t.deepEqual(headsFrom(a, b), [2, 3, -Infinity, 5]);
  t.deepEqual(headsFrom(`right=${b}`), [NaN, 3, -Infinity, 5]);
  t.throws(() => headsFrom(a), { message: /1 head file for 2 models: LEFT, RIGHT/ });
  t.throws(() => headsFrom(b, a), { message: /another grid/ });
});

test("the commands follow a head file, say how far the heads moved, and never replace it", async (t) => {
  const { run } = shellWith(t, { ...MODEL, "m.hds": record(WET) });
  const flags = "m.nam --follow m.hds --obs o.csv --wrt hk";
  const [refused, both, verified] = await Promise.all([
    run(`adj run ${flags}`),
    run(
      `adj run ${flags} --output-dir a -o a.sens && adj-forward ${flags} --output-dir b | adj-backward | adj-assemble | cmp - a.sens`,
    ),
    run(`adj verify ${flags}`),
  ]);
  t.is(refused.status, 2);
  t.regex(refused.stderr, /would replace m\.hds, which it follows: add --output-dir/);
  t.is(both.status, 0, both.stderr);
  t.regex(both.stderr, /Followed m\.hds in 1 of 2 time steps\. The heads moved by 0\.00\d+ at most, in layer 1/);
  t.regex(verified.stdout, /Verified/);
});
