import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import test from "ava";
import { shellWith, TINY_MODEL } from "../packages/cli/test/_shell.js";

const withFile = (entry, name, text, files = TINY_MODEL) => ({
  ...files,
  "m.nam": `${files["m.nam"]}${entry} ${name}\n`,
  [name]: text,
});

/** One row of cells, without parameters. The last one, whose bottom is high, dries. */
const PLAIN = {
  "m.nam": "DIS 10 m.dis\nBAS6 11 m.bas\nBCF6 12 m.bcf\nRCH 13 m.rch\n",
  "m.dis": "1 1 3 1 4 2\n0\nCONSTANT 20\nCONSTANT 20\nCONSTANT 50\nINTERNAL 1 (FREE) 0\n0 0 40\n1 1 1 SS\n",
  "m.bas": "FREE\nINTERNAL 1 (FREE) 0\n-1 1 1\n-999\nCONSTANT 10\n",
  "m.bcf": "0 -888 0 0 0 0\n1\nCONSTANT 1\nCONSTANT 0.25\n",
  "m.rch": "1 0\n1\nCONSTANT 0.01\n",
  ...Object.fromEntries(
    Object.entries({ fixed: [1], wet: [2], dry: [3], both: [2, 3] }).map(([name, columns]) => [
      `${name}.csv`,
      `name,layer,row,column,time\n${columns.map((column) => `H${column},1,1,${column},1\n`).join("")}`,
    ]),
  ),
};

test("adj verify passes only what it tested", async (t) => {
  const { run } = shellWith(t, PLAIN);
  const [dry, fixed, both] = await Promise.all(
    ["dry", "fixed", "both"].map((name) => run(`adj verify m.nam --obs ${name}.csv --wrt hk`)),
  );
  t.deepEqual([dry.status, fixed.status, both.status], [1, 1, 0]);
  t.regex(dry.stderr, /nothing was tested: every observation is dry/);
  t.regex(fixed.stderr, /nothing was tested: no effect/);
  t.regex(both.stdout, /No fault: .* for 1 observation\. Dry, and so not tested: H3\./);
});

test("a PEST parameter named as an input is that input's value, or an error", async (t) => {
  const control = (value) =>
    `pcf\n* control data\nrestart estimation\n1 1 1 0 1\n* parameter data\nhk none factor ${value} 0 9 g 1 0 1\n* observation data\nh2 1 1 h\n`;
  const { run } = shellWith(t, { ...PLAIN, "one.pst": control(1), "own.pst": control(0.25), "other.pst": control(2) });
  const convert = (name) => `adj-convert r.sens --pst ${name}.pst --to derivatives`;
  const { stdout, stderr, status } = await run(
    `adj run m.nam --obs wet.csv --wrt hk -o r.sens && ${convert("one")} && ${convert("own")} && ${convert("other")}`,
  );
  const [, toMultiplier, , toValue] = stdout.split("\n").map(Number);
  t.true(toMultiplier < -0.1);
  t.is(toValue, toMultiplier / 0.25);
  t.is(status, 2);
  t.regex(stderr, /other\.pst: the parameter hk is 2, but the sensitivities to hk are to a multiplier/);
});

test("hk of confined BCF layers points to tran", async (t) => {
  const { run } = shellWith(t, { ...PLAIN, "m.bcf": PLAIN["m.bcf"].replace("\n1\n", "\n0\n") });
  const table = (name) => run(`adj run m.nam --obs wet.csv --wrt ${name} -o - | adj-convert --to csv`);
  const [hk, tran] = await Promise.all([table("hk"), table("tran")]);
  t.regex(hk.stderr, /warning: .*use --wrt tran/);
  t.is(hk.stdout, tran.stdout);
});

test("names in text IAFORM files are one word to list-directed input", async (t) => {
  const table = 'name,layer,row,column,time\nMW-1/2,1,1,2,1\n"B,3",1,1,2,1\n2*C,1,1,2,1\n';
  const { run } = shellWith(t, { ...PLAIN, "o.csv": table });
  const { stdout } = await run("adj run m.nam --obs o.csv --wrt hk -o - | adj-convert --to iaform1");
  t.regex(stdout, /MW-1_2\s+B_3\s+2_C/);
});

test("a flow observation whose factor is NaN is left out, with a warning", async (t) => {
  const { run } = shellWith(t, withFile("CHOB 16", "m.chob", "1 1 1 0\n1\n1 1\nQ 1 1 5\n1 1 1 NaN\n"));
  const { stdout, status } = await run("adj check m.nam");
  t.is(status, 0);
  t.regex(stdout, /m\.chob, line 5: FACTOR is no finite number.* left out: Q\n[^]*2 observations/);
});

test("text that cannot be written is told as such", async (t) => {
  if (!existsSync("/dev/full")) return t.pass("this system has no full device");
  const { run } = shellWith(t, TINY_MODEL);
  for (const command of ["check m.nam", "--help"]) {
    const { stderr, status } = await run(`adj ${command} >/dev/full`);
    t.is(status, 1);
    t.regex(stderr, /^adj[a-z ]*: cannot write standard output: the disk is full\n$/);
  }
});

test("--output-dir leaves the files of MODFLOW's own run alone", async (t) => {
  const model = withFile("OC 16", "m.oc", "HEAD SAVE UNIT 30\nPERIOD 1 STEP 2\nSAVE HEAD\n");
  const { run, folder } = shellWith(t, { ...withFile("DATA(BINARY) 30", "m.hds", "theirs", model), "m.lst": "theirs" });
  const { status, stderr } = await run("adj run m.nam --output-dir a/b && adj-forward m.nam --output-dir c -o m.fwd");
  const read = (path) => readFileSync(join(folder, path), "latin1");
  t.is(status, 0, stderr);
  t.regex(stderr, /Wrote a\/b\/m\.lst, a\/b\/m\.hds/);
  t.deepEqual([read("m.lst"), read("m.hds")], ["theirs", "theirs"]);
  t.regex(read("a/b/m.hds"), /HEAD/);
  t.is(read("c/m.hds"), read("a/b/m.hds"));
});

test("a package that the name file lists twice with one file is read once", async (t) => {
  const { run } = shellWith(t, { ...PLAIN, "m.nam": `${PLAIN["m.nam"]}RCH 55 m.rch\n` });
  const { status, stdout } = await run("adj check m.nam");
  t.is(status, 0, stdout);
  t.regex(stdout, /lists RCH twice, with one file/);
});
