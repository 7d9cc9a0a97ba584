import { readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { jacobian, load, read } from "adj";
import test from "ava";
import { shellWith, TINY_MODEL } from "../packages/cli/test/_shell.js";
import { ROOT } from "./_library.js";
import {
  assertDifferences,
  controlFile,
  OBSERVED,
  parseJacobian,
  rainSeries,
  setUpIn,
  SMALL_SIMULATION,
  space,
} from "./_pest.js";

const quiet = { warn() {} };

/** Writes the model's files as PEST would, and solves them without any tracing. */
async function solved({ at, write }, files, { templates }, parameters, model, observations) {
  const valueOf = (_, name) => {
    const [, value, scale = 1, offset = 0] = parameters[name.trim()];
    return value * scale + offset;
  };
  for (const [template, file] of templates.map((pair) => pair.split(" ")))
    write({ [file]: files[template].slice("ptf ~\n".length).replace(/~(.*?)~/g, valueOf) });
  const result = await jacobian(await load(at(model), quiet), { observations, wrt: ["strt"], threads: 1 });
  return result.observations.map(({ simulated }) => simulated);
}

const OLDER = {
  parameters: {
    ka: ["log", 2],
    kb: ["tied", 5],
    factor: ["none", 0.5, 2, 0.25],
    m1: ["log", 1.5],
    m2: ["none", 0.75],
    ss: ["log", 0.01],
    q: ["none", 0],
    stage: ["fixed", 12.5],
  },
  parent: "ka",
  observations: ["h1", "h2", "seen"],
  templates: ["pval.tpl m.pval", "mult.tpl m.mlt", "lpf.tpl m.lpf", "wel.tpl m.wel", "riv.tpl m.riv"],
  instructions: ["hob.ins hob.out"],
  prior: ["pi 2 * log(ka) - 1 * m2 = 1 3 regul"],
};

const OLDER_FILES = {
  ...Object.fromEntries(Object.entries(TINY_MODEL).filter(([name]) => name !== "m.lpf")),
  "m.nam": `${TINY_MODEL["m.nam"]}PVAL 16 m.pval\nMULT 17 m.mlt\nWEL 18 M.WEL\nRIV 19 m.riv\nDATA 50 hob.out\n`,
  "m.hob": TINY_MODEL["m.hob"].replace("2 0 0 0", "2 0 0 50"),
  "pval.tpl": `ptf ~\n2\nKA ${space("ka")}\nKB ${space("kb")}\n`,
  "mult.tpl": `ptf ~\n1\nM\nINTERNAL ${space("factor")} (FREE) 0\n1 ${space("m1")} 1\n1 ${space("m2")} ${space("m1", 8)}\n`,
  "lpf.tpl": `ptf ~\n${TINY_MODEL["m.lpf"].replaceAll("NONE", "M").replace("0.01", space("ss"))}`,
  "wel.tpl": `ptf ~\n1 0\n1\n1 1 2 ${space("q")}\n`,
  "riv.tpl": `ptf ~\n1 0\n1\n1 2 2 ${space("stage")} 3 5\n`,
  "hob.ins": "pif #\n#OBSERVATION NAME#\nl1 [h1]1:20\nl1 (h2)5:8 !seen!\n",
  "case.pst": controlFile(OLDER),
};

test("templates reach PVAL, multiplier arrays, constants and lists", async (t) => {
  const setUp = setUpIn(t, OLDER_FILES);
  const before = readdirSync(setUp.folder);
  const { rows, columns, modelled, warnings } = await setUp.run();
  t.deepEqual(readdirSync(setUp.folder), [...before, "case.jcb", "case.rei"].sort());
  t.deepEqual(warnings, []);
  t.deepEqual(rows, ["h1", "h2", "seen", "pi"]);
  t.deepEqual(Object.keys(columns), ["ka", "factor", "m1", "m2", "ss", "q"]);
  const valuesAt = async (parameters) => [
    ...(await solved(setUp, OLDER_FILES, OLDER, parameters, "m.nam")),
    11,
    2 * Math.log10(parameters.ka[1]) - parameters.m2[1],
  ];
  (await valuesAt(OLDER.parameters)).forEach((value, row) => t.true(Math.abs(modelled[row] - value) < 1e-9));
  await assertDifferences(t, columns, OLDER, valuesAt);
});

test("templates reach time series and lists, even where periods have equal values", async (t) => {
  const control = {
    ...OBSERVED,
    parameters: {
      k: ["log", 3],
      r1: ["log", 0.02],
      r2: ["none", 0.02],
      r3: ["log", 0.02],
      q: ["none", -4],
      q2: ["none", -4],
      share: ["none", 0.5],
    },
    templates: ["k.tpl k.txt", "rain.tpl rain.ts", "wells.tpl wells.txt", "later.tpl later.txt"],
  };
  const files = {
    ...SMALL_SIMULATION,
    "k.tpl": `ptf ~\n1 ${space("k")} 2\n${space("k")} 4 5\n`,
    "rain.tpl": `ptf ~\n${rainSeries(...["r1", "r2", "r3"].map((name) => space(name)))}`,
    "m.wel": `${SMALL_SIMULATION["m.wel"]}BEGIN PERIOD 2\nOPEN/CLOSE later.txt\nEND PERIOD\n`,
    "later.tpl": `ptf ~\n1 2 3 ${space("q2")} 0.5\n`,
    "wells.tpl": `ptf ~\n1 2 3 ${space("q")} ${space("share")}\n`,
    "case.pst": controlFile(control),
  };
  const setUp = setUpIn(t, files);
  const { columns, modelled } = await setUp.run();
  t.is(modelled[2], 6);
  const rows = [2, 6].flatMap((time) =>
    [
      [1, 3],
      [2, 1],
    ].map(([row, column]) => ({ name: `${row}-${time}`, layer: 1, row, column, time })),
  );
  await assertDifferences(t, columns, control, async (parameters) =>
    (await solved(setUp, files, control, parameters, "mfsim.nam", rows)).toSpliced(2, 0, 6),
  );
});

test("instructions are followed over a gage's file", async (t) => {
  const folder = join(ROOT, "fixtures", "creek");
  const creek = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
  const control = {
    parameters: { bed: ["log", 0.3] },
    observations: ["stage", "flow"],
    templates: ["sfr.tpl creek.sfr"],
    instructions: ["gauge.ins gauge.out"],
  };
  const files = {
    ...creek,
    "creek.dis": creek["creek.dis"].replace(/ \d+ 1\.\d+ TR/g, " 1 1 TR"),
    "sfr.tpl": `ptf ~\n${creek["creek.sfr"].replace("0.3 1 48.6 6", `${space("bed")} 1 48.6 6`)}`,
    "gauge.ins": "pif @\n@DATA:@\nl2 w w !stage! !flow!\n",
    "case.pst": controlFile(control),
  };
  const setUp = setUpIn(t, files);
  const { columns } = await setUp.run();
  const id =
    creek["creek.sfr"]
      .split("\n")
      .filter((line) => /^1( \d+){4} 200$/.test(line))
      .findIndex((line) => line.endsWith(" 3 8 200")) + 1;
  const rows = ["stage", "flow"].map((name) => ({ name, type: `sfr-${name}`, id, time: 365 }));
  await assertDifferences(t, columns, control, (parameters) =>
    solved(setUp, files, control, parameters, "creek.nam", rows),
  );
});

test("instructions go by the columns of the user's own MODFLOW, where it has left a file", async (t) => {
  const setUp = setUpIn(t, { ...OLDER_FILES, "hob.ins": "pif #\nl2 [h1]21:30\nl1 [h2]21:30 !seen!\n" });
  const lines = ["H1", "H2"].map((name) => `${"1.0".padStart(30)} 2.0 ${name}\n`);
  setUp.write({ "hob.out": `"SIMULATED EQUIVALENT"\n${lines.join("")}` });
  t.deepEqual((await setUp.run()).columns, (await setUpIn(t, OLDER_FILES).run()).columns);
  rmSync(setUp.at("hob.out"));
  await t.throwsAsync(setUp.run(), { message: /hob.ins, line 2: h1 reads .* only a part of/ });
});

test("what cannot be traced is named, and left out on request", async (t) => {
  const control = {
    ...OLDER,
    parameters: { ...OLDER.parameters, bottom: ["none", -1], porosity: ["log", 0.1], length: ["none", 1] },
    observations: [...OLDER.observations, "travel", "bore"],
    templates: [...OLDER.templates, "dis.tpl m.dis", "porosity.tpl porosity.txt"],
    instructions: [...OLDER.instructions, "script.ins script.out"],
  };
  const more = {
    "dis.tpl": `ptf ~\n${TINY_MODEL["m.dis"].replace("CONSTANT 0\n1", `CONSTANT ${space("bottom")}\n${space("length")}`)}`,
    "porosity.tpl": `ptf ~\n${space("porosity")}\n`,
    "script.ins": "pif ~\nl1 !travel! !bore!\n",
  };
  const setUp = setUpIn(t, { ...OLDER_FILES, ...more, "case.pst": controlFile(control) });
  await t.throwsAsync(setUp.run(), {
    message: /porosity.txt, which the model does not read: porosity.\n.*script.out.*: travel, bore/,
  });
  const observations = [{ name: "Bore", layer: 1, row: 1, column: 2, time: 1 }];
  const { rows, columns, missing, warnings } = await setUp.run({ allowMissing: true, observations });
  t.deepEqual(missing, { parameters: ["bottom", "porosity", "length"], observations: ["travel"] });
  t.regex(warnings.join("\n"), /reach the bottom of a cell, which is not differentiated: bottom/);
  t.deepEqual(rows, ["h1", "h2", "seen", "bore", "pi"]);
  t.true(Math.abs(columns.ka[3] / columns.ka[0] - 1) < 1e-9);
});

test("a cut or inconsistent set-up gets its file and line, and leaves the earlier Jacobian", async (t) => {
  const setUp = setUpIn(t, { ...OLDER_FILES, "case.jcb": "earlier" });
  for (const [name, from, to, message] of [
    ["case.pst", /hob.ins[^]*/, "", /case.pst, line 4: NPAR, NOBS and NPRIOR/],
    ["case.pst", "hob.ins hob.out\n", "", /case.pst, line 5: NTPLFLE and NINSFLE/],
    ["case.pst", "wel.tpl", "well.tpl", /case.pst, line \d+: cannot find the file .*well.tpl/],
    ["case.pst", "h2 1 1.5 group", "h2 1", /case.pst, line \d+: h2 needs a value and a weight/],
    ["wel.tpl", "ptf ~", "1", /wel.tpl, line 1: a template starts with ptf/],
    ["wel.tpl", / +~\n$/, "", /wel.tpl, line 4: a parameter's space lacks its closing ~/],
    ["wel.tpl", "~q", "~qq", /wel.tpl, line 4: qq is not a parameter/],
    ["wel.tpl", /1 1 2.*/, "", /case.pst, line \d+: the parameter q is in no template/],
    ["riv.tpl", " 3 5", " x", /m.riv, line 3: .*in the text that .*riv.tpl makes/],
    ["hob.ins", "!seen!", "", /case.pst, line \d+: the observation seen is in no instruction file/],
    ["hob.ins", "!seen!", "!h1!", /hob.ins, line 4: the observation h1 is read twice/],
    ["hob.ins", "!seen!", "!se", /hob.ins, line 4: "!?se" is not an instruction/],
    ["hob.ins", "!seen!", "!dum! !seen!", /hob.ins, line 4: expected a number for seen, but found "H2" on line 3/],
    ["hob.ins", "l1 (", "l2 (", /hob.ins, line 4: .*hob.out has only 3 lines/],
    ["hob.ins", "NAME", "NAMES", /hob.ins, line 2: the marker .* is not in/],
  ]) {
    setUp.write({ [name]: OLDER_FILES[name].replace(from, to) });
    await t.throwsAsync(setUp.run(), { name: "InputError", message });
    setUp.write({ [name]: OLDER_FILES[name] });
  }
  t.is(readFileSync(setUp.at("case.jcb"), "utf8"), "earlier");
});

test("the command's shards merge into its Jacobian, and adj verify takes the control file", async (t) => {
  const { folder, run } = shellWith(t, OLDER_FILES);
  const { status, stdout, stderr } = await run(
    "adj pest case.pst --shard 1/2 -o 1.sens && adj pest case.pst --shard 2/2 -o 2.sens && test ! -e case.jcb && " +
      "adj-convert 1.sens 2.sens --pst case.pst -o merged.jcb && adj verify case.pst --wrt ka,m1",
  );
  t.is(status, 0, stderr);
  t.regex(stdout, /Verified: the derivatives are exact for 2 of 2 parameters/);
  const merged = parseJacobian(readFileSync(join(folder, "merged.jcb"))).columns;
  for (const [name, column] of Object.entries((await setUpIn(t, OLDER_FILES).run()).columns))
    t.true(column.every((value, row) => Math.abs(merged[name][row] - value) < 1e-10));
});

test("the gradient weighs each residual as PEST does", async (t) => {
  const setUp = setUpIn(t, OLDER_FILES);
  const { columns, modelled } = await setUp.run();
  await setUp.run({ gradient: true, output: setUp.at("g.sens") });
  const { values, parameters } = await jacobian(await read(setUp.at("g.sens")));
  const expected = [0, 1].reduce((sum, row) => sum + (1 + row / 2) ** 2 * (modelled[row] - row) * columns.m2[row], 0);
  t.true(Math.abs(values[0][parameters.findIndex(({ name }) => name === "m2")] / expected - 1) < 1e-9);
});
