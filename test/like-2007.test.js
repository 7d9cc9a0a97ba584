import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { assemble, backward, forward, jacobian, load, read, sensitivities, write } from "adj";
import test from "ava";
import { TINY_MODEL } from "../packages/cli/test/_shell.js";
import { files } from "../packages/formats/test/_sensitivities.js";
import { assertClose } from "./_library.js";
import { folderWith } from "./_stages.js";

const PARAMETERS = "KA 1\nKB 0\n";
const UNITS = "DATA 61 lumped.out\nDATA 62 map.out\nDATA 63 cells.out\nDATA 64 which.txt\n";

/** Observations H1, H2, then a drain and a general-head flow, which the 2007 program numbers the other way round. */
const MODEL = {
  ...TINY_MODEL,
  "m.nam": `${TINY_MODEL["m.nam"]}MULT 16 m.mlt\nGHB 17 m.ghb\nDRN 18 m.drn\nGBOB 19 m.gbob\nDROB 20 m.drob\nADJ 21 m.adj\n${UNITS}`,
  "m.mlt": "1\nM\nINTERNAL 1 (FREE) 0\n2 4 1\n1 0.5 3\n",
  "m.lpf": TINY_MODEL["m.lpf"].replaceAll("NONE", "M"),
  "m.ghb": "1 0\n1\n1 1 2 20 3\n",
  "m.drn": "1 0\n1\n1 2 2 5 2\n",
  "m.gbob": "1 1 1 0\n1\n1 1\nG 1 1 9\n1 1 2 1\n",
  "m.drob": "1 1 1 0\n1\n1 1\n3 1 1 -9\n1 2 2 1\n",
  "m.adj": `1\n61 0 1 2\n62\n0\n2 1\n63 1 0 1\n1\n${PARAMETERS}`,
  "which.txt": "3\n",
};

const warn = () => {};
const nameFile = (t, changes) => join(dirname(files(t, { ...MODEL, ...changes })[0]), "m.nam");

async function rowsOf(result) {
  const rows = {};
  for await (const { name, lumped, distributed } of result.rows()) rows[name] = { lumped, cells: [...distributed[0]] };
  return rows;
}

test("LN leaves a cell's value as the derivative to its multiplier", async (t) => {
  const solution = await forward(await load(nameFile(t), { warn }), { like: "2007" });
  const rows = await rowsOf(await assemble(await backward(solution)));
  solution.close();
  t.deepEqual(Object.keys(rows).sort(), ["3", "G", "H1", "H2"]);
  const simulated = async (multiplier) => {
    const changed = await load(nameFile(t, { "m.mlt": MODEL["m.mlt"].replace("2 4", `2 ${multiplier}`) }), { warn });
    return (await jacobian(changed)).observations;
  };
  const [up, down] = [await simulated(4.001), await simulated(3.999)];
  const slopes = up.map((observation, n) => (observation.simulated - down[n].simulated) / 0.002);
  assertClose(
    t,
    up.map(({ name }) => rows[name].cells[1]),
    slopes,
    1e-6,
  );
  assertClose(t, [rows.G.lumped[0]], [2 * rows.G.cells[0] + 4 * rows.G.cells[1]], 1e-12);
});

test("a result without the option is put in order and rescaled when it is written, and form 1 is read back", async (t) => {
  const path = nameFile(t);
  const model = await load(path, { warn });
  const solution = await forward(model);
  const styled = await sensitivities(solution, { like: "2007" });
  t.deepEqual(
    styled.observations.map(({ name }) => name),
    ["H1", "H2", "G", "3"],
  );
  const exact = await rowsOf(styled);
  await write(`${path}.late`, await sensitivities(solution), { to: "iaform1", binary: true, like: "2007" });
  await write(`${path}.json`, styled);
  await write(`${path}.early`, await read(`${path}.json`, { warn }), { to: "iaform1", binary: true });
  solution.close();
  for (const ending of ["late", "early"]) {
    const back = await read(`${path}.${ending}`, { model, warn });
    t.like(back, {
      observations: ["H1", "H2", "G"].map((name) => ({ name })),
      distributed: [{ name: "KA", logarithmic: false }],
    });
    for (const [name, { cells }] of Object.entries(await rowsOf(back))) assertClose(t, cells, exact[name].cells, 1e-12);
  }
  t.is(readFileSync(`${path}.late`).length, readFileSync(`${path}.early`).length);
});

test("the pipe gives the files of adj run", async (t) => {
  const folder = folderWith(t, MODEL);
  await folder.succeed(
    "ADJ_LIKE=2007 adj run m.nam",
    "adj-forward m.nam --like 2007 | adj-backward | adj-assemble -o r.sens",
    "adj-convert r.sens --to iaform1 --pvalues | cmp - cells.out",
    "adj-convert r.sens --to lumped --iadjfm 12 --scaled --no-names | cmp - lumped.out",
  );
  t.regex(folder.files()["map.out"].toString(), /^HEAD .* 2\nTHE GENERAL .* 3\nDRAIN .* 4\n$/);
});

test("OPERATION 4 counts in the 2007 program's order, and NPARDIS may exceed NPE", async (t) => {
  const items = `base\n61 2 0 1\n0\n0\n2 3\n63 1 0 0\n2*2 2\n${PARAMETERS}`;
  const folder = folderWith(t, { ...MODEL, "m.adj": `3\n${items}`, "four.adj": `4 64\n${items}` });
  await folder.succeed("adj run m.nam", "mv four.adj m.adj", "adj run m.nam --like 2007");
  const { "lumped.out": lumped, "cells.out": cells } = folder.files();
  t.is(lumped.length, 0);
  t.deepEqual(cells.toString().split("\n").slice(2, 7), [
    "#    3",
    "# KB        ",
    "     1",
    "G           ",
    "#    3   2   1",
  ]);
});

test("COBS gives the transport measurements without the flag", async (t) => {
  const record = Buffer.alloc(96 * 6);
  record.writeDoubleLE(1, 0);
  const folder = folderWith(t, {
    ...MODEL,
    "m.nam": `${MODEL["m.nam"]}COBS 45 conc.loc\n`,
    "m.adj": `1 0\n1\n0 2 0 1\n0\nv.bin\n0\n2 0\n${PARAMETERS}`,
    "conc.loc": "1 1\n2 1 1 1 1\nTRACER             1       2     0.0\n",
    "v.bin": Buffer.concat([Buffer.alloc(96 * 6), record]),
    "v.csv": "measurement,step,layer,row,column,right\n1,2,1,1,1,1\n",
  });
  const { stderr } = await folder.succeed(
    "adj run m.nam -o wide.sens",
    "adj-velsens --pack v.csv --model m.nam -o narrow.bin",
    "adj run m.nam --velsens narrow.bin -o narrow.sens",
  );
  t.regex(stderr, /counts them backwards/);
  const [wide, narrow] = [await folder.result("wide.sens"), await folder.result("narrow.sens")];
  t.is(wide.header.observations[4].name, "TRACER");
  t.not(wide.rows[4].lumped[0], 0);
  t.deepEqual(wide.rows, narrow.rows);
});

test("an IAFORM without values, and PVALUEOUT with form 2, are taken with a warning", async (t) => {
  const withForm = (items) => MODEL["m.adj"].replace("63 1 0 1", items);
  const folder = folderWith(t, { ...MODEL, "m.adj": withForm("63 0 0 0"), "two.adj": withForm("63 2 0 1") });
  const { stdout, stderr } = await folder.succeed(
    "adj run m.nam --like 2007",
    "wc -l < cells.out",
    "mv two.adj m.adj",
    "adj run m.nam",
  );
  t.is(Number(stdout), 9);
  t.regex(stderr, /IADJFM is 0.*gets no values.*PVALUEOUT 1 adds nothing/s);
  t.regex(folder.files()["cells.out"].toString(), /^ +2 +0\n/);
});
