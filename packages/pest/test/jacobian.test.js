import { readPestControl, writePestDerivatives, writePestJacobian } from "@adj/pest";
import test from "ava";
import { files, written } from "../../formats/test/_sensitivities.js";

/** Three observations as functions of the values that the model sees. */
const model = ({ hk, hk2, rch, ss }) => ({
  h1: (hk * rch) / hk2 + ss,
  h2: Math.sqrt(hk) + hk2 * hk2 * rch,
  spare: ss * hk,
});
const VALUES = { ss: 0.5, rch: 7, hk2: 12, hk: 9 };

function slope(of, at) {
  const step = 1e-5;
  return (of(at + step) - of(at - step)) / (2 * step);
}

/** hk is reported to its logarithm. */
function source(names = ["H1", "spare", "H2"]) {
  const rows = ["h1", "spare", "h2"].map((row) => ({
    lumped: Object.entries(VALUES).map(
      ([name, value]) => slope((x) => model({ ...VALUES, [name]: x })[row], value) * (name === "hk" ? value : 1),
    ),
    distributed: [],
  }));
  const lumped = Object.entries(VALUES).map(([name, value]) => ({
    name: name.toUpperCase(),
    value,
    logarithmic: name === "hk",
  }));
  const observations = names.map((name, index) => ({ number: index + 1, name }));
  return { header: { observations, observationCount: 3, lumped, distributed: [] }, rows };
}

const CONTROL = `pcf
* control data
restart estimation
5 2 1 1 1
* parameter data
hk   log   factor 4 1e-3 1e3 g 2.0 1.0 1
hk2  tied  factor 3 1e-3 1e3 g 4.0 0.0 1 # follows hk
gone fixed factor 1 1e-3 1e3 g 1.0 0.0 1
rch  none  relative -7 -9 9  g -1.0 0.0 1
ss   fixed factor .5 0 1     g 1.0 0.0 1
hk2 hk
* observation data
h2 1 1 o
h1 1 1 o
* prior information
pi1 2.0 * log(hk)
& - 0.5 * rch = 1 1 o
++ max_run_fail(1)
`;
const control = (t, text = CONTROL, others = {}) => readPestControl(files(t, { "case.pst": text, ...others })[0]);

function parseJacobian(bytes) {
  const long = bytes.readInt32LE(0) > 0;
  const [columns, rows, count] = [0, 4, 8].map((at) => Math.abs(bytes.readInt32LE(at)));
  const values = Array.from({ length: rows }, () => Array(columns).fill(0));
  let at = 12;
  for (let entry = 0; entry < count; entry++, at += long ? 16 : 12) {
    const index = bytes.readInt32LE(at);
    if (long) values[index][bytes.readInt32LE(at + 4)] = bytes.readDoubleLE(at + 8);
    else values[(index - 1) % rows][Math.floor((index - 1) / rows)] = bytes.readDoubleLE(at + 4);
  }
  const names = (length, width) => Array.from({ length }, () => bytes.toString("latin1", at, (at += width)).trim());
  return {
    columns: names(columns, long ? 200 : 12),
    rows: names(rows, long ? 200 : 20),
    values,
    left: bytes.length - at,
  };
}

const rounded = (rows) => rows.map((row) => row.map((value) => Number(Number(value).toPrecision(6))));

test("the Jacobian is the derivative to what PEST adjusts", async (t) => {
  const asPestRunsIt = (logHk, rch) =>
    model({ hk: 2 * 10 ** logHk + 1, hk2: 4 * 0.75 * 10 ** logHk, rch: -rch, ss: 0.5 });
  const expected = ["h2", "h1"].map((row) => [
    slope((x) => asPestRunsIt(x, -7)[row], Math.log10(4)),
    slope((x) => asPestRunsIt(Math.log10(4), x)[row], -7),
  ]);
  for (const format of ["jco", "jcb"]) {
    const warnings = [];
    const options = { format, control: await control(t), warn: (message) => warnings.push(message) };
    const { values, ...rest } = parseJacobian(await written(writePestJacobian, source(), options));
    t.deepEqual(rest, { columns: ["hk", "rch"], rows: ["h2", "h1", "pi1"], left: 0 });
    t.deepEqual(rounded(values), rounded([...expected, [2, -0.5]]));
    t.regex(warnings.join("\n"), /^[^\n]*observations, which are left out: spare$/);
  }
});

test("a derivatives file has every parameter, untransformed", async (t) => {
  const text = (await written(writePestDerivatives, source(), { control: await control(t) })).toString();
  const expected = [
    [5, 2],
    [1 / 6, 168, 0, 144, 0],
    [7 / 12, -63 / 144, 0, 0.75, 1],
  ];
  t.deepEqual(
    rounded(
      text
        .trim()
        .split("\n")
        .map((line) => line.split(" ")),
    ),
    rounded(expected),
  );
});

test("without a control file, the order and the values are the source's", async (t) => {
  const { rows, columns, values } = parseJacobian(await written(writePestJacobian, source(), { format: "jco" }));
  t.deepEqual(
    [rows, columns],
    [
      ["h1", "spare", "h2"],
      ["ss", "rch", "hk2", "hk"],
    ],
  );
  t.deepEqual(
    values,
    source().rows.map(({ lumped }) => lumped),
  );
});

test("a version 2 control file says the same through its tables", async (t) => {
  const second = await control(
    t,
    "pcf version=2\n* control data keyword\nnoptmax 0\n* parameter data external\ntables\\p.csv\n" +
      "* observation data external\no.txt sep w\n* prior information external\npi.csv\n",
    {
      "p.csv":
        "PARNME,partrans,parval1,scale,offset,partied\nhk,log,4,2,1,\nhk2,tied,3,4,0,hk\ngone,fixed,1,,,\nrch,none,-7,-1,0,\nss,fixed,0.5,1,0,\n",
      "o.txt": "obsval  obsnme\n 1  h2\n1\th1\n",
      "pi.csv": "equation,pilbl\n2.0 * log(hk) - 0.5 * rch = 1,pi1\n",
    },
  );
  const first = await control(t);
  const ofJacobian = ({ name, transform, value, scale, offset, parent, factors }) => ({
    name,
    transform,
    value,
    scale,
    offset,
    parent,
    factors,
  });
  for (const key of ["parameters", "observations", "prior"])
    t.deepEqual(second[key].map(ofJacobian), first[key].map(ofJacobian));
  t.is(second.inputPaths.length, 4);
});

test("names that are missing, repeated or collide when shortened are errors", async (t) => {
  const write = async (data, options) => written(writePestJacobian, data, { format: "jco", ...options });
  await t.throwsAsync(write(source(["H1", "x", "H22"]), { control: await control(t) }), {
    message: /observations: h2\. Did you mean H22/,
  });
  await t.throwsAsync(write(source(["a", "b", "A"])), { message: /two observations are called A/ });
  const long = source(["x", "piezometer_north_east_1", "piezometer_north_east_2"]);
  await t.throwsAsync(write(long), { message: /would both be piezometer_north_eas .*--to jcb/ });
  t.is(parseJacobian(await write(long, { format: "jcb" })).rows[2], "piezometer_north_east_2");
});

test("a model that ran with other values than the control file's is pointed out", async (t) => {
  const warnings = [];
  const options = { format: "jco", control: await control(t, CONTROL.replace("relative -7", "relative -8")) };
  await written(writePestJacobian, source(), { ...options, warn: (message) => warnings.push(message) });
  t.regex(warnings.at(-1), /rch \(7, not 8\)/);
});

test("faults in a control file name their line", async (t) => {
  const faults = [
    ["pcf", "ptf", /line 1: not a PEST control file/],
    ["h1 1 1 o\n", "", /line 4: NPAR, NOBS and NPRIOR are 5, 2, 1, but the file lists 5, 1, 1/],
    ["log  ", "ln", /line 6: PARTRANS/],
    ["factor 3", "factor x", /line 7: .*PARVAL1/],
    ["hk2 hk\n", "hk2 ss\n", /line 7: hk2 must be tied to an adjustable/],
    ["hk2 hk\n", "hk2 hk\nk = hk * 2\n", /line 12: secondary parameters/],
    ["h1 1", "H2 1", /line 14: H2 is listed twice/],
    ["log(hk)", "hk", /line 16: .*PARTRANS is log/],
    ["0.5 * rch", "rch", /line 16: expected FACTOR/],
  ];
  for (const [from, to, message] of faults)
    await t.throwsAsync(control(t, CONTROL.replace(from, to)), { name: "InputError", message });
});
