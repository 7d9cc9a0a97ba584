import test from "ava";
import { lines, plain, read, SAMPLE } from "./_sample.js";

const LAKE = ["INTERNAL 1 (FREE) 0", "0 0 1", "0 0 0", "CONSTANT 0"];
const LEAKANCE = ["INTERNAL 1 (FREE) 0", "0 0.2 0.3", "0 0 0.4", "CONSTANT 9"];

/** A lake in the sample's inactive cell. */
const lak = ({ count = 1, theta = "-0.7 50 1e-4 0.25", cells = LAKE, systems = ["0"], later = ["-1 -1 1"] } = {}) => {
  const each = (line) => Array(count).fill(line);
  return {
    lak: lines(
      `${count} 0`,
      theta,
      each("35 20 60"),
      "1 1 1",
      cells,
      LEAKANCE,
      systems,
      each("0.01 0.02 -0.5 3"),
      later,
    ),
  };
};

const lakesOf = (changes) => read(changes).flow.model.tables.filter(({ kind }) => kind === "lake");

test("a lake touches the cell under it with its own leakance, and those beside it with theirs", (t) => {
  const [{ nodes, bed, inputs, rules, basins }] = lakesOf(lak());
  t.deepEqual(plain([nodes, inputs.leakance]), [
    [1, 7, 4],
    [0.2, 0.3, 0.4],
  ]);
  t.deepEqual(plain([bed.area, bed.length, bed.top]), [
    [120, 120, 900],
    [10, 10, 3],
    [50, 20.25, 50],
  ]);
  t.deepEqual(plain([inputs.runoff, inputs.catchment, rules.newStageWeight]), [[0], [60], 0.7]);
  const { levels, volumes } = basins[0].bathymetry;
  t.true(levels[0] === 20 && Math.abs(levels[150] - 60) < 1e-9 && Math.abs(volumes[150] - 4800) < 1e-6);
});

test("a THETA under a half is 0, and an ITMP of 0 switches the lakes off", (t) => {
  const tables = lakesOf(lak({ theta: "0.4 50 1e-4", later: ["0 1 1"] }));
  t.deepEqual(
    tables.map(({ rules, status }) => [rules.newStageWeight, status[0]]),
    [
      [0, 0],
      [0, 2],
    ],
  );
});

test("a specified release that ends gets a warning", (t) => {
  const period = (flow) => ["1 0 0", `1 0 0 -1 ${flow} 0 0 0`, "1 1 30 2 0.5", "1 1 29 2 0.5"];
  const warnings = (...flows) =>
    read({ ...lak(), sfr: lines("1 1 0 0 86400 1e-4 0 0", "1 2 2 1 1 10", flows.flatMap(period)) }).warnings.join();
  t.regex(warnings(5, 0), /m\.sfr, line 8: a lake's specified release ends/);
  t.notRegex(warnings(0, 5), /release/);
});

test("a lake on the last confining bed gets a warning with UPW alone", (t) => {
  const dis = SAMPLE.dis.replace("\n0 0\n", "\n1 0\n").replace("CONSTANT 20\n", "CONSTANT 20\nCONSTANT 18\n");
  const lpf = SAMPLE.lpf.replace("CONSTANT 0.2\n", "CONSTANT 0.2\nCONSTANT 0.01\n");
  const newton = { upw: lpf.replace("-888 2", "-888 2 0"), nwt: "1e-6 1e-3 50 1e-5 1 0 0 SIMPLE\n", pcg: null };
  t.regex(read({ ...lak(), dis, lpf: null, ...newton }).warnings.join(), /outside VKCB/);
  t.notRegex(read({ ...lak(), dis, lpf }).warnings.join(), /VKCB/);
});

for (const [changes, message] of [
  [{ count: 2 }, /m\.lak, line 6: lake 2 has no connection/],
  [{ systems: ["1", "2 1 2", "30"] }, /m\.lak, line 13: unsupported option: NSLMS is 1 \(lakes that split/],
  [{ cells: LAKE.with(2, "0 0 1") }, /row 2, column 3 belongs to lake 1, so its IBOUND must be 0/],
  [{ later: ["-1 1 1"] }, /expected PRCPLK of lake 1 in stress period 2/],
]) {
  test(`LAK is refused: ${message.source}`, (t) => void t.throws(() => read(lak(changes)), { message }));
}
