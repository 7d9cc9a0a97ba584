import { taylorTest } from "@adj/adjoint";
import test from "ava";
import { shellWith, TINY_MODEL } from "../packages/cli/test/_shell.js";

const lineOf = (f, slope, kinkAt) => ({
  values: [f(0)],
  slopes: [slope],
  noise: [1e-15],
  negligible: [1e-9],
  at: (step) => ({ values: [f(step)], kink: kinkAt?.(step) ? "a switch" : undefined }),
});

test("a right derivative has order 2, and one that is off by a thousandth has order 1", (t) => {
  const right = taylorTest(lineOf(Math.exp, 1));
  t.is(right.verdict, "exact");
  t.true(Math.abs(right.order - 2) < 0.01);
  const wrong = taylorTest(lineOf(Math.exp, 1.001));
  t.is(wrong.verdict, "fault");
  t.true(Math.abs(wrong.order - 1) < 0.01);
  t.true(Math.abs(wrong.worst.measured - 1) < 1e-8);
});

test("a line whose slope is right to an iterative solver's tolerance has no order", (t) => {
  t.like(taylorTest(lineOf((x) => 3 * x, 3 + 1e-8)), { verdict: "exact", order: undefined });
});

test("a kink nearby neither hides a wrong derivative nor fails a right one", (t) => {
  const bent = (x) => Math.exp(x) + Math.max(0, x - 5e-4);
  const passes = (step) => step > 5e-4;
  t.like(taylorTest(lineOf(bent, 1, passes)), { verdict: "exact", kink: "a switch" });
  t.is(taylorTest(lineOf(bent, 2, passes)).verdict, "fault");
});

test("a model that fails when changed gets no verdict", (t) => {
  t.is(taylorTest({ ...lineOf(Math.exp, 1), at: () => undefined }).verdict, "untested");
});

test("adj verify passes a model, and fails its sensitivities once one is falsified", async (t) => {
  const { run } = shellWith(t, TINY_MODEL);
  for (const flags of ["", "--cells"]) {
    const { status, stdout } = await run(`adj verify m.nam ${flags}`);
    t.is(status, 0);
    t.regex(stdout, /KA +2\.0\d +exact\nKB +2\.0\d +exact\nVerified/);
  }
  const falsify = `awk -F, -v OFS=, -v CONVFMT=%.15g '$1 == "H2" && $2 == "KB" { $3 *= 1.01 } 1'`;
  const wrong = await run(
    `adj run m.nam -o - | adj-convert --to csv | ${falsify} > r.csv; adj verify m.nam --sens r.csv`,
  );
  t.is(wrong.status, 1);
  t.regex(wrong.stdout, /KA +2\.0\d +exact\nKB +1\.00 +FAULT: H2 has/);
  t.regex(wrong.stderr, /wrong for 1 of 2 parameters/);
});

test("adj verify tells a head just at a drain's level from a fault", async (t) => {
  // Without the drain, the middle head is 10 + 400 × 0.05 / 20 = 11 exactly.
  const { run } = shellWith(t, {
    "m.nam": "LIST 7 m.lst\nDIS 10 m.dis\nBAS6 11 m.bas\nBCF6 12 m.bcf\nRCH 13 m.rch\nDRN 14 m.drn\nPCG 15 m.pcg\n",
    "m.dis": "1 1 3 1 4 2\n0\nCONSTANT 20\nCONSTANT 20\nCONSTANT 5\nCONSTANT 0\n1 1 1 SS\n",
    "m.bas": "FREE\nINTERNAL 1 (FREE) 0\n-1 1 -1\n-999\nCONSTANT 10\n",
    "m.bcf": "0 -888 0 0 0 0\n0\nCONSTANT 1\nCONSTANT 10\n",
    "m.rch": "1 0\n1\nCONSTANT 0.05\n",
    "m.drn": "1 0\n1\n1 1 2 11.000000001 30\n",
    "m.pcg": TINY_MODEL["m.pcg"],
    "o.csv": "name,layer,row,column,time\nH,1,1,2,1\n",
  });
  const { status, stdout } = await run("adj verify m.nam --obs o.csv --wrt recharge");
  t.is(status, 0);
  t.regex(stdout, /recharge .*kink, exact for a decrease: .* drain boundary in layer 1, row 1, column 2/);
});
