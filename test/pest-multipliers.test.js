import { jacobian, load } from "adj";
import test from "ava";
import { assertDifferences, controlFile, OBSERVED, rainSeries, setUpIn, SMALL_SIMULATION, space } from "./_pest.js";

const ORIGINAL_K = [1, 2, 3, 4, 50, 6];
/** The share of the eastern point in each cell. The last has no factors. */
const EAST = [0, 0.5, 1, 0.2, 0.6];
const UPPER_K = 30;
const HEAD_ROWS = [2, 6].flatMap((time) =>
  [
    [1, 3],
    [2, 1],
  ].map(([row, column]) => ({ name: `${row}-${time}`, layer: 1, row, column, time })),
);

const table = (cells) => `${cells.slice(0, 3).join(" ")}\n${cells.slice(3).join(" ")}\n`;
const kriged = (west, east, cell) => (cell < EAST.length ? west ** (1 - EAST[cell]) * east ** EAST[cell] : 1);
const factorLines = (transform) =>
  EAST.map((share, cell) => `${cell + 1} ${transform} 2 0.0 1 ${1 - share} 2 ${share}\n`).join("");

function binaryFactors() {
  const bytes = Buffer.alloc(28 + 28 * EAST.length);
  bytes.write("2dko".padEnd(20));
  const numbers = [2, 6, ...EAST.flatMap((share, cell) => [cell + 1, 2, 0, 1, 1 - share, 2, share])];
  numbers.forEach((value, n) =>
    bytes[n > 1 && [2, 4, 6].includes((n - 2) % 7) ? "writeFloatLE" : "writeInt32LE"](value, 20 + 4 * n),
  );
  return bytes;
}

const FACTORS = {
  pyEMU: `points.junk\nzone.junk\n3 2\n2\npp_0\npp_1\n${factorLines(1)}`,
  PLPROC: `points\ncells\n1 2\n1 6\n2 6\n1\n${factorLines("")}`,
  pypestutils: `2dko\n2 6\n${factorLines("")}`,
  binary: binaryFactors(),
};
const POINTS = `ptf ~\npp_0 0 0 1 ${space("west")}\npp_1 9 0 1 ${space("east")}\n`;
const COMMON = {
  ...SMALL_SIMULATION,
  "rain.ts": rainSeries(0.01, 0.02, 0.03),
  "pp.tpl": POINTS,
  "pp.fac": FACTORS.pyEMU,
};

async function heads({ at, write }, conductivities, wells) {
  write({ "k.txt": table(conductivities), "wells.txt": wells });
  const model = await load(at("mfsim.nam"), { warn() {} });
  const { observations } = await jacobian(model, { observations: HEAD_ROWS, wrt: ["k"], threads: 1 });
  return observations.map(({ simulated }) => simulated).toSpliced(2, 0, 6);
}

const CONTROL = {
  ...OBSERVED,
  parameters: {
    west: ["log", 0.8],
    east: ["log", 1.5],
    all: ["log", 1.2],
    add: ["none", 0],
    clipped: ["log", 1.1],
    own: ["log", 2],
    q1: ["log", 1.3],
    q2: ["log", 0.7],
    more: ["none", -1],
  },
  templates: [
    "pp.tpl pp.dat",
    "all.tpl mult/all.csv",
    "add.tpl mult/add.csv",
    "k.tpl org/k.txt",
    "q.tpl mult/q.csv",
    "more.tpl mult/more.csv",
  ],
};

const FILES = {
  ...COMMON,
  "mult2model_info.csv": [
    ",org_file,model_file,use_cols,index_cols,fmt,sep,head_rows,upper_bound,lower_bound,operator,mlt_file,fac_file,pp_file,pp_transform,pp_fill_value,chkpar,zero_based",
    `0,org/k.txt,k.txt,,,%22.13E,,0,${UPPER_K},-1e+30,m,mult/pp.npy,pp.fac,pp.dat,log,1.0,,False`,
    `1,org/k.txt,k.txt,,,%22.13E,,0,${UPPER_K},-1e+30,m,mult/all.csv,,,,,,False`,
    `2,org/k.txt,k.txt,,,%22.13E,,0,${UPPER_K},-1e+30,a,mult\\add.csv,,,,,,False`,
    '3,org/wells.txt,wells.txt,[3],"[0, 1, 2]",free, ,0,[1e+30],[-9],m,mult/q.csv,,,,,2.0,False',
    '4,org/wells.txt,wells.txt,[3],"[0, 1, 2]",free, ,0,[1e+30],[-9],a,mult/more.csv,,,,,2.0,False',
    "",
  ].join("\n"),
  "k.tpl": `ptf ~\n${table(ORIGINAL_K.with(1, space("own")))}`,
  "all.tpl": `ptf ~\n${table(Array(6).fill(space("all")).with(4, space("clipped")))}`,
  "add.tpl": `ptf ~\n${table(Array(6).fill(space("add")))}`,
  "org/wells.txt": "1,2,3,-4.0,1\n1,1,2,-2.0,1\n1,2,2,-20.0,1\n",
  "q.tpl": `ptf ~\n,0,1,2,sidx,3\n0,0,0,1,"(0, 0, 1)",${space("q2")}\n1,0,1,2,"(0, 1, 2)",${space("q1")}\n`,
  "more.tpl": `ptf ~\n,sidx,3\n0,"(0, 1, 2)",${space("more")}\n1,"(0, 1, 1)",${space("more")}\n`,
  "case.pst": controlFile(CONTROL),
};

test("PstFrom's multipliers and adders stack, and a clipped number has no derivative", async (t) => {
  const setUp = setUpIn(t, FILES);
  const {
    columns: { clipped, ...columns },
    modelled,
    warnings,
  } = await setUp.run();
  t.deepEqual(clipped, [0, 0, 0, 0, 0]);
  t.regex(warnings.join(), /derivatives are 0: clipped$/);
  const valuesAt = (parameters) => {
    const p = Object.fromEntries(Object.entries(parameters).map(([name, [, value]]) => [name, value]));
    const k = ORIGINAL_K.with(1, p.own).map((own, cell) =>
      Math.min(UPPER_K, own * kriged(p.west, p.east, cell) * p.all + p.add),
    );
    return heads(setUp, k, `1 2 3 ${-4 * p.q1 + p.more} 1\n1 1 2 ${-2 * p.q2} 1\n1 2 2 -9 1\n`);
  };
  (await valuesAt(CONTROL.parameters)).forEach((value, row) => t.true(Math.abs(modelled[row] - value) < 1e-9));
  await assertDifferences(t, columns, CONTROL, valuesAt);

  for (const form of ["pypestutils", "binary"]) {
    setUp.write({ "pp.fac": FACTORS[form] });
    const { east } = (await setUp.run()).columns;
    t.true(
      east.every((value, row) => Math.abs(value - columns.east[row]) <= 1e-6 * Math.abs(value)),
      form,
    );
  }
});

test("faults in the multipliers name their line", async (t) => {
  const setUp = setUpIn(t, FILES);
  for (const [name, from, to, message] of [
    ["add.tpl", /\n[^\n]*\n$/, "\n", /info.csv, line 4: .*add.csv has 1 × 3 numbers, but .*k.txt has 2 × 3/],
    ["org/wells.txt", "1,1,2", "1,1,3", /info.csv, line 5: .*q.csv matches 1 rows of .* but chkpar is 2/],
    ["org/wells.txt", "-4.0", "x", /wells.txt, line 1: expected a number, but found "x"/],
    ["mult2model_info.csv", ",a,", ",d,", /info.csv, line 4: the operator is "d"/],
    ["mult2model_info.csv", "chkpar", "post_apply_function", /info.csv, line 5: post_apply_function is Python code/],
    ["mult2model_info.csv", /,2.0,False\n$/, "", /info.csv, line 6: this row does not have the 18 columns/],
    ["pp.fac", / 2 0.6\n$/, "", /pp.fac.*the point's number/],
  ]) {
    setUp.write({ [name]: FILES[name].replace(from, to) });
    await t.throwsAsync(setUp.run(), { name: "InputError", message });
    setUp.write({ [name]: FILES[name] });
  }
});

test("pilot points that only a script interpolates are tied to their array, at PARVAL1", async (t) => {
  const control = { ...OBSERVED, parameters: { west: ["log", 0.8], east: ["log", 1.5] }, templates: ["pp.tpl pp.dat"] };
  const wells = "1 2 3 -4 1\n";
  for (const [form, multiplier] of [
    ["pyEMU", true],
    ["PLPROC", false],
  ]) {
    const arrayOf = (west, east) => ORIGINAL_K.map((own, cell) => (multiplier ? own : 1) * kriged(west, east, cell));
    const left = { "pp.dat": "pp_0 0 0 1 3\npp_1 9 0 1 2\n", "k.txt": table(arrayOf(3, 2)), "wells.txt": wells };
    const setUp = setUpIn(t, { ...COMMON, ...left, "pp.fac": FACTORS[form], "case.pst": controlFile(control) });
    await t.throwsAsync(setUp.run(), { message: /give --pilot-points.*: west, east/ });
    const pilotPoints = { points: [setUp.at("pp.dat")], arrays: ["k:1"], factors: [setUp.at("pp.fac")], multiplier };
    const { columns } = await setUp.run({ pilotPoints });
    await assertDifferences(t, columns, control, ({ west, east }) => heads(setUp, arrayOf(west[1], east[1]), wells));
  }
});
