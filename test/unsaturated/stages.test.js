import test from "ava";
import { shellWith } from "../../packages/cli/test/_shell.js";
import { folderWith } from "../_stages.js";
import { older, uzf } from "./_models.js";

const FILES = {
  ...older({ uzf: uzf({ first: "1 1 0 1", roots: [1.6, 0.14] }), oc: "PERIOD 5 STEP 2\nPRINT BUDGET\n" }),
  "o.csv": "name,layer,row,column,time\nA,2,1,5,68\nB,1,1,2,52\n",
};
const JOB = "m.nam --obs o.csv --wrt sy,uzf-infiltration,uzf-vks --threads 1";

test("assembly from an adjoint file alone gives the bytes of a whole run, and the listing's budget is MODFLOW's", async (t) => {
  const { succeed, files } = folderWith(t, FILES);
  await succeed(
    `adj run ${JOB} -o whole.sens`,
    `adj-forward ${JOB} | adj-backward > m.lam`,
    "adj-assemble m.lam > staged.sens",
  );
  const written = files();
  t.deepEqual(written["staged.sens"], written["whole.sens"]);
  const volumes = [...written["m.lst"].toString().matchAll(/(UZF RECHARGE|GW ET|SURFACE LEAKAGE) = +(\S+) +\1/g)];
  t.deepEqual(
    volumes.slice(-6).map(([, , volume]) => Math.round(volume)),
    [5984, 0, 0, 0, 306, 155],
  );
});

test("one of two periods of equal infiltration has no derivative of its own", async (t) => {
  const constant = "1 1 0 0 0 0 5 20 0 0.6\nCONSTANT 1\nCONSTANT 0.3\nCONSTANT 3.7\nCONSTANT 0.32\n1\nCONSTANT 0.001\n";
  const { run } = shellWith(t, { ...FILES, ...older({ uzf: constant + "-1\n".repeat(9) }) });
  const [whole, part] = await Promise.all(
    ["", ":period=3"].map((period, n) =>
      run(`adj run m.nam --obs o.csv --wrt uzf-infiltration${period} --output-dir ${n}`),
    ),
  );
  t.is(whole.status, 0, whole.stderr);
  t.regex(part.stderr, /period=3 changes UZF's infiltration from stress period 3, time step 1 on, .* rates are equal/);
});
